/** @import { Mistake, Page } from "./model.js" */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */
/** @typedef {{ status?: number, title?: string, detail?: string, errors?: Mistake[] }} ProblemBody */

const ANSWER_WITHIN_MS = 30_000;
const LARGEST_PAGE = 1000;

let csrfToken = "";
let onLoggedOut = () => {};

/** What went wrong, in the gateway's own words where it gave any. Status 0 is no answer. */
export class Problem extends Error {
  /** @param {ProblemBody} body */
  constructor(body) {
    super(body.detail || body.title || "The gateway refused, and gave no reason");
    this.status = body.status ?? 0;
    this.errors = body.errors ?? [];
  }

  /** @param {unknown} error */
  static from(error) {
    return error instanceof Problem
      ? error
      : new Problem({ detail: error instanceof Error ? error.message : `${error}` });
  }
}

/**
 * @param {string} token
 * @param {() => void} loggedOut called when the gateway no longer knows the session
 */
export function useSession(token, loggedOut) {
  csrfToken = token;
  onLoggedOut = loggedOut;
}

/**
 * Tags a template, encoding each name in it.
 *
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} names
 */
export function path(parts, ...names) {
  return String.raw(parts, ...names.map(encodeURIComponent));
}

/**
 * With its question mark, and without empty values.
 *
 * @param {Query} query
 */
export function queryString(query) {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "" && value !== false);
  return given.length ? `?${new URLSearchParams(given.map(([key, value]) => [key, `${value}`]))}` : "";
}

/**
 * @param {string} resource
 * @param {Query} [query]
 */
export function url(resource, query = {}) {
  return `/api/v1${resource}${queryString(query)}`;
}

/**
 * Resolves only with a success.
 *
 * @param {string} address
 * @param {RequestInit & { headers?: Record<string, string> }} [init]
 */
export async function request(address, init = {}) {
  const response = await fetch(address, {
    cache: "no-store",
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    ...init,
    headers: { ...init.headers, "X-CSRF-Token": csrfToken },
  }).catch(() => {
    const doubt = init.method ? " Check whether the change was made before you try again." : "";
    throw new Problem({ detail: `The gateway did not answer.${doubt}` });
  });
  if (response.ok) return response;
  if (response.status === 401) onLoggedOut();
  const body = await response.json().catch(() => ({ detail: `The gateway answered with status ${response.status}` }));
  throw new Problem({ ...body, status: response.status });
}

/**
 * @template T
 * @param {string} resource
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export async function get(resource, query) {
  return (await request(url(resource, query))).json();
}

/**
 * Every page of a list.
 *
 * @template T
 * @param {string} resource
 * @param {Query} [query]
 * @returns {Promise<T[]>}
 */
export async function getAll(resource, query) {
  const items = [];
  /** @type {string | null} */
  let after = null;
  do {
    /** @type {Page<T>} */
    const page = await get(resource, { ...query, limit: LARGEST_PAGE, after });
    items.push(...page.items);
    after = page.next;
  } while (after);
  return items;
}

/**
 * @template [T=void]
 * @param {"POST" | "PUT" | "DELETE"} method
 * @param {string} resource
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function send(method, resource, body) {
  const content = body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const text = await (await request(url(resource), { method, ...content })).text();
  return text ? JSON.parse(text) : /** @type {T} */ (undefined);
}
