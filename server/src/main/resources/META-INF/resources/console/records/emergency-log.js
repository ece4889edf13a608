/** @import { Emergency } from "../api/model.js" */
import { queryString } from "../api/client.js";
import { room } from "../live/room.js";
import { emergencyTitle } from "../shell/emergencies.js";
import { capital, clockTime, day, dotted, elapsed, place, whoId, whoName } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";
import { table } from "../ui/table.js";
import { timeView } from "./overs.js";

export function emergencyLogPage() {
  /** @type {Listing<Emergency>} */
  const emergencies = new Listing("/emergencies");
  const open = () => JSON.stringify([...room.emergencies.values()]);
  let shown = open();
  const timer = setInterval(() => {
    if (shown !== open()) emergencies.refresh();
    shown = open();
  }, 1000);
  return { view: () => emergencies.view("There has been no emergency.", logView), close: () => clearInterval(timer) };
}

/** @param {Emergency[]} emergencies */
function logView(emergencies) {
  return table("Emergencies", emergencies, ({ id }) => id, {
    Raised: ({ raised }) => timeView(raised),
    Kind: emergencyTitle,
    Who: ({ who, system }) => html`<b>${whoName(who)}</b><small>${dotted(system, whoId(who))}</small>`,
    Patch: ({ patch }) => patch,
    Location: ({ location }) => location && html`<span class="place">${place(location)}</span>`,
    Acknowledged: ({ raised, acknowledged, acknowledgedBy }) =>
      acknowledged
        ? html`${acknowledgedBy}<small>after ${elapsed(Date.parse(acknowledged) - Date.parse(raised))}</small>`
        : status("bad", "warning", "Not yet"),
    Ended: ({ ended, ending }) =>
      ended ? html`${clockTime(ended)}<small>${capital(ending ?? "")}</small>` : status("bad", "warning", "Standing"),
    Recordings: (emergency) => html`<a class="button small" href=${oversAddress(emergency)}>Overs</a>`,
  });
}

/**
 * What was said on its patch, from the minute before it to the minute after.
 *
 * @param {Emergency} emergency
 */
function oversAddress({ patch, raised, ended }) {
  const minute = (/** @type {number} */ time) => `${day(time)}T${clockTime(time).slice(0, 5)}`;
  const [from, to] = [minute(Date.parse(raised) - 60_000), ended && minute(Date.parse(ended) + 120_000)];
  return `#/calls${queryString({ patch, from, to })}`;
}
