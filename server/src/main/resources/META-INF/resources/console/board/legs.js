/** A patch's legs: who is hearing it, and who is not and why. */
/** @import { Leg, LegState } from "../api/model.js" */
/** @import { Icon, Tone } from "../ui/icons.js" */
import { partsOf, shortAddress } from "../live/addresses.js";
import { aliasOf, farEnd } from "../live/aliases.js";
import { capital, counted, dotted, kindName } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";

/** @type {Record<LegState, [Tone, Icon, string]>} */
const STATES = {
  idle: ["quiet", "dash", "Idle"],
  joining: ["warn", "wait", "Joining"],
  "in-call": ["quiet", "ring", "In call"],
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
 * A group that the gateway hosts has a leg for each member. With many, those that are not in trouble fold away.
 *
 * @param {Leg[]} all
 */
export function legsView(all) {
  const members = all.filter(isMember);
  const membersOf = (/** @type {Leg} */ { system, address }) =>
    members.filter((member) => member.system === system && partsOf(member.address).group === address);
  const others = all.filter((leg) => leg.kind !== "console" && !isMember(leg));
  const legs = [...new Set([...others.flatMap((leg) => [leg, ...membersOf(leg)]), ...members])];
  const wanted = legs.length <= MOST_SHOWN ? legs : others.length <= MOST_SHOWN ? others : [];
  const troubled = legs.filter(inTrouble).slice(0, MOST_SHOWN);
  const shown = legs.filter((leg) => wanted.includes(leg) || troubled.includes(leg));
  const view = (/** @type {Leg} */ leg) => legView(leg, isMember(leg) ? 0 : membersOf(leg).length);
  const folded = legs.filter((leg) => !shown.includes(leg));
  const tally = Object.entries(STATES).map(([name, [, , label]]) => {
    const count = folded.filter(({ state }) => state === name).length;
    return count > 0 && `${count} ${label.toLowerCase()}`;
  });
  return html`
    <div class="legs">
      <ul aria-label="Legs">${shown.map(view)}</ul>
      ${folded.length ? html`<details><summary>${dotted(...tally)}</summary><ul>${folded.map(view)}</ul></details>` : nothing}
    </div>`;
}

/** @param {Leg} leg */
function isMember({ address }) {
  const { user, group } = partsOf(address);
  return user !== null && group !== null;
}

/**
 * @param {Leg} leg
 * @param {number} members a hosted group carries no voice itself, so their number says more than "Idle"
 */
function legView(leg, members) {
  const hosts = members > 0 && leg.state === "idle";
  return html`
    <li class="${leg.state} ${isMember(leg) ? "member" : ""}">
      <span title=${leg.address}><b>${leg.kind === "tie" ? leg.address : farEnd(leg.system, leg.address)}</b> <small>${detail(leg)}</small></span>
      ${hosts ? html`<span class="muted">${counted(members, "member")}</span>` : status(...STATES[leg.state])}
      ${leg.reason ? html`<span class="reason">${capital(leg.reason)}</span>` : nothing}
    </li>`;
}

/** @param {Leg} leg */
function detail(leg) {
  const { system, kind, address } = leg;
  if (kind === "tie") return "Joined by a regroup";
  if (isMember(leg)) return "";
  const numbered = kind !== "mcptt" && aliasOf(system, address);
  return dotted(kindName(kind), system !== address && system, numbered && shortAddress(address));
}
