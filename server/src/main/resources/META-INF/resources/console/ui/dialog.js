/** The one modal dialog. A refusal is shown in it, and leaves what was typed. */
/** @import { View } from "./lit.js" */
import { Problem } from "../api/client.js";
import { Fields } from "./fields.js";
import { html, keyed, nothing } from "./lit.js";
import { problemView, report } from "./notices.js";
import { afterRedraw, redraw } from "./screen.js";

/**
 * @typedef {object} Dialog
 * @property {string} title
 * @property {() => View} body
 * @property {{ label: string, run: (fields: Fields) => Promise<unknown>, danger?: boolean }} [action]
 * @property {string} [dismiss] the label of the button that does nothing
 * @property {boolean} [wide]
 */

/** @type {{ dialog: Dialog, busy: boolean, problem: Problem | null } | null} */
let open = null;

function element() {
  return document.querySelector("dialog");
}

/** @param {Dialog} dialog */
export function openDialog(dialog) {
  element()?.close();
  open = { dialog, busy: false, problem: null };
  afterRedraw(() => {
    element()?.showModal();
    // Never an emergency's button, which comes first, nor one that destroys.
    element()
      ?.querySelector("form")
      ?.querySelector(/** @type {"input"} */ ("input, select, .dismiss"))
      ?.focus();
  });
}

export function closeDialog() {
  element()?.close();
  open = null;
  redraw();
}

export function isDialogOpen() {
  return open !== null;
}

/**
 * Asks before doing what cannot be undone.
 *
 * @param {string} title
 * @param {string} consequence
 * @param {string} label
 * @param {() => Promise<unknown>} run
 */
export function confirmThen(title, consequence, label, run) {
  openDialog({
    title,
    body: () => html`<p>${consequence}</p>`,
    action: { label, run, danger: true },
    dismiss: "Go back",
  });
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const mine = open;
  if (!mine || mine.busy) return;
  mine.busy = true;
  mine.problem = null;
  redraw();
  try {
    await mine.dialog.action?.run(Fields.of(event));
    if (open === mine) closeDialog();
  } catch (error) {
    if (open === mine) mine.problem = Problem.from(error);
    else report(error);
  }
  mine.busy = false;
  redraw();
}

/** @param {View} urgent what must stay within reach although the page behind is inert */
export function dialogView(urgent) {
  if (!open) return nothing;
  const mine = open;
  const { title, body, action, dismiss, wide } = mine.dialog;
  return html`${keyed(
    mine,
    html`
      <dialog class=${wide ? "wide" : ""} aria-labelledby="dialog-title" tabindex="-1"
          @close=${() => open === mine && closeDialog()}>
        ${urgent}
        <form @submit=${submit} autocomplete="off">
          <h2 id="dialog-title">${title}</h2>
          <div class="dialog-body">${body()}</div>
          ${problemView(mine.problem)}
          <footer>
            <button type="button" class="dismiss" @click=${closeDialog}>${dismiss ?? (action ? "Cancel" : "Close")}</button>
            ${action ? html`<button class=${action.danger ? "danger" : "primary"} aria-disabled=${mine.busy}>${action.label}</button>` : nothing}
          </footer>
        </form>
      </dialog>`,
  )}`;
}
