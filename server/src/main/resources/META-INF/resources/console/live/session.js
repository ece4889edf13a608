/** @import { Agency, LoginOptions, Role, Session } from "../api/model.js" */
import { get, getAll, Problem, send, useSession } from "../api/client.js";
import { redraw } from "../ui/screen.js";

/** @type {Role[]} */
export const ROLES = ["viewer", "dispatcher", "administrator"];
const RETRY_MS = 3000;

export const session = {
  /** @type {Session | null} */
  account: null,
  /** @type {Agency[]} */
  agencies: [],
  /** @type {LoginOptions | null} */
  options: null,
  /** @type {Problem | null} */
  problem: null,
  /** The gateway ended the session, so whoever was watching must be told that they no longer are. */
  expired: false,
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onSessionChange(listener) {
  listeners.push(listener);
}

/** Takes up the session in the browser's cookie, if there is one. */
export async function resumeSession() {
  try {
    session.options = await get("/login");
    session.problem = null;
    await begin(await get("/session"));
  } catch (error) {
    const problem = Problem.from(error);
    if (problem.status !== 401) {
      session.problem = problem;
      setTimeout(() => session.account || resumeSession(), RETRY_MS);
    }
    redraw();
  }
}

/**
 * @param {string} name
 * @param {string} password
 */
export async function logIn(name, password) {
  await begin(await send("POST", "/session", { name, password }));
}

export async function logOut() {
  await send("DELETE", "/session");
  end(false);
}

/** An administrator or a reload may have changed what the account may do. */
export async function refreshSession() {
  if (!session.account) return;
  /** @type {[Session, Agency[]]} */
  const [account, agencies] = await Promise.all([get("/session"), getAll("/agencies")]);
  if (session.account) adopt(account, agencies);
}

/** @param {Session} account */
async function begin(account) {
  adopt(account, await getAll("/agencies"));
  session.expired = false;
  session.problem = null;
  for (const listener of listeners) listener();
}

/**
 * @param {Session} account
 * @param {Agency[]} agencies
 */
function adopt(account, agencies) {
  session.account = account;
  session.agencies = agencies;
  useSession(account.csrfToken, () => end(true));
  redraw();
}

/** @param {boolean} expired */
function end(expired) {
  useSession("", () => {});
  session.account = null;
  session.expired = expired;
  for (const listener of listeners) listener();
  redraw();
}

/**
 * Whether to offer a control. The gateway decides by the same rule, and has the last word.
 *
 * @param {Role} needed
 * @param {string[]} [owners] the agencies of the thing to be changed
 */
export function may(needed, owners) {
  const { account, agencies } = session;
  if (!account || !includes(account.role, needed)) return false;
  if (!owners || account.agency === null) return true;
  if (owners.length === 0) return needed !== "administrator";
  return agencies.some((agency) => owners.includes(agency.name) && includes(agency.role, needed));
}

/**
 * @param {Role} role
 * @param {Role} needed
 */
function includes(role, needed) {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}
