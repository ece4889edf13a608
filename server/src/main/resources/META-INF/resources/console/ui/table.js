import { html, repeat } from "./lit.js";

/**
 * @template T
 * @param {string} label
 * @param {T[]} rows
 * @param {(row: T) => unknown} key keeps a row's elements, and so the focus, when rows come and go
 * @param {Record<string, (row: T) => unknown>} columns each cell, by its heading
 */
export function table(label, rows, key, columns) {
  const cells = Object.values(columns);
  return html`
    <div class="table" tabindex="-1">
      <table aria-label=${label}>
        <thead><tr>${Object.keys(columns).map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
        <tbody>${repeat(rows, key, (row) => html`<tr>${cells.map((cell) => html`<td>${cell(row)}</td>`)}</tr>`)}</tbody>
      </table>
    </div>`;
}

/**
 * A button that is one of many alike. A screen reader also hears which thing it is for.
 *
 * @param {string} label
 * @param {string} subject
 * @param {() => unknown} action
 */
export function rowButton(label, subject, action) {
  return html`<button type="button" class="small" aria-label="${label} ${subject}" @click=${action}>${label}</button>`;
}
