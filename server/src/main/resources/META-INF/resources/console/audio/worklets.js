/** What runs on the audio thread. */
import { FRAME_SAMPLES, RATE } from "./pcm.js";
import { Playout } from "./playout.js";
import { Resampler } from "./resampler.js";

/**
 * TypeScript has no library for this scope.
 *
 * @typedef {object} WorkletScope
 * @property {number} sampleRate
 * @property {new () => { port: MessagePort }} AudioWorkletProcessor
 * @property {(name: string, processor: new () => object) => void} registerProcessor
 */
const { sampleRate, AudioWorkletProcessor, registerProcessor } = /** @type {WorkletScope} */ (
  /** @type {unknown} */ (globalThis)
);

/** Under the floor's talker, so that the two can be told apart. */
const LOSING_GAIN = 0.6;
const LEVEL_EVERY = RATE / 10;

/** Plays one patch. It takes `{losing, samples}`, or null to end, and posts its level when that changes. */
class Speaker extends AudioWorkletProcessor {
  #floor = new Playout();
  #losing = new Playout();
  #resampler = new Resampler(RATE, sampleRate);
  #open = true;
  #peak = 0;
  #posted = 0;
  #counted = 0;

  constructor() {
    super();
    this.port.onmessage = (/** @type {MessageEvent<{ losing: boolean, samples: Float32Array } | null>} */ { data }) => {
      if (data) (data.losing ? this.#losing : this.#floor).add(data.samples);
      else this.#open = false;
    };
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {[[Float32Array]]} outputs
   */
  process(_inputs, [[output]]) {
    for (let at = 0; at < output.length; at++) {
      while (!this.#resampler.ready) this.#resampler.push(this.#next());
      output[at] = this.#resampler.pull();
    }
    return this.#open;
  }

  #next() {
    const sample = this.#floor.next() + LOSING_GAIN * this.#losing.next();
    this.#peak = Math.max(this.#peak, Math.abs(sample));
    if (++this.#counted === LEVEL_EVERY) {
      if (this.#peak !== this.#posted) this.port.postMessage(this.#peak);
      this.#posted = this.#peak;
      this.#peak = 0;
      this.#counted = 0;
    }
    return sample;
  }
}

/** Posts its input as frames of 20 ms at 8 kHz, until it is sent anything. */
class Microphone extends AudioWorkletProcessor {
  #resampler = new Resampler(sampleRate, RATE);
  #frame = new Float32Array(FRAME_SAMPLES);
  #filled = 0;
  #open = true;

  constructor() {
    super();
    this.port.onmessage = () => {
      this.#open = false;
    };
  }

  /** @param {[Float32Array[]]} inputs */
  process([[input]]) {
    for (const sample of input ?? []) {
      this.#resampler.push(sample);
      while (this.#resampler.ready) {
        this.#frame[this.#filled++] = this.#resampler.pull();
        if (this.#filled === FRAME_SAMPLES) {
          this.port.postMessage(this.#frame);
          this.#filled = 0;
        }
      }
    }
    return this.#open;
  }
}

registerProcessor("speaker", Speaker);
registerProcessor("microphone", Microphone);
