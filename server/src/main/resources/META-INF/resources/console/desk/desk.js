/** The patches that this console listens to, and the microphone that they share. It goes on across pages. */
/** @import { Patch } from "../api/model.js" */
import { loadWorklets } from "../audio/context.js";
import { openMicrophone } from "../audio/microphone.js";
import { peak } from "../audio/pcm.js";
import { cue } from "../audio/tones.js";
import { connection, onNews } from "../live/connection.js";
import { room } from "../live/room.js";
import { notify, report } from "../ui/notices.js";
import { redraw } from "../ui/screen.js";
import { Channel } from "./channel.js";

/** A reload can take a patch off the board for a moment. */
const REOPENING_MS = 3000;

export const desk = {
  /** @type {Map<string, Channel>} */
  channels: new Map(),
  /** @type {Channel | null} The one that the talk key works. */
  selected: null,
  /** @type {Channel | null} The one whose button is down. */
  pressed: null,
  /** @type {"closed" | "opening" | "open"} */
  microphone: "closed",
  microphoneLevel: 0,
};

let closeMicrophone = () => {};

export function startDesk() {
  /** @type {WeakSet<Channel>} */
  const missing = new WeakSet();
  let wasLive = false;
  onNews(() => {
    const live = connection.state === "live";
    for (const channel of desk.channels.values()) {
      if (hasEnded(channel)) {
        window.setTimeout(() => closeIfEnded(channel), REOPENING_MS);
      } else if (live !== wasLive || (channel.state === "refused" && missing.has(channel))) {
        // A socket on a dead link may stay open for minutes. The event stream finds out sooner.
        if (live) channel.connect();
        else channel.hangUp();
      }
      if (hasEnded(channel)) missing.add(channel);
      else missing.delete(channel);
    }
    wasLive = live;
  });
}

/** @param {Channel} channel */
function hasEnded(channel) {
  return connection.state === "live" && !room.patches.has(channel.patch);
}

/** @param {Channel} channel */
function closeIfEnded(channel) {
  if (desk.channels.get(channel.patch) === channel && hasEnded(channel)) {
    stopListening(channel.patch);
    notify(`${channel.patch} has ended, so you are no longer listening to it`);
  }
}

/**
 * A private call is private, and the gateway has no key to audio that is encrypted end to end.
 *
 * @param {Patch} patch
 */
export function mayListen(patch) {
  return patch.kind !== "private-call" && !patch.protection.startsWith("end-to-end");
}

/** @param {string} patch */
export function isListening(patch) {
  return desk.channels.has(patch);
}

/** @param {string} patch */
export async function listen(patch) {
  try {
    await loadWorklets();
    if (isListening(patch)) return;
    const channel = new Channel(patch);
    desk.channels.set(patch, channel);
    desk.selected ??= channel;
    redraw();
  } catch (error) {
    report(error);
  }
}

/** @param {string} patch */
export function stopListening(patch) {
  const channel = desk.channels.get(patch);
  channel?.close();
  desk.channels.delete(patch);
  if (desk.pressed === channel) desk.pressed = null;
  // The talk key never moves to another patch by itself.
  if (desk.selected === channel) desk.selected = null;
  if (desk.channels.size === 0) closeMicrophone();
  redraw();
}

export function closeDesk() {
  for (const patch of desk.channels.keys()) stopListening(patch);
}

/** @param {Channel} channel */
export function select(channel) {
  desk.selected = channel;
  redraw();
}

/** @param {Channel} channel */
export async function press(channel) {
  if (desk.pressed) return;
  desk.pressed = channel;
  channel.reason = "";
  redraw();
  if (desk.microphone === "closed") await prepareMicrophone();
  // The button may have been let go while the browser asked about the microphone.
  if (desk.microphone !== "open" || !desk.pressed) return;
  if (desk.pressed.state === "ready" && desk.pressed.mayTalk) desk.pressed.transmitter.press();
  else cue("refused");
  redraw();
}

export function release() {
  if (!desk.pressed) return;
  desk.pressed.transmitter.release();
  desk.pressed = null;
  redraw();
}

/** For when the page is going, and no more frames will come. */
export function abortTalk() {
  for (const channel of desk.channels.values()) channel.transmitter.abort();
  release();
}

/** It then stays open, so that no later press waits for it. Nothing is sent while no button is down. */
async function prepareMicrophone() {
  desk.microphone = "opening";
  try {
    const close = await openMicrophone(takeFrame, loseMicrophone);
    desk.microphone = "open";
    closeMicrophone = () => {
      close();
      desk.microphone = "closed";
      closeMicrophone = () => {};
    };
    if (desk.channels.size === 0) closeMicrophone();
  } catch (error) {
    desk.microphone = "closed";
    cue("refused");
    report(error);
  }
  redraw();
}

/** @param {Float32Array} frame */
function takeFrame(frame) {
  desk.microphoneLevel = Math.max(peak(frame), 0.8 * desk.microphoneLevel);
  for (const channel of desk.channels.values()) {
    if (channel.transmitter.state !== "idle") redraw();
    channel.checkLink();
    channel.transmitter.frame(frame);
  }
}

function loseMicrophone() {
  for (const channel of desk.channels.values()) channel.transmitter.stopped("the microphone was disconnected");
  closeMicrophone();
  redraw();
}
