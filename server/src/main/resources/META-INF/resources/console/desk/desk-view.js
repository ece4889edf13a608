/** @import { Channel } from "./channel.js" */
import { gatewayNow } from "../live/clock.js";
import { room } from "../live/room.js";
import { session } from "../live/session.js";
import { inputOf } from "../ui/fields.js";
import { capital, whoName } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, nothing, repeat } from "../ui/lit.js";
import { desk, press, select, stopListening } from "./desk.js";
import { TALK_KEY } from "./keys.js";

const METER_FLOOR_DB = -54;
const FAILURE_SHOWN_MS = 10_000;
const WARN_OF_LIMIT_S = 10;

export function deskView() {
  if (desk.channels.size === 0) return nothing;
  return html`
    <section class="desk" aria-label="Listening" tabindex="-1">
      ${repeat(desk.channels.values(), (channel) => channel, channelView)}
    </section>`;
}

/** @param {Channel} channel */
function channelView(channel) {
  const { patch, transmitter } = channel;
  const onAir = transmitter.state === "talking";
  const level = Math.max(METER_FLOOR_DB, 20 * Math.log10(onAir ? desk.microphoneLevel : channel.level));
  const secondsLeft = Math.ceil((channel.talkEndsAt - gatewayNow()) / 1000);
  const setVolume = (/** @type {Event} */ event) => channel.setGain((inputOf(event).valueAsNumber / 100) ** 2);
  return html`
    <div class="channel ${onAir ? "on-air" : ""}" role="group" aria-label="Listening to ${patch}">
      <div class="channel-main">
        <div class="channel-head">
          <b>${patch}</b>
          <span role="status" aria-live=${desk.pressed === channel ? "polite" : "off"}>${stateView(channel)}</span>
          ${onAir && secondsLeft <= WARN_OF_LIMIT_S ? status("warn", "wait", `${Math.max(0, secondsLeft)} s left`) : nothing}
        </div>
        <meter aria-label="Level of ${patch}" min=${METER_FLOOR_DB} max="0" value=${Math.round(level)}></meter>
        <div class="channel-controls">
          <label class="volume">${icon("speaker")}
            <input type="range" min="0" max="150" step="5" value="100" aria-label="Volume of ${patch}" @input=${setVolume}>
          </label>
          ${session.account?.hearsLosingAudio ? losingTick(channel) : nothing}
          ${channel.mayTalk ? keyChoice(channel) : nothing}
          <button class="small" aria-label="Close ${patch}" @click=${() => stopListening(patch)}>Close</button>
        </div>
      </div>
      ${channel.mayTalk ? talkButton(channel) : nothing}
    </div>`;
}

/** @param {Channel} channel */
function stateView(channel) {
  if (channel.state === "refused") return status("bad", "cross", capital(channel.refusal));
  if (channel.state === "connecting") return status("warn", "muted", "Connecting: no audio");
  if (desk.pressed === channel && desk.microphone === "opening")
    return status("warn", "wait", "Wait: opening the microphone");
  switch (channel.transmitter.state) {
    case "asking":
      return status("warn", "wait", "Asking for the floor");
    case "queued":
      return status("warn", "wait", `Wait: number ${channel.queuePosition} in the queue`);
    case "talking":
      return status("bad", "microphone", "You are on the air");
    case "idle": {
      const talker = room.patches.get(channel.patch)?.talkers.find(({ state }) => state === "talking");
      const fresh = desk.pressed === channel || gatewayNow() - channel.failedAt < FAILURE_SHOWN_MS;
      if (channel.reason && fresh) return status("bad", "cross", `Not on the air: ${channel.reason}`);
      return talker ? status("good", "speaker", whoName(talker.who)) : status("quiet", "dash", "Quiet");
    }
  }
}

/** @param {Channel} channel */
function losingTick(channel) {
  return html`
    <label class="tick">
      <input type="checkbox" .checked=${channel.withLosing} ?disabled=${channel.transmitter.state !== "idle"}
          @change=${(/** @type {Event} */ event) => channel.hearLosing(inputOf(event).checked)}>Losing audio
    </label>`;
}

/** @param {Channel} channel */
function keyChoice(channel) {
  return html`
    <label class="tick">
      <input type="radio" name="talk-key" aria-label="${TALK_KEY} talks on ${channel.patch}"
          .checked=${desk.selected === channel} @change=${() => select(channel)}>${TALK_KEY}
    </label>`;
}

/** @param {Channel} channel */
function talkButton(channel) {
  /** @param {PointerEvent} event */
  const down = (event) => {
    if (event.button !== 0) return;
    /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
    press(channel);
  };
  return html`
    <div class="talk-key">
      <button class="talk" data-talk=${channel.patch} aria-label="Talk on ${channel.patch}"
          aria-pressed=${desk.pressed === channel} @pointerdown=${down}
          @contextmenu=${(/** @type {Event} */ event) => event.preventDefault()}>
        ${icon("microphone")}Talk
      </button>
      <small>${desk.selected === channel ? `Hold, or ${TALK_KEY}` : "Hold"}</small>
    </div>`;
}
