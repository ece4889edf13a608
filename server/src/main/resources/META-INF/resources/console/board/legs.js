/** A patch's legs: who is hearing it, and who is not and why. */
/** @import { Leg, LegState } from "../api/model.js" */
/** @import { Icon, Tone } from "../ui/icons.js" */
import { aliasOf, plainGroup } from "../live/aliases.js";
import { capital, dotted, kindName } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";

/** @type {Record<LegState, [Tone, Icon, string]>} */
const STATES = {
  idle: ["quiet", "dash", "Idle"],
  joining: ["warn", "wait", "Joining"],
  "in-call": ["info", "ring", "In call"],
  talking: ["good", "microphone", "Talking"],
  hearing: ["info", "speaker", "Hearing"],
  "not-hearing": ["warn", "muted", "Not hearing"],
  down: ["bad", "cross", "Down"],
};

const MOST_SHOWN = 8;

/** @param {Leg} leg */
export function inTrouble({ state }) {
  return state === "down" || state === "not-hearing";
}

/**
 * A group that the gateway hosts has a leg for each member. With so many, those in trouble come first and the rest fold away.
 *
 * @param {Leg[]} all
 */
export function legsView(all) {
  const legs = all.filter(({ kind }) => kind !== "console");
  const shown = legs.length <= MOST_SHOWN ? legs : legs.filter(inTrouble).slice(0, MOST_SHOWN);
  const folded = legs.filter((leg) => !shown.includes(leg));
  const tally = Object.entries(STATES).map(([name, [, , label]]) => {
    const count = folded.filter(({ state }) => state === name).length;
    return count > 0 && `${count} ${label.toLowerCase()}`;
  });
  return html`
    <div class="legs">
      <ul aria-label="Legs">${shown.map(legView)}</ul>
      ${folded.length ? html`<details><summary>${dotted(...tally)}</summary><ul>${folded.map(legView)}</ul></details>` : nothing}
    </div>`;
}

/** @param {Leg} leg */
function legView(leg) {
  const [title, detail] = describe(leg);
  return html`
    <li class=${leg.state}>
      <span title=${leg.address}><b>${title}</b> <small>${detail}</small></span>
      ${status(...STATES[leg.state])}
      ${leg.reason ? html`<span class="reason">${capital(leg.reason)}</span>` : nothing}
    </li>`;
}

/** @param {Leg} leg */
function describe({ system, kind, address }) {
  if (kind === "tie") return [address, "Joined by a regroup"];
  const alias = aliasOf(system, address);
  if (kind === "analog") return [alias ?? system, dotted(kindName(kind), alias && system)];
  const group = plainGroup(address);
  return [alias ?? group, dotted(kindName(kind), system, alias && kind !== "mcptt" && group)];
}
