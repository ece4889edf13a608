import assert from "node:assert/strict";
import { test } from "node:test";
import { Playout } from "../../main/resources/META-INF/resources/console/audio/playout.js";

const speech = () => new Float32Array(160).fill(0.5);

/**
 * @param {Playout} playout
 * @param {number} ms
 */
function play(playout, ms) {
  return Array.from({ length: 8 * ms }, () => playout.next());
}

test("an over of a single frame is played", () => {
  const playout = new Playout();
  playout.add(speech());
  assert.equal(play(playout, 200).filter(Boolean).length, 160);
});

test("frames that come unevenly are played without a gap", () => {
  const playout = new Playout();
  const heard = [20, 70, 0, 0, 10, 60, 0, 300].flatMap((pauseMs) => {
    playout.add(speech());
    return play(playout, pauseMs);
  });
  assert.equal(heard.filter(Boolean).length, 8 * 160);
  assert.equal(heard.lastIndexOf(0.5) - heard.indexOf(0.5) + 1, 8 * 160);
});

test("after a stall, pauses are skipped and no speech is", () => {
  const playout = new Playout();
  for (let frame = 0; frame < 100; frame++) playout.add(frame < 25 || frame >= 75 ? speech() : new Float32Array(160));
  assert.equal(play(playout, 1100).filter(Boolean).length, 50 * 160);
});

test("a minute that came while the browser was silent is not played as if live", () => {
  const playout = new Playout();
  for (let frame = 0; frame < 3000; frame++) playout.add(speech());
  assert.equal(play(playout, 8000).filter(Boolean).length, 6 * 8000);
});
