import { context } from "./context.js";

/** @typedef {[hertz: number, ms: number][]} Tune A pitch of 0 is a rest. */

const FADE_MS = 5;

// biome-ignore format: a tune a line
/** @satisfies {Record<string, Tune>} */
const TUNES = {
  // The long rest leaves the caller audible.
  emergency: [[988, 160], [740, 160], [988, 160], [740, 160], [0, 1600]],
  lost: [[523, 180], [392, 180], [262, 300], [0, 15_000]],
  permit: [[1047, 35], [0, 20], [1047, 35], [0, 20], [1319, 50]],
  refused: [[311, 450]],
};

/**
 * @param {Tune} tune
 * @param {number} level
 */
function source(tune, level) {
  const perMs = context.sampleRate / 1000;
  const samples = tune.flatMap(([hertz, ms]) =>
    Array.from({ length: Math.round(ms * perMs) }, (_, at) => {
      const fade = Math.min(1, at / perMs / FADE_MS, (ms - at / perMs) / FADE_MS);
      return level * fade * Math.sin((2 * Math.PI * hertz * at) / context.sampleRate);
    }),
  );
  const buffer = context.createBuffer(1, samples.length, context.sampleRate);
  buffer.getChannelData(0).set(samples);
  const node = new AudioBufferSourceNode(context, { buffer });
  node.connect(context.destination);
  return node;
}

/** @param {"permit" | "refused"} name */
export function cue(name) {
  source(TUNES[name], 0.15).start();
}

/** @type {{ name: string, node: AudioBufferSourceNode } | null} */
let sounding = null;

/**
 * The audio thread repeats it, since a hidden tab's timers may run only once a minute.
 *
 * @param {"emergency" | "lost" | null} name
 */
export function setAlarm(name) {
  if (name === (sounding?.name ?? null)) return;
  sounding?.node.stop();
  sounding = null;
  if (name) {
    const node = source(TUNES[name], name === "emergency" ? 0.35 : 0.2);
    node.loop = true;
    node.start();
    sounding = { name, node };
  }
}
