/** The roster's names for groups. */
/** @import { Group } from "../api/model.js" */
import { getAll } from "../api/client.js";
import { redraw } from "../ui/screen.js";

/** @type {Map<string, string>} Replaced whole, so that a view can tell that it has changed. */
export let aliases = new Map();
let fetching = false;
let again = false;

export async function refreshAliases() {
  again = fetching;
  if (fetching) return;
  fetching = true;
  try {
    /** @type {Group[]} */
    const groups = await getAll("/roster/groups");
    aliases = new Map(groups.map((group) => [groupKey(group.system, group.group), group.alias]));
    redraw();
  } catch {
    // Addresses stand in for the names until the next try.
  }
  fetching = false;
  if (again) refreshAliases();
}

/**
 * @param {string} system
 * @param {string} group
 */
export function groupKey(system, group) {
  return `${system}\n${group}`;
}

/**
 * The roster has a talkgroup's plain number where a leg's address also has its network: 819 and bee07.ad5.819.
 *
 * @param {string} address
 */
export function plainGroup(address) {
  return /^(?:[0-9a-f]+[.-]){2}(\d+)$/i.exec(address)?.[1] ?? address;
}

/**
 * @param {string} system
 * @param {string} address
 */
export function aliasOf(system, address) {
  return aliases.get(groupKey(system, address)) || aliases.get(groupKey(system, plainGroup(address))) || null;
}

/**
 * A leg in running text.
 *
 * @param {{ system: string, address: string | null }} leg
 */
export function legName({ system, address }) {
  if (!address || address === system || system === "console") return system;
  return `${aliasOf(system, address) ?? plainGroup(address)} on ${system}`;
}
