import { context, loadWorklets } from "./context.js";

/** @type {Record<string, string>} */
const FAILURES = {
  NotAllowedError: "The browser has not allowed the microphone. Allow it in this site's settings, beside the address.",
  NotFoundError: "This computer has no microphone.",
  NotReadableError: "The microphone cannot be opened. Another program may be using it.",
};

/**
 * Resolves, with the way to close it, once sound is coming in.
 *
 * @param {(frame: Float32Array) => void} onFrame
 * @param {() => void} onLost as when a headset is unplugged
 * @returns {Promise<() => void>}
 */
export async function openMicrophone(onFrame, onLost) {
  await loadWorklets();
  const stream = await navigator.mediaDevices
    .getUserMedia({ audio: { channelCount: 1, echoCancellation: true, autoGainControl: true, noiseSuppression: true } })
    .catch((/** @type {DOMException} */ error) => {
      throw new Error(FAILURES[error.name] ?? `The microphone cannot be opened: ${error.message}`);
    });
  const source = context.createMediaStreamSource(stream);
  const node = new AudioWorkletNode(context, "microphone", { channelCount: 1, channelCountMode: "explicit" });
  // Its output is silence, but a browser may not run a node that leads nowhere.
  source.connect(node).connect(context.destination);
  for (const track of stream.getTracks()) track.onended = onLost;
  await new Promise((resolve) => {
    node.port.onmessage = (event) => resolve(onFrame(event.data));
  });
  return () => {
    for (const track of stream.getTracks()) track.stop();
    node.port.onmessage = null;
    node.port.postMessage(null);
    source.disconnect();
    node.disconnect();
  };
}
