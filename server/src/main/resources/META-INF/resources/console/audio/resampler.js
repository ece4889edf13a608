/** Periods of the lower rate on each side of the filter's centre: 3 ms of delay at 8 kHz. */
const HALF_WIDTH = 24;
/** As a share of the lower rate. At 8 kHz the filter is flat to 3.3 kHz and shut by 4.2 kHz. */
const CUTOFF = 0.4625;
const STEPS_PER_PERIOD = 256;

/** Half of a sinc under a Blackman window. */
const KERNEL = Float32Array.from({ length: HALF_WIDTH * STEPS_PER_PERIOD + 2 }, (_, step) => {
  const periods = step / STEPS_PER_PERIOD;
  if (periods >= HALF_WIDTH) return 0;
  const turn = (Math.PI * periods) / HALF_WIDTH;
  const sinc = step === 0 ? 2 * CUTOFF : Math.sin(2 * Math.PI * CUTOFF * periods) / (Math.PI * periods);
  return sinc * (0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn));
});

/** Converts a stream between any two rates, a sample at a time and without allocating. */
export class Resampler {
  #history;
  #newest = 0;
  #step;
  #scale;
  #reach;
  /** How many input samples ahead of the newest the next output falls due. */
  #due = 1;

  /**
   * @param {number} fromRate
   * @param {number} toRate
   */
  constructor(fromRate, toRate) {
    this.#step = fromRate / toRate;
    this.#scale = Math.min(1, toRate / fromRate);
    this.#reach = HALF_WIDTH / this.#scale;
    this.#history = new Float32Array(2 ** Math.ceil(Math.log2(2 * this.#reach + 2)));
  }

  /** Whether `pull` has enough input. While it has, `push` must wait. */
  get ready() {
    return this.#due <= 0;
  }

  /** @param {number} sample */
  push(sample) {
    this.#newest = (this.#newest + 1) & (this.#history.length - 1);
    this.#history[this.#newest] = sample;
    this.#due -= 1;
  }

  pull() {
    const centre = this.#reach - this.#due;
    const mask = this.#history.length - 1;
    let sum = 0;
    for (let back = Math.ceil(-this.#due); back < centre + this.#reach; back++) {
      const position = Math.abs(back - centre) * this.#scale * STEPS_PER_PERIOD;
      const step = Math.floor(position);
      const below = KERNEL[step] ?? 0;
      const weight = below + (position - step) * ((KERNEL[step + 1] ?? 0) - below);
      sum += weight * (this.#history[(this.#newest - back) & mask] ?? 0);
    }
    this.#due += this.#step;
    return sum * this.#scale;
  }
}
