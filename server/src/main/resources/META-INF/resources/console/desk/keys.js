/** Holding a key to talk, and every way in which a release could be missed. */
import { abortTalk, desk, press, release } from "./desk.js";

export const TALK_KEY = "F2";

/** @type {string | null} The key that is holding the button down. */
let heldBy = null;

export function watchTalkKeys() {
  addEventListener("keydown", (event) => {
    const channel = channelFor(event);
    if (!channel) return;
    event.preventDefault();
    if (event.repeat || desk.pressed) return;
    heldBy = event.code;
    press(channel);
  });
  // On the window, since the button may have lost the focus, or gone, by the time that it is let go.
  addEventListener("keyup", (event) => event.code === heldBy && letGo(), { capture: true });
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => heldBy === null && letGo(), { capture: true });
  }
  addEventListener("blur", letGo);
  // A menu swallows the release.
  addEventListener("contextmenu", (event) => event.defaultPrevented || letGo());
  document.addEventListener("visibilitychange", () => document.hidden && letGo());
  addEventListener("pagehide", abortTalk);
}

function letGo() {
  heldBy = null;
  release();
}

/** @param {KeyboardEvent} event */
function channelFor({ key, target }) {
  if (key === TALK_KEY) return desk.selected?.mayTalk ? desk.selected : null;
  const patch = (key === " " || key === "Enter") && target instanceof HTMLElement ? target.dataset.talk : undefined;
  return patch === undefined ? null : desk.channels.get(patch);
}
