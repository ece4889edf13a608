/** @import { Measure, Point } from "../api/model.js" */
import { clockTime, dateTime, day, number } from "../ui/format.js";
import { html, svg } from "../ui/lit.js";

const [WIDTH, HEIGHT] = [720, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, WIDTH - 44, 12, HEIGHT - 26];
const LEAST_SPAN_MS = 60_000;
const DAY_MS = 86_400_000;

/**
 * Each over against time, with the limit always in view. Outliers sit on the top line, or one would flatten the rest.
 *
 * @param {Measure} measure
 */
export function plot({ title, unit, limit, atPercentile, points }) {
  const times = points.map(({ time }) => Date.parse(time));
  const last = Math.max(...times);
  const span = Math.max(LEAST_SPAN_MS, last - Math.min(...times));
  const worst = Math.max(0, ...points.map(({ value }) => value));
  const usual = Math.max(limit * 3, atPercentile ?? 0) || worst;
  const levels = roundLevels(Math.max(limit * 1.15, Math.min(worst, usual)) || 1);
  const top = levels.at(-1) ?? 1;
  const x = (/** @type {number} */ time) => RIGHT - 8 - ((last - time) / span) * (RIGHT - LEFT - 16);
  const y = (/** @type {number} */ value) => BOTTOM - Math.min(1, value / top) * (BOTTOM - TOP);
  const timeLabel = (/** @type {number} */ time) =>
    span > DAY_MS ? `${day(time).slice(5)} ${clockTime(time).slice(0, 5)}` : clockTime(time);

  /** @param {Point} point */
  const mark = ({ time, value, emergency }) => svg`
    <path class="mark ${value > limit ? "over" : ""} ${emergency ? "urgent" : ""}"
        d="M${x(Date.parse(time))} ${y(value)}${emergency ? "m0 -6l5.5 10h-11z" : value > limit ? "m-4 -4l8 8m0 -8l-8 8" : "m0 -2a2 2 0 1 0 .01 0"}">
      <title>${number(value)} ${unit} at ${dateTime(time)}</title>
    </path>`;

  return html`
    <svg class="plot" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"
        aria-label="${title}: the worst is ${number(worst)} ${unit}, against a limit of ${number(limit)} ${unit}">
      ${levels.map(
        (level) => svg`
          <path class="grid" d="M${LEFT} ${y(level)}H${RIGHT}"></path>
          <text x=${LEFT - 8} y=${y(level) + 4} text-anchor="end">${number(level)}${level === top && worst > top ? "+" : ""}</text>`,
      )}
      ${["start", "middle", "end"].map((anchor, at) => {
        const time = last - span * (1 - at / 2);
        return svg`<text x=${x(time)} y=${HEIGHT - 6} text-anchor=${anchor}>${timeLabel(time)}</text>`;
      })}
      <path class="limit" d="M${LEFT} ${y(limit)}H${RIGHT}"></path>
      <text class="limit" x=${RIGHT + 6} y=${y(limit) + 4}>Limit</text>
      ${points.map(mark)}
    </svg>`;
}

/**
 * From zero, in steps of 1, 2 or 5 times a power of ten.
 *
 * @param {number} top
 */
function roundLevels(top) {
  const power = 10 ** Math.floor(Math.log10(top / 5));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= top / 5) ?? 10);
  return Array.from({ length: Math.ceil(top / step) + 1 }, (_, at) => at * step);
}
