/** One patch's card. */
/** @import { Leg, LegState, Patch, Regroup, Talker, Urgency } from "../api/model.js" */
/** @import { Icon, Tone } from "../ui/icons.js" */
import { getAll, path, queryString, send } from "../api/client.js";
import { isListening, listen, mayListen, stopListening } from "../desk/desk.js";
import { aliasOf, legName, plainGroup } from "../live/aliases.js";
import { may } from "../live/session.js";
import { confirmThen } from "../ui/dialog.js";
import { capital, dotted, kindName, whoId, whoName, words } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, nothing, repeat } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { age } from "../ui/ticking.js";

/** @type {Record<LegState, [Tone, Icon, string]>} */
const LEG_STATES = {
  idle: ["quiet", "dash", "Idle"],
  joining: ["warn", "wait", "Joining"],
  "in-call": ["info", "ring", "In call"],
  talking: ["good", "microphone", "Talking"],
  hearing: ["info", "speaker", "Hearing"],
  "not-hearing": ["warn", "muted", "Not hearing"],
  down: ["bad", "cross", "Down"],
};

/** @param {Patch} patch */
export function hasTrouble(patch) {
  return patch.legs.some(({ state }) => state === "down" || state === "not-hearing");
}

/** @param {Urgency} urgency */
export function urgencyBadge(urgency) {
  if (urgency === "normal") return nothing;
  return html`<span class="badge ${urgency}">${urgency === "system" ? "System call" : words(urgency)}</span>`;
}

/** @param {Patch} patch */
export function patchView(patch) {
  const { name, kind, agencies, protection, urgency, talkers, legs } = patch;
  const holder = talkers.find(({ state }) => state === "talking");
  const encrypted = protection === "terminated" ? "Encrypted" : "Encrypted end to end";
  return html`
    <article class="patch ${holder ? "active" : ""} ${urgency}" aria-label=${name} tabindex="-1">
      <header>
        <h2>${name}</h2>
        ${urgencyBadge(urgency)}
        <small>${dotted(kind !== "patch" && words(kind), agencies.join(", "))}</small>
        ${protection === "clear" ? nothing : status("info", "lock", encrypted)}
      </header>
      <div class="floor">
        ${
          holder
            ? repeat(
                [holder],
                ({ over }) => over,
                (talker) => holderView(patch, talker),
              )
            : freeView(patch)
        }
      </div>
      <ul class="legs" aria-label="Legs">${legs.filter(({ kind }) => kind !== "console").map(legView)}</ul>
      <ul class="contenders" aria-label="Also keyed">
        ${repeat(
          talkers.filter((talker) => talker !== holder),
          ({ over }) => over,
          (talker) => contenderView(patch, talker),
        )}
      </ul>
      ${actionsView(patch)}
    </article>`;
}

/** @param {Patch} patch */
function freeView({ inCall }) {
  return inCall ? status("info", "ring", "In a call, floor free") : status("quiet", "dash", "No call");
}

/**
 * @param {Patch} patch
 * @param {Talker} talker
 */
function holderView(patch, talker) {
  return html`
    ${icon("microphone")}
    <p>
      <strong>${whoName(talker.who)}</strong>
      <small>${dotted(`Talking from ${talker.system}`, whoId(talker.who))}</small>
    </p>
    <span class="age">${age(talker.since)}</span>
    ${endButton(patch, talker)}`;
}

/**
 * @param {Patch} patch
 * @param {Talker} talker
 */
function contenderView(patch, talker) {
  const state = { queued: "Queued", losing: "Losing", talking: "Talking" }[talker.state];
  return html`
    <li>
      ${status("warn", talker.state === "queued" ? "wait" : "muted", state)}
      <span><b>${whoName(talker.who)}</b> <small>${talker.system}</small> ${urgencyBadge(talker.urgency)}</span>
      ${age(talker.since)} ${endButton(patch, talker)}
    </li>`;
}

/** @param {Leg} leg */
function legView({ system, kind, address, state, reason }) {
  const alias = aliasOf(system, address);
  const [title, detail] =
    kind === "tie"
      ? [address, "Joined patch"]
      : kind === "analog"
        ? [alias ?? system, dotted(kindName(kind), alias && system)]
        : [
            alias ?? plainGroup(address),
            dotted(kindName(kind), system, alias && kind !== "mcptt" && plainGroup(address)),
          ];
  return html`
    <li class=${state}>
      <span title=${address}><b>${title}</b> <small>${detail}</small></span>
      ${status(...LEG_STATES[state])}
      ${reason ? html`<span class="reason">${capital(reason)}</span>` : nothing}
    </li>`;
}

/**
 * @param {Patch} patch
 * @param {Talker} talker
 */
function endButton({ name, agencies }, talker) {
  if (!may("dispatcher", agencies)) return nothing;
  const who = whoName(talker.who);
  const end = () =>
    confirmThen(
      `Cut off ${who}?`,
      `Their over from ${legName(talker)} ends on ${name}. They can press again.`,
      "End over",
      () => send("DELETE", path`/patches/${name}/overs/${talker.over}`),
    );
  return html`<button class="small" aria-label="End over of ${who}" @click=${end}>End</button>`;
}

/** @param {Patch} patch */
function actionsView(patch) {
  const { name, kind, agencies, inCall, permanent } = patch;
  const dispatches = may("dispatcher", agencies);
  const listening = isListening(name);
  const endCall = () =>
    confirmThen(`End the call on ${name}?`, "Every leg is released, and anyone talking is cut off.", "End call", () =>
      send("DELETE", path`/patches/${name}/call`),
    );
  return html`
    <footer>
      ${
        mayListen(patch)
          ? html`
            <button class="small" aria-label="Listen to ${name}" aria-pressed=${listening}
                @click=${() => (listening ? stopListening(name) : listen(name))}>
              ${icon(listening ? "tick" : "speaker")}Listen
            </button>`
          : nothing
      }
      <a class="button small" href="#/calls${queryString({ patch: name })}" aria-label="Log of ${name}">Log</a>
      <span class="gap"></span>
      ${dispatches && inCall ? html`<button class="small" aria-label="End call on ${name}" @click=${endCall}>End call</button>` : nothing}
      ${
        dispatches && !permanent && kind !== "private-call"
          ? html`<button class="small" aria-label="Tear down ${name}" @click=${() => tearDown(patch)}>Tear down</button>`
          : nothing
      }
    </footer>`;
}

/** @param {Patch} patch */
function tearDown({ name, kind, inCall }) {
  const consequence = `Its groups stop hearing one another.${inCall ? " The call that is under way ends." : ""}`;
  confirmThen(`Tear down ${name}?`, consequence, "Tear down", async () => {
    await send("DELETE", kind === "regroup" ? path`/regroups/${await regroupOf(name)}` : path`/patches/${name}`);
    notify(`${name} has been torn down`);
  });
}

/** @param {string} patch */
async function regroupOf(patch) {
  /** @type {Regroup[]} */
  const regroups = await getAll("/regroups");
  return regroups.find((regroup) => regroup.patch === patch)?.name ?? patch;
}
