/** How the console reports what came of a request. */
import { Problem } from "../api/client.js";
import { capital } from "./format.js";
import { icon } from "./icons.js";
import { html, nothing, repeat } from "./lit.js";
import { redraw } from "./screen.js";

const SHOWN_MS = 6000;

/** @type {Set<Problem>} These stay until they are dismissed. */
const problems = new Set();
let confirmation = "";
let timer = 0;

/** @param {string} text */
export function notify(text) {
  confirmation = text;
  clearTimeout(timer);
  if (text) timer = window.setTimeout(() => notify(""), SHOWN_MS);
  redraw();
}

/** @param {unknown} error */
export function report(error) {
  const problem = Problem.from(error);
  for (const earlier of problems) {
    if (earlier.message === problem.message) problems.delete(earlier);
  }
  problems.add(problem);
  redraw();
}

export function clearNotices() {
  problems.clear();
  notify("");
}

/** @param {Problem | null} problem */
export function problemView(problem) {
  if (!problem) return nothing;
  const mistakes = problem.errors.map(
    ({ where, cause, fix }) => html`
      <li>${where ? html`<b>${where}:</b> ` : nothing}${cause}${fix ? html`<small>${capital(fix)}</small>` : nothing}</li>`,
  );
  return html`
    <div class="problem" role="alert">
      <p>${icon("warning")} ${capital(problem.message)}</p>
      ${mistakes.length ? html`<ul tabindex="0" aria-label="Errors">${mistakes}</ul>` : nothing}
    </div>`;
}

export function noticesView() {
  /** @param {Problem} problem */
  const dismiss = (problem) => {
    problems.delete(problem);
    redraw();
  };
  return html`
    <div class="notices">
      ${repeat(
        problems,
        (problem) => problem,
        (problem) => html`
          <div class="notice">${problemView(problem)}<button @click=${() => dismiss(problem)}>Dismiss</button></div>`,
      )}
      <div role="status">${confirmation ? html`<p class="notice done">${icon("tick")} ${confirmation}</p>` : nothing}</div>
    </div>`;
}
