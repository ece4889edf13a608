/** What is happening now, as the event stream last told it. */
/** @import { Alarm, Emergency, Patch, System } from "../api/model.js" */
import { getAll } from "../api/client.js";

export const room = {
  /** @type {Map<string, System>} */
  systems: new Map(),
  /** @type {Map<string, Patch>} */
  patches: new Map(),
  /** @type {Map<number, Emergency>} Those that stand, or that nobody has acknowledged. */
  emergencies: new Map(),
  /** @type {Map<string, Alarm>} */
  alarms: new Map(),
  /** Counts up, so that the call log can tell that it is behind. */
  oversRecorded: 0,
};

/** @param {Emergency} emergency */
function takeEmergency(emergency) {
  if (emergency.ended && emergency.acknowledged) room.emergencies.delete(emergency.id);
  else room.emergencies.set(emergency.id, emergency);
}

/** What each event does to the room. */
export const TOPICS = {
  "system.changed": (/** @type {System} */ system) => room.systems.set(system.name, system),
  "system.removed": (/** @type {{ name: string }} */ { name }) => room.systems.delete(name),
  "patch.changed": (/** @type {Patch} */ patch) => room.patches.set(patch.name, patch),
  "patch.removed": (/** @type {{ name: string }} */ { name }) => room.patches.delete(name),
  "emergency.raised": takeEmergency,
  "emergency.updated": takeEmergency,
  "emergency.acknowledged": takeEmergency,
  "emergency.ended": takeEmergency,
  "alarm.raised": (/** @type {Alarm} */ alarm) => room.alarms.set(alarm.key, alarm),
  "alarm.cleared": (/** @type {Alarm} */ alarm) => room.alarms.delete(alarm.key),
  "over.recorded": () => room.oversRecorded++,
};

/** @typedef {[System[], Patch[], Emergency[], Alarm[]]} Snapshot */

/** @returns {Promise<Snapshot>} */
export function fetchSnapshot() {
  return Promise.all([
    getAll("/systems"),
    getAll("/patches"),
    getAll("/emergencies", { open: true }),
    getAll("/alarms"),
  ]);
}

/** @param {Snapshot} snapshot */
export function restore([systems, patches, emergencies, alarms]) {
  room.systems = new Map(systems.map((system) => [system.name, system]));
  room.patches = new Map(patches.map((patch) => [patch.name, patch]));
  room.emergencies = new Map(emergencies.map((emergency) => [emergency.id, emergency]));
  room.alarms = new Map(alarms.map((alarm) => [alarm.key, alarm]));
}

/** Oldest first, so that a new one moves no button that is about to be pressed. */
export function openEmergencies() {
  return [...room.emergencies.values()].sort((a, b) => Date.parse(a.raised) - Date.parse(b.raised));
}

export function unacknowledged() {
  return openEmergencies().filter((emergency) => !emergency.acknowledged);
}

export function systemNames() {
  return [...room.systems.keys()].sort();
}

export function patchNames() {
  return [...room.patches.keys()].sort();
}
