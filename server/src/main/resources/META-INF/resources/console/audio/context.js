/** The one audio context. A browser keeps it silent until the user has clicked or pressed a key. */
import { redraw } from "../ui/screen.js";

export const context = new AudioContext({ latencyHint: "interactive" });

/** @type {Promise<void> | undefined} */
let worklets;

export function soundAllowed() {
  return context.state === "running";
}

export function unlockSoundOnFirstGesture() {
  context.addEventListener("statechange", redraw);
  // Not on pointerdown: the notice would go, and the page move, in the middle of the click.
  for (const gesture of ["click", "keydown"]) {
    addEventListener(gesture, () => soundAllowed() || context.resume(), { capture: true });
  }
}

export async function loadWorklets() {
  if (!isSecureContext) {
    throw new Error(
      "A browser allows live audio only over HTTPS or from localhost. Ask for TLS to be set up on the gateway.",
    );
  }
  worklets ??= context.audioWorklet.addModule(new URL("worklets.js", import.meta.url)).catch((error) => {
    worklets = undefined;
    throw error;
  });
  await worklets;
}
