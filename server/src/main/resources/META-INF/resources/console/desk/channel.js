import { path, url } from "../api/client.js";
import { context } from "../audio/context.js";
import { decode, encode } from "../audio/pcm.js";
import { cue } from "../audio/tones.js";
import { gatewayNow } from "../live/clock.js";
import { redraw } from "../ui/screen.js";
import { Transmitter } from "./transmitter.js";

/**
 * @typedef {{ type: "ready", mayTalk: boolean } | { type: "granted", limitMs: number } | { type: "queued", position: number }
 *   | { type: "stopped", reason: string } | { type: "refused", reason: string }} Message
 */

const RETRY_MS = 2000;
/** Four seconds of speech, which is more than is ever held for a grant. With that unsent, the link is dead. */
const MOST_UNSENT_OCTETS = 64_000;

/** One patch at the desk: its socket, its loudspeaker and its talk button. */
export class Channel {
  /** @type {"connecting" | "ready" | "refused"} */
  state = "connecting";
  mayTalk = false;
  withLosing = false;
  /** Why the gateway will not let it listen. */
  refusal = "";
  /** Why the last over was denied or cut short. */
  reason = "";
  /** When that was, so that it gives way to the names of later talkers. */
  failedAt = 0;
  queuePosition = 0;
  /** When the floor will be taken back. */
  talkEndsAt = 0;
  level = 0;
  transmitter = new Transmitter({
    signal: (type) => this.#send(JSON.stringify({ type })),
    speak: (frame) => this.#send(encode(frame)),
    failed: (reason) => {
      this.reason = reason;
      this.failedAt = gatewayNow();
      cue("refused");
      redraw();
    },
  });

  /** @type {WebSocket | null} */
  #socket = null;
  #retry = 0;
  #speaker = new AudioWorkletNode(context, "speaker", { numberOfInputs: 0, outputChannelCount: [1] });
  #gain = new GainNode(context);

  /** @param {string} patch */
  constructor(patch) {
    this.patch = patch;
    this.#speaker.connect(this.#gain).connect(context.destination);
    this.#speaker.port.onmessage = (/** @type {MessageEvent<number>} */ { data }) => {
      this.level = data;
      redraw();
    };
    this.connect();
  }

  /** @param {number} gain */
  setGain(gain) {
    this.#gain.gain.setTargetAtTime(gain, context.currentTime, 0.02);
  }

  /** @param {boolean} wanted */
  hearLosing(wanted) {
    this.withLosing = wanted;
    this.connect();
  }

  connect() {
    this.hangUp();
    const address = url(path`/patches/${this.patch}/audio`, { losing: this.withLosing });
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}${address}`);
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) => (typeof data === "string" ? this.#told(JSON.parse(data)) : this.#play(data));
    socket.onclose = () => this.#connectSoon();
    this.#socket = socket;
  }

  #connectSoon() {
    this.hangUp();
    this.#retry = window.setTimeout(() => this.connect(), RETRY_MS);
  }

  hangUp() {
    clearTimeout(this.#retry);
    this.transmitter.stopped("the connection was lost");
    if (this.#socket) {
      this.#socket.onmessage = null;
      this.#socket.onclose = null;
      this.#socket.close();
    }
    this.#socket = null;
    this.state = "connecting";
    redraw();
  }

  close() {
    this.transmitter.abort();
    this.hangUp();
    this.#speaker.port.postMessage(null);
    this.#gain.disconnect();
  }

  /** @param {Message} message */
  #told(message) {
    switch (message.type) {
      case "ready":
        this.state = "ready";
        this.mayTalk = message.mayTalk;
        break;
      case "granted":
        this.talkEndsAt = gatewayNow() + message.limitMs;
        if (this.transmitter.granted()) cue("permit");
        break;
      case "queued":
        this.queuePosition = message.position;
        this.transmitter.queued();
        break;
      case "stopped":
        this.transmitter.stopped(message.reason);
        break;
      case "refused":
        // A patch that a reload has changed is taken out of service and put back, so one more try is worth it.
        if (this.state === "ready") return this.#connectSoon();
        this.hangUp();
        this.state = "refused";
        this.refusal = message.reason;
        break;
    }
    redraw();
  }

  /** @param {ArrayBuffer} octets */
  #play(octets) {
    const samples = decode(new DataView(octets, 1));
    this.#speaker.port.postMessage({ losing: new DataView(octets).getUint8(0) === 1, samples }, [samples.buffer]);
  }

  /** A dead link takes frames without complaint, and the talker would think that they were heard. */
  checkLink() {
    if ((this.#socket?.bufferedAmount ?? 0) > MOST_UNSENT_OCTETS) this.connect();
  }

  /** @param {string | ArrayBuffer} data */
  #send(data) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(data);
  }
}
