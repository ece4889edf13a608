import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode } from "../../main/resources/META-INF/resources/console/audio/pcm.js";
import { Resampler } from "../../main/resources/META-INF/resources/console/audio/resampler.js";

/**
 * One second of a tone at full scale, resampled.
 *
 * @param {number} hertz
 * @param {number} fromRate
 * @param {number} toRate
 */
function resampled(hertz, fromRate, toRate) {
  const resampler = new Resampler(fromRate, toRate);
  const output = [];
  for (let at = 0; at < fromRate; at++) {
    resampler.push(Math.sin((2 * Math.PI * hertz * at) / fromRate));
    while (resampler.ready) output.push(resampler.pull());
  }
  return output;
}

/**
 * One frequency's level in the last half second.
 *
 * @param {number[]} samples
 * @param {number} hertz
 * @param {number} rate
 */
function decibels(samples, hertz, rate) {
  const settled = samples.slice(-rate / 2);
  const along = (/** @type {(angle: number) => number} */ wave) =>
    settled.reduce((sum, sample, at) => sum + sample * wave((2 * Math.PI * hertz * at) / rate), 0);
  return 20 * Math.log10((2 * Math.hypot(along(Math.sin), along(Math.cos))) / settled.length);
}

for (const rate of [16_000, 44_100, 48_000]) {
  test(`speech passes between ${rate} Hz and 8 kHz at its own level and pace`, () => {
    for (const hertz of [300, 1000, 3300]) {
      const [down, up] = [resampled(hertz, rate, 8000), resampled(hertz, 8000, rate)];
      assert.ok(Math.abs(decibels(down, hertz, 8000)) < 0.2);
      assert.ok(Math.abs(decibels(up, hertz, rate)) < 0.2);
      assert.ok(Math.abs(down.length - 8000) <= 1);
      assert.ok(Math.abs(up.length - rate) <= rate / 8000);
    }
  });

  test(`a microphone's hiss at ${rate} Hz does not fold into the speech band`, () => {
    for (const hertz of [4300, 5000, 7000]) {
      assert.ok(decibels(resampled(hertz, rate, 8000), 8000 - hertz, 8000) < -65);
    }
  });

  test(`a loudspeaker at ${rate} Hz gets no image of the speech`, () => {
    assert.ok(decibels(resampled(3000, 8000, rate), 5000, rate) < -65);
  });
}

test("samples are little-endian, and a shout clips without wrapping round", () => {
  const octets = encode(Float32Array.of(0.5, 1.5, -1.5));
  assert.deepEqual([...new Uint8Array(octets)], [0x00, 0x40, 0xff, 0x7f, 0x00, 0x80]);
  assert.deepEqual([...decode(new DataView(octets))], [0.5, 32767 / 32768, -1]);
});
