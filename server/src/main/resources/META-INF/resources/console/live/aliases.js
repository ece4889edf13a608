/** The roster's names for what legs lead to. */
/** @import { Group, Page, User } from "../api/model.js" */
import { get, getAll } from "../api/client.js";
import { redraw } from "../ui/screen.js";
import { partsOf, plainGroup, shortAddress } from "./addresses.js";

/** @type {Map<string, string>} Replaced whole, so that a view can tell that it has changed. */
export let aliases = new Map();
let fetching = false;
let again = false;

/** @type {Map<string, string | null>} Users are too many to fetch, so each is asked for when first shown. */
const users = new Map();
let lookUps = Promise.resolve();
/** Counts up, so that a view can tell that a user's name has come. */
export let userNamesLearned = 0;

export async function refreshAliases() {
  again = fetching;
  if (fetching) return;
  fetching = true;
  try {
    /** @type {Group[]} */
    const groups = await getAll("/roster/groups");
    aliases = new Map(groups.map((group) => [groupKey(group.system, group.group), group.alias]));
    redraw();
  } catch {
    // Addresses stand in for the names until the next try.
  }
  fetching = false;
  if (again) refreshAliases();
}

/**
 * @param {string} system
 * @param {string} group
 */
export function groupKey(system, group) {
  return `${system}\n${group}`;
}

/**
 * @param {string} system
 * @param {string} address
 */
export function aliasOf(system, address) {
  return aliases.get(groupKey(system, address)) || aliases.get(groupKey(system, plainGroup(address))) || null;
}

/**
 * Null until the roster has answered, and if it does not list them.
 *
 * @param {string} system
 * @param {string} address
 */
function userAlias(system, address) {
  const key = groupKey(system, address);
  if (!users.has(key)) {
    users.set(key, null);
    // One at a time, so that a group of hundreds does not hold up an acknowledgement.
    lookUps = lookUps.then(() => lookUp(system, address)).catch(() => {});
  }
  return users.get(key) ?? null;
}

/**
 * @param {string} system
 * @param {string} address
 */
async function lookUp(system, address) {
  /** @type {Page<User>} */
  const { items } = await get("/roster/users", { q: address });
  const user = items.find(({ ids }) => ids.some((id) => id.address === address));
  if (!user) return;
  users.set(groupKey(system, address), user.alias);
  userNamesLearned++;
  redraw();
}

/** For when the roster's users may have changed. */
export function forgetUserNames() {
  users.clear();
  userNamesLearned++;
}

/**
 * The group or the person at a leg's far end.
 *
 * @param {string} system
 * @param {string} address
 */
export function farEnd(system, address) {
  const { user } = partsOf(address);
  if (user) return userAlias(system, user) ?? shortAddress(user);
  const alias = aliasOf(system, address) ?? (address.startsWith("sip") ? userAlias(system, address) : null);
  // The system's name is shown beside it, and says as much as a domain would.
  return alias ?? shortAddress(address).replace(/@.*/, "");
}

/**
 * A leg in running text.
 *
 * @param {{ system: string, address: string | null }} leg
 */
export function legName({ system, address }) {
  if (system === "console") return address ? `${address}'s console` : "a console";
  if (!address || address === system) return system;
  return system === "patch" ? address : `${farEnd(system, address)} on ${system}`;
}

/**
 * Where somebody is talking from: the group, even if their leg is their own.
 *
 * @param {{ system: string, address: string | null }} leg
 */
export function origin({ system, address }) {
  if (system === "console") return "a console";
  return legName({ system, address: address && partsOf(address).group });
}
