/** The emergency banner: loud until acknowledged, then quiet for as long as the emergency stands. */
/** @import { Emergency } from "../api/model.js" */
import { path, send } from "../api/client.js";
import { isListening, listen, mayListen } from "../desk/desk.js";
import { origin } from "../live/aliases.js";
import { openEmergencies, room, unacknowledged } from "../live/room.js";
import { may } from "../live/session.js";
import { confirmThen } from "../ui/dialog.js";
import { clockTime, dotted, place, whoId, whoName, words } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { html, nothing, repeat } from "../ui/lit.js";
import { report } from "../ui/notices.js";
import { age } from "../ui/ticking.js";

/** @param {Emergency} emergency */
export function emergencyTitle({ kind }) {
  return kind === "alert" ? "Emergency alert" : words(kind);
}

export function unacknowledgedView() {
  const loud = unacknowledged();
  if (loud.length === 0) return nothing;
  return html`
    <section class="emergencies" aria-label="Emergencies to acknowledge">
      ${loud.length > 1 ? html`<p class="tally">${loud.length} emergencies to acknowledge</p>` : nothing}
      ${repeat(loud, ({ id }) => id, loudView)}
    </section>`;
}

export function standingView() {
  const quiet = openEmergencies().filter((emergency) => emergency.acknowledged);
  if (quiet.length === 0) return nothing;
  return html`
    <section class="emergencies standing" aria-label="Standing emergencies">${repeat(quiet, ({ id }) => id, quietView)}</section>`;
}

/** @param {Emergency} emergency */
function whereView({ patch, system, address, location }) {
  return html`
    <span>${dotted(patch && `Patch ${patch}`, system && `from ${origin({ system, address })}`)}</span>
    <span>${icon("pin")} ${location ? html`<span class="place">${place(location)}</span>` : "No location sent"}</span>`;
}

/** @param {Emergency} emergency */
function loudView(emergency) {
  const { id, who, raised, ended, ending } = emergency;
  // The second click of a double click would land on the next emergency, which has moved up.
  const acknowledge = (/** @type {MouseEvent} */ event) =>
    event.detail > 1 || send("POST", path`/emergencies/${id}/acknowledge`).catch(report);
  return html`
    <div class="banner emergency" tabindex="-1">
      ${icon("warning")}
      <div class="what" role="alert">
        <strong><span class="kind">${emergencyTitle(emergency)}</span> ${whoName(who)} <small>${whoId(who)}</small></strong>
        <p>
          ${whereView(emergency)}
          ${ended ? html`<span>${dotted(`Ended at ${clockTime(ended)}, unacknowledged`, ending)}</span>` : nothing}
        </p>
      </div>
      <span class="age">${age(raised)}<small>since ${clockTime(raised)}</small></span>
      ${listenButton(emergency)}
      ${
        may("dispatcher", emergency.agencies)
          ? html`<button class="acknowledge" title="F4 comes here" aria-label="Acknowledge ${whoName(who)}" @click=${acknowledge}>Acknowledge</button>`
          : html`<span>Waiting for a dispatcher</span>`
      }
    </div>`;
}

/** @param {Emergency} emergency */
function quietView(emergency) {
  const { id, who, raised, acknowledgedBy } = emergency;
  const cancel = () =>
    confirmThen(
      `Cancel the emergency of ${whoName(who)}?`,
      "It ends on every system that can be told. Do this only when you know that they are safe.",
      "Cancel emergency",
      () => send("POST", path`/emergencies/${id}/cancel`),
    );
  return html`
    <div class="banner acknowledged">
      ${icon("warning")}
      <p>
        <b><span class="kind">${emergencyTitle(emergency)}</span> ${whoName(who)}</b>
        ${whereView(emergency)}
        <span>${age(raised)}</span>
        <span>Acknowledged by ${acknowledgedBy}</span>
      </p>
      ${listenButton(emergency)}
      ${
        may("dispatcher", emergency.agencies)
          ? html`<button class="small" aria-label="Cancel emergency of ${whoName(who)}" @click=${cancel}>Cancel emergency</button>`
          : nothing
      }
    </div>`;
}

/** @param {Emergency} emergency */
function listenButton(emergency) {
  const patch = room.patches.get(emergency.patch ?? "");
  if (!patch || !mayListen(patch) || isListening(patch.name)) return nothing;
  return html`
    <button class="small" aria-label="Listen in on ${whoName(emergency.who)}" @click=${() => listen(patch.name)}>
      ${icon("speaker")}Listen
    </button>`;
}
