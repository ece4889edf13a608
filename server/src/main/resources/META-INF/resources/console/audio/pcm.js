/** The audio socket's format: 16-bit little-endian samples at 8 kHz. */

export const RATE = 8000;
export const FRAME_MS = 20;
export const FRAME_SAMPLES = (RATE * FRAME_MS) / 1000;

/** @param {DataView} octets */
export function decode(octets) {
  return Float32Array.from({ length: octets.byteLength >> 1 }, (_, at) => octets.getInt16(2 * at, true) / 32768);
}

/** @param {Float32Array} samples */
export function encode(samples) {
  const octets = new DataView(new ArrayBuffer(2 * samples.length));
  samples.forEach((sample, at) => {
    octets.setInt16(2 * at, Math.max(-32768, Math.min(32767, Math.round(sample * 32768))), true);
  });
  return octets.buffer;
}

/** @param {Float32Array} samples */
export function peak(samples) {
  return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
}
