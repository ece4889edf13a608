import { peak, RATE } from "./pcm.js";

const PER_MS = RATE / 1000;
/** One TETRA packet, and a little for the network. */
const CUSHION = 80 * PER_MS;
/** With more than this waiting, pauses are skipped to win the delay back. */
const BEHIND = 240 * PER_MS;
/** More than the gateway ever holds. Beyond it, what is waiting is no longer live. */
const MOST = 6000 * PER_MS;
const PAUSE_LEVEL = 0.004;

/** Turns frames that come unevenly into a steady stream. It drops no speech at either end of an over. */
export class Playout {
  /** @type {Float32Array[]} */
  #frames = [];
  #at = 0;
  #waiting = 0;
  #delay = 0;

  /** @param {Float32Array} frame */
  add(frame) {
    if (frame.length === 0 || (this.#waiting > BEHIND && peak(frame) < PAUSE_LEVEL)) return;
    // The cushion is a time and not an amount, so that the last frame of an over is never left waiting for more.
    if (this.#waiting === 0) this.#delay = CUSHION;
    this.#frames.push(frame);
    this.#waiting += frame.length;
    while (this.#waiting > MOST) this.#dropFirst();
  }

  /** The next sample, which is silence if none is due. */
  next() {
    const frame = this.#frames[0];
    if (!frame || this.#delay-- > 0) return 0;
    const sample = frame[this.#at++] ?? 0;
    this.#waiting--;
    if (this.#at === frame.length) this.#dropFirst();
    return sample;
  }

  #dropFirst() {
    this.#waiting -= (this.#frames.shift()?.length ?? 0) - this.#at;
    this.#at = 0;
  }
}
