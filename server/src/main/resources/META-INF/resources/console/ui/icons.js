import { html } from "./lit.js";

/** Strokes on a grid of 24. Each state has a shape of its own, and a word beside it. */
const PATHS = {
  tick: "M4 13l5 5L20 7",
  cross: "M6 6l12 12M18 6L6 18",
  dash: "M7 12h10",
  ring: "M12 6a6 6 0 1 0 .01 0",
  wait: "M12 3a9 9 0 1 0 .01 0M12 7v5l3 3",
  warning: "M12 3L2 21h20zM12 10v5M12 18v.01",
  microphone: "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5 11a7 7 0 0 0 14 0M12 18v4",
  speaker: "M3 9v6h4l5 4V5L7 9zM16 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12",
  muted: "M3 9v6h4l5 4V5L7 9zM16 9l6 6M22 9l-6 6",
  lock: "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4",
  pin: "M12 22c-4-5-7-8-7-12a7 7 0 0 1 14 0c0 4-3 7-7 12zM12 8a2 2 0 1 0 .01 0",
  plus: "M12 5v14M5 12h14",
  play: "M7 4v16l13-8z",
  download: "M12 3v12M7 11l5 5 5-5M4 21h16",
};

/** @typedef {keyof typeof PATHS} Icon */
/** @typedef {"good" | "warn" | "bad" | "info" | "quiet"} Tone */

/** @param {Icon} name */
export function icon(name) {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
}

/**
 * A state, told by colour, shape and word at once.
 *
 * @param {Tone} tone
 * @param {Icon} shape
 * @param {string} text
 */
export function status(tone, shape, text) {
  return html`<span class="status ${tone}">${icon(shape)}${text}</span>`;
}
