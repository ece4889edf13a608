/** Keeps the room current from the event stream, and knows when it is not. */
import { Problem, url } from "../api/client.js";
import { redraw } from "../ui/screen.js";
import { forgetUserNames, refreshAliases } from "./aliases.js";
import { gatewayNow, setClock } from "./clock.js";
import { fetchSnapshot, restore, room, TOPICS } from "./room.js";
import { refreshSession } from "./session.js";

/** Three of the gateway's pings. */
const SILENCE_MS = 15_000;
const RETRY_MS = 2000;
const REFRESH_MS = 60_000;

export const connection = {
  /** @type {"connecting" | "live" | "lost"} */
  state: "connecting",
  /** When the room was last known to be right. */
  heardAt: 0,
  /** @type {Problem | null} */
  problem: null,
};

/** @type {EventSource | null} */
let stream = null;
let timer = 0;
let refreshedAt = 0;
/** @type {(() => void)[]} */
const listeners = [];

/**
 * Unlike drawing, these run in a hidden tab too.
 *
 * @param {() => void} listener
 */
export function onNews(listener) {
  listeners.push(listener);
}

export function connect() {
  hangUp();
  const source = new EventSource(url("/events"));
  stream = source;
  expectWord();

  /** @type {(() => void)[] | null} Events that come while the lists are fetched, to be applied on top of them. */
  let held = [];
  for (const [topic, apply] of Object.entries(TOPICS)) {
    source.addEventListener(topic, (event) => {
      const subject = JSON.parse(event.data);
      if (held) {
        held.push(() => apply(subject));
        return;
      }
      if (topic === "patch.changed" && !room.patches.has(subject.name)) refreshAliases();
      apply(subject);
      expectWord();
      announce();
    });
  }
  source.addEventListener("ready", async (event) => {
    setClock(JSON.parse(event.data).time);
    try {
      const snapshot = await fetchSnapshot();
      if (stream !== source) return;
      restore(snapshot);
      for (const apply of held ?? []) apply();
      held = null;
      connection.state = "live";
      connection.problem = null;
      expectWord();
      forgetUserNames();
      refreshAliases();
      announce();
    } catch (error) {
      if (stream === source) lose(Problem.from(error));
    }
  });
  source.addEventListener("ping", (event) => {
    setClock(JSON.parse(event.data).time);
    expectWord();
    if (Date.now() - refreshedAt > REFRESH_MS) refreshWhatHasNoEvents();
  });
  source.addEventListener("error", () => lose(null));
}

export function disconnect() {
  hangUp();
  restore([[], [], [], []]);
  connection.state = "connecting";
  connection.heardAt = 0;
  announce();
}

function refreshWhatHasNoEvents() {
  refreshedAt = Date.now();
  refreshAliases();
  // A failure here shows as a lost connection, or as the login page.
  refreshSession().catch(() => {});
}

function expectWord() {
  if (connection.state === "live") connection.heardAt = gatewayNow();
  clearTimeout(timer);
  timer = window.setTimeout(() => lose(null), SILENCE_MS);
}

/** @param {Problem | null} problem */
function lose(problem) {
  hangUp();
  connection.state = "lost";
  connection.problem = problem;
  timer = window.setTimeout(connect, RETRY_MS);
  // A stream does not say why it failed. If the session has ended, this finds out.
  refreshSession().catch(() => {});
  announce();
}

function hangUp() {
  clearTimeout(timer);
  stream?.close();
  stream = null;
}

function announce() {
  for (const listener of listeners) listener();
  redraw();
}
