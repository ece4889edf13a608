/** @import { Ladder, Step } from "../api/model.js" */
import { clockTime } from "../ui/format.js";
import { guard, html, nothing, svg } from "../ui/lit.js";
import { redraw } from "../ui/screen.js";

const GUTTER = 130;
const LEAST_WIDTH = 1000;
const LEAST_COLUMN = 200;
const ROW = 32;
const CHARACTER = 7.4;

/** A call's signalling: a line for each party, and an arrow for each message. */
export class LadderDiagram {
  /** @type {Step | null} */
  #chosen = null;

  /** @param {Ladder} ladder */
  view(ladder) {
    if (ladder.steps.length === 0) return html`<p class="empty">No signalling of this call is held.</p>`;
    const chosen = ladder.steps.find((step) => step === this.#chosen);
    return html`
      ${ladder.complete ? nothing : html`<p class="filtered">Some packets are left out: they are no longer held, or may be another call's.</p>`}
      <div class="ladder">
        <div>${guard([ladder, chosen], () => this.#diagram(ladder))}</div>
        <section class="panel" aria-label="Message" aria-live="polite">
          ${
            chosen
              ? html`<h3>${chosen.label}</h3><small>${summary(chosen, ladder)}</small><pre>${chosen.detail}</pre>`
              : html`<small>Choose a message to read it. The arrow keys move through them.</small>`
          }
        </section>
      </div>`;
  }

  /** @param {Ladder} ladder */
  #diagram(ladder) {
    const { parties, steps } = ladder;
    const width = Math.max(LEAST_WIDTH, GUTTER + parties.length * LEAST_COLUMN);
    const column = (width - GUTTER) / parties.length;
    const x = (/** @type {number} */ party) => GUTTER + (party + 0.5) * column;
    const height = (steps.length + 0.5) * ROW;
    return html`
      <svg class="parties" viewBox="0 0 ${width} 36" aria-hidden="true">
        ${parties.map((name, party) => svg`<text x=${x(party)} y="23"><title>${name}</title>${fitted(name, column / 1.15)}</text>`)}
      </svg>
      <svg class="steps" viewBox="0 0 ${width} ${height}" role="list" aria-label="Ladder diagram" @keydown=${moveFocus}>
        ${parties.map((_, party) => svg`<path class="lifeline" d="M${x(party)} 0V${height}"></path>`)}
        ${steps.map((step, row) => this.#arrow(ladder, step, row, x(step.from), x(step.to)))}
      </svg>`;
  }

  /**
   * @param {Ladder} ladder
   * @param {Step} step
   * @param {number} row
   * @param {number} from
   * @param {number} to
   */
  #arrow(ladder, step, row, from, to) {
    const sinceMs = Date.parse(step.time) - Date.parse(ladder.steps[0]?.time ?? step.time);
    const back = from < to ? -9 : 9;
    const inTabOrder = this.#chosen && ladder.steps.includes(this.#chosen) ? step === this.#chosen : row === 0;
    const choose = () => {
      this.#chosen = step;
      redraw();
    };
    return svg`
      <g class="step ${step.protocol === "sip" ? "sip" : ""}" transform="translate(0 ${row * ROW})" role="listitem"
          tabindex=${inTabOrder ? 0 : -1} aria-current=${step === this.#chosen}
          aria-label="${step.label}, ${summary(step, ladder)}" @focus=${choose}>
        <rect width="100%" height=${ROW}></rect>
        <text class="time" x="66" y="24">${(sinceMs / 1000).toFixed(3)} s</text>
        <text class="protocol" x="74" y="24">${step.protocol}</text>
        <text x=${(from + to) / 2} y="18">${fitted(step.label, Math.max(LEAST_COLUMN, Math.abs(to - from)))}</text>
        <path d="M${from} 25H${to}m${back} -4L${to} 25l${back} 4"></path>
      </g>`;
  }
}

/**
 * @param {Step} step
 * @param {Ladder} ladder
 */
function summary({ time, protocol, from, to }, { parties }) {
  return `${protocol} from ${parties[from]} to ${parties[to]} at ${clockTime(time)}`;
}

/**
 * @param {string} text
 * @param {number} width
 */
function fitted(text, width) {
  const most = Math.floor(width / CHARACTER);
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** @param {KeyboardEvent} event */
function moveFocus(event) {
  const step = /** @type {Element} */ (event.target);
  const next = { ArrowDown: step.nextElementSibling, ArrowUp: step.previousElementSibling }[event.key];
  if (next instanceof SVGGElement) {
    event.preventDefault();
    next.focus();
  }
}
