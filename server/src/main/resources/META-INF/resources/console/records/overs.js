/** The table of overs, in the call log and on a call's page. */
/** @import { Over, Reach } from "../api/model.js" */
/** @import { Icon, Tone } from "../ui/icons.js" */
/** @import { Player } from "./player.js" */
import { queryString } from "../api/client.js";
import { urgencyBadge } from "../board/patch.js";
import { shortAddress } from "../live/addresses.js";
import { legName, origin } from "../live/aliases.js";
import { capital, clockTime, day, number, place, seconds, whoId, whoName } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { table } from "../ui/table.js";

const USUAL_ENDING = "the talker let go";
const MOST_REACHED = 6;

/** @type {Record<Over["outcome"], [Tone, Icon, string]>} */
export const OUTCOMES = {
  heard: ["good", "tick", "Heard"],
  "partly-heard": ["warn", "warning", "Partly heard"],
  unheard: ["bad", "muted", "Unheard"],
  denied: ["bad", "cross", "Denied"],
  losing: ["warn", "muted", "Losing"],
  "cut-short": ["bad", "warning", "Cut short"],
};

/**
 * @param {Over[]} overs
 * @param {Player} player
 * @param {boolean} inLog where each over leads to its call; on the call's own page its timings take that place
 */
export function oversTable(overs, player, inLog) {
  return table("Overs", overs, ({ id }) => id, {
    Time: ({ time }) => timeView(time),
    Talker: ({ who, system, address, urgency, location }) => html`
      <b>${whoName(who)}</b> <span class="muted id">${shortAddress(whoId(who))}</span> ${urgencyBadge(urgency)}
      <small>From ${origin({ system, address })}</small>
      ${location ? html`<small>${icon("pin")} <span class="place">${place(location)}</span></small>` : nothing}`,
    Patch: ({ patch, via, priority }) => html`
      ${patch}${via ? html`<small>Via ${via}</small>` : nothing}<small class="figure">Priority ${priority}</small>`,
    Length: ({ durationMs }) => html`<span class="figure">${seconds(durationMs)}</span>`,
    Outcome: ({ outcome, ending }) => html`
      <span class="figure">${status(...OUTCOMES[outcome])}</span>
      ${ending && ending !== USUAL_ENDING ? html`<small>${capital(ending)}</small>` : nothing}`,
    "Legs reached and missed": ({ legs }) => legsView(legs),
    Recording: (over) => player.button(over),
    ...(inLog ? { Call: callLink } : { Timing: timingView }),
  });
}

/** @param {string} time */
export function timeView(time) {
  return html`<span class="figure">${clockTime(time)}</span><small class="figure">${day(time)}</small>`;
}

/**
 * A hosted group may have hundreds. Every leg that missed something is named.
 *
 * @param {Reach[]} legs
 */
function legsView(legs) {
  const reached = legs.filter(({ heard }) => heard === "all");
  const missed = legs.filter(({ heard }) => heard !== "all");
  const more = reached.length - MOST_REACHED;
  return html`
    <ul class="reach">
      ${[...missed, ...reached.slice(0, MOST_REACHED)].map(reachView)}
      ${more > 0 ? html`<li class="muted">and ${number(more)} more</li>` : nothing}
    </ul>`;
}

/** @param {Reach} leg */
function reachView(leg) {
  if (leg.heard === "all") return html`<li>${status("quiet", "tick", legName(leg))}</li>`;
  const text = `${legName(leg)} missed ${leg.heard === "part" ? "part" : "it"}${leg.reason ? `: ${leg.reason}` : ""}`;
  return html`<li class="missed">${leg.heard === "part" ? status("warn", "warning", text) : status("bad", "cross", text)}</li>`;
}

/** @param {Over} over */
function callLink({ call, who, time }) {
  if (!call) return nothing;
  const label = `Details of the call of ${whoName(who)} at ${clockTime(time)}`;
  return html`<a class="button small" href="#/call${queryString({ id: call })}" aria-label=${label}>Details</a>`;
}

/** @param {Over} over */
function timingView({ accessMs, addedDelayMs, lostMs }) {
  return Object.entries({ Access: accessMs, Delay: addedDelayMs, Lost: lostMs }).map(([label, ms]) =>
    ms == null ? nothing : html`<small class="figure">${label} ${number(ms)} ms</small>`,
  );
}
