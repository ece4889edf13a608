/** The gateway's clock, so that ages are right on a computer whose own is wrong. */

const SAMPLES = 6;

/** @type {number[]} */
const offsets = [];

/** @param {string} time what the gateway's clock read as it sent a ping */
export function setClock(time) {
  offsets.push(Date.parse(time) - Date.now());
  offsets.splice(0, offsets.length - SAMPLES);
}

/** A ping that was held up makes the gateway's clock look slow, so the fastest is believed. */
export function gatewayNow() {
  return Date.now() + (offsets.length ? Math.max(...offsets) : 0);
}
