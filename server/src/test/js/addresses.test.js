import assert from "node:assert/strict";
import { test } from "node:test";
import { partsOf, shortAddress } from "../../main/resources/META-INF/resources/console/live/addresses.js";

test("a leg leads to a group, a hosted group's member or a radio", () => {
  assert.deepEqual(partsOf("bee07.ad5.819"), { user: null, group: "bee07.ad5.819" });
  assert.deepEqual(partsOf("sip:chief@mc.example in sip:fire@iwf.example"), {
    user: "sip:chief@mc.example",
    group: "sip:fire@iwf.example",
  });
  assert.deepEqual(partsOf("unit bee07.ad5.1012"), { user: "bee07.ad5.1012", group: null });
});

test("a patch's name is not taken for a member's address", () => {
  assert.deepEqual(partsOf("fire in town"), { user: null, group: "fire in town" });
});

test("a short address leaves out the network and the scheme", () => {
  assert.deepEqual(["bee07.ad5.819", "262-9000-7103", "sip:fire@iwf.example", "town-fire"].map(shortAddress), [
    "819",
    "7103",
    "fire@iwf.example",
    "town-fire",
  ]);
});
