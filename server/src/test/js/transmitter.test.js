import assert from "node:assert/strict";
import { test } from "node:test";
import { Transmitter } from "../../main/resources/META-INF/resources/console/desk/transmitter.js";

/** A transmitter whose microphone numbers its frames from 1. */
function desk() {
  /** @type {(string | number | undefined)[]} */
  const sent = [];
  const transmitter = new Transmitter({
    signal: (type) => sent.push(type),
    speak: (frame) => sent.push(frame[0]),
    failed: (reason) => sent.push(`failed: ${reason}`),
  });
  let count = 0;
  const say = (/** @type {number} */ frames) => {
    for (let frame = 0; frame < frames; frame++) transmitter.frame(Float32Array.of(++count));
  };
  return { transmitter, sent, say };
}

/**
 * @param {number} first
 * @param {number} last
 */
function frames(first, last) {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

test("an over runs from just before the press to just after the release, and nothing else is sent", () => {
  const { transmitter, sent, say } = desk();
  say(50);
  transmitter.press();
  say(10);
  assert.deepEqual(sent, ["press"]);
  transmitter.granted();
  say(40);
  transmitter.release();
  say(100);
  assert.deepEqual(sent, ["press", ...frames(46, 112), "release"]);
});

test("a word that was over before the grant came is still sent", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  say(10);
  transmitter.release();
  say(40);
  transmitter.granted();
  assert.deepEqual(sent, ["press", ...frames(1, 22), "release"]);
});

test("a finger that slips for a moment makes one over", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  transmitter.granted();
  transmitter.release();
  say(5);
  transmitter.press();
  say(30);
  assert.deepEqual(sent, ["press", ...frames(1, 35)]);
});

test("what was said in the queue does not go out later", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  transmitter.queued();
  say(500);
  transmitter.granted();
  say(5);
  assert.deepEqual(sent, ["press", ...frames(496, 505)]);
});

test("letting go in the queue withdraws at once, and a grant that crossed it sends nothing", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  transmitter.queued();
  transmitter.release();
  assert.equal(transmitter.granted(), false);
  say(20);
  assert.deepEqual(sent, ["press", "release"]);
});

test("a talker who is cut off is told, and sends no more although the button is down", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  transmitter.granted();
  say(2);
  transmitter.stopped("overridden");
  say(20);
  assert.deepEqual(sent, ["press", 1, 2, "release", "failed: overridden"]);
});

test("a press that is never answered is given up", () => {
  const { transmitter, sent, say } = desk();
  transmitter.press();
  say(200);
  assert.deepEqual(sent, ["press", "release", "failed: the gateway did not answer"]);
});
