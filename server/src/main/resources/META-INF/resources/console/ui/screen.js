/** The whole console is one function of its state. Whatever changes the state calls `redraw`. */
import { render } from "./lit.js";

/** @type {(() => void) | null} */
let draw = null;
let due = false;
/** @type {(() => void)[]} */
const afterwards = [];

/**
 * @param {HTMLElement} root
 * @param {() => unknown} view
 */
export function mount(root, view) {
  draw = () => keepingFocus(() => render(view(), root));
  redraw();
}

/** Draws at the next frame, once however many changes come before it. */
export function redraw() {
  if (due) return;
  due = true;
  requestAnimationFrame(() => {
    due = false;
    draw?.();
    for (const task of afterwards.splice(0)) task();
  });
}

/** @param {() => void} task */
export function afterRedraw(task) {
  afterwards.push(task);
  redraw();
}

/** @param {string} selector */
export function focusOn(selector) {
  const element = document.querySelector(selector);
  if (element instanceof HTMLElement) element.focus();
}

/**
 * If the change removes the focused control, as when a talker lets go, focus falls to the nearest container that
 * remains and not to the top of the page. It never falls to another button, which the next key would press.
 *
 * @param {() => void} change
 */
function keepingFocus(change) {
  const fallbacks = [];
  let element = document.activeElement;
  while (element instanceof HTMLElement && element !== document.body) {
    fallbacks.push(element);
    element = element.parentElement?.closest('[tabindex="-1"]') ?? null;
  }
  change();
  if (document.activeElement === document.body) {
    fallbacks.find((candidate) => candidate.isConnected)?.focus({ preventScroll: true });
  }
}
