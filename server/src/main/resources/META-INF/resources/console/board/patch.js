/** One patch's card. */
/** @import { Patch, Regroup, Talker, Urgency } from "../api/model.js" */
import { getAll, path, queryString, send } from "../api/client.js";
import { isListening, listen, mayListen, stopListening } from "../desk/desk.js";
import { origin } from "../live/aliases.js";
import { may } from "../live/session.js";
import { confirmThen } from "../ui/dialog.js";
import { counted, dotted, whoId, whoName, words } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, keyed, nothing, repeat } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { age } from "../ui/ticking.js";
import { legsView } from "./legs.js";

/** @param {Urgency} urgency */
export function urgencyBadge(urgency) {
  if (urgency === "normal") return nothing;
  return html`<span class="badge ${urgency}">${urgency === "system" ? "System call" : words(urgency)}</span>`;
}

/** @param {Patch} patch */
export function patchView(patch) {
  const { name, kind, agencies, protection, urgency, talkers, legs } = patch;
  const holder = talkers.find(({ state }) => state === "talking");
  const consoles = legs.filter((leg) => leg.kind === "console").length;
  const about = dotted(
    kind !== "patch" && words(kind),
    agencies.join(", "),
    consoles > 0 && `${counted(consoles, "console")} listening`,
  );
  const encrypted = protection === "terminated" ? "Encrypted" : "Encrypted end to end";
  return html`
    <article class="patch ${holder ? "active" : ""} ${urgency}" aria-label=${name} tabindex="-1">
      <header>
        <h2>${name}</h2>
        ${urgencyBadge(urgency)}
        ${about ? html`<small>${about}</small>` : nothing}
        ${protection === "clear" ? nothing : status("info", "lock", encrypted)}
      </header>
      <div class="floor">${holder ? keyed(holder.over, holderView(patch, holder)) : freeView(patch)}</div>
      ${legsView(legs)}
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
      <strong title=${whoId(talker.who)}>${whoName(talker.who)}</strong>
      <small>From ${origin(talker)}</small>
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
      <span><b>${whoName(talker.who)}</b> <small>${talker.system === "patch" ? talker.address : talker.system}</small> ${urgencyBadge(talker.urgency)}</span>
      ${age(talker.since)} ${endButton(patch, talker)}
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
      `Their over from ${origin(talker)} ends on ${name}. They can press again.`,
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
