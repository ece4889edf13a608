import { FRAME_MS } from "../audio/pcm.js";

/** People begin to speak as they press, and let go as they finish. */
const LEAD_FRAMES = 100 / FRAME_MS;
const TAIL_FRAMES = 240 / FRAME_MS;
const MOST_HELD_FRAMES = 3000 / FRAME_MS;

/**
 * @typedef {object} Link
 * @property {(type: "press" | "release") => void} signal
 * @property {(frame: Float32Array) => void} speak
 * @property {(reason: string) => void} failed
 */

/** One talk button's overs. It has no timer: the microphone's frames are its clock. */
export class Transmitter {
  /** @type {"idle" | "asking" | "queued" | "talking"} */
  state = "idle";
  #link;
  /** @type {Float32Array[]} */
  #held = [];
  /** @type {number | null} Frames still to take since the button was let go; null while it is down. */
  #tail = null;
  #waited = 0;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  press() {
    this.#tail = null;
    if (this.state !== "idle") return;
    this.state = "asking";
    this.#waited = 0;
    this.#link.signal("press");
  }

  release() {
    if (this.state === "queued") this.abort();
    else if (this.state !== "idle") this.#tail ??= TAIL_FRAMES;
  }

  /** Lets go with no tail. */
  abort() {
    if (this.state !== "idle") this.#link.signal("release");
    this.state = "idle";
    this.#held = [];
  }

  /** @param {Float32Array} frame */
  frame(frame) {
    if (this.state === "idle" || this.state === "queued") {
      this.#held.push(frame);
      this.#held.splice(0, this.#held.length - LEAD_FRAMES);
      return;
    }
    if (this.#tail !== 0) this.#held.push(frame);
    if (this.#tail) this.#tail--;
    if (this.state === "talking") this.#flush();
    else if (++this.#waited > MOST_HELD_FRAMES) this.stopped("the gateway did not answer");
  }

  /** Gives whether the floor is still wanted. */
  granted() {
    if (this.state === "idle") return false;
    this.state = "talking";
    this.#flush();
    return true;
  }

  /** What was said so far is dropped: on the air much later, it would be taken as new. */
  queued() {
    if (this.state === "idle") return;
    this.state = "queued";
    this.#held = [];
    if (this.#tail !== null) this.stopped("somebody else has the floor");
  }

  /** @param {string} reason */
  stopped(reason) {
    if (this.state === "idle") return;
    this.abort();
    this.#link.failed(reason);
  }

  #flush() {
    for (const frame of this.#held.splice(0)) this.#link.speak(frame);
    if (this.#tail === 0) this.abort();
  }
}
