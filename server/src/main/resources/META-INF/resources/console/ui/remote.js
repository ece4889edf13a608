/** Data that a page fetches. */
/** @import { Query } from "../api/client.js" */
/** @import { Page } from "../api/model.js" */
/** @import { View } from "./lit.js" */
import { get, Problem } from "../api/client.js";
import { html, nothing } from "./lit.js";
import { problemView } from "./notices.js";
import { redraw } from "./screen.js";

/** @template T */
export class Remote {
  /** @type {T | null} */
  value = null;
  /** @type {Problem | null} */
  problem = null;
  busy = false;
  #asked = 0;

  /**
   * Only the latest request counts, in whatever order the answers come. Gives whether this one did.
   *
   * @param {Promise<T>} answer
   */
  async load(answer) {
    const mine = ++this.#asked;
    this.busy = true;
    redraw();
    const [outcome] = await Promise.allSettled([answer]);
    if (mine !== this.#asked) return false;
    this.value = outcome.status === "fulfilled" ? outcome.value : null;
    this.problem = outcome.status === "rejected" ? Problem.from(outcome.reason) : null;
    this.busy = false;
    redraw();
    return true;
  }

  /** @param {(value: T) => View} show */
  view(show) {
    if (this.problem) return problemView(this.problem);
    return this.value === null ? html`<p class="empty">Loading…</p>` : show(this.value);
  }
}

/**
 * A list, a page at a time.
 *
 * @template T
 */
export class Listing {
  /** @type {Remote<Page<T>>} */
  page = new Remote();
  /** @type {string[]} The cursor of each page after the first, up to the one shown. */
  #trail = [];
  #resource;
  #query;
  #limit;

  /**
   * @param {string} resource
   * @param {Query} [query]
   * @param {number} [limit]
   */
  constructor(resource, query = {}, limit = 50) {
    this.#resource = resource;
    this.#query = query;
    this.#limit = limit;
    this.refresh();
  }

  get onFirstPage() {
    return this.#trail.length === 0;
  }

  /** @param {Query} query */
  search(query) {
    this.#query = query;
    this.#trail = [];
    this.refresh();
  }

  refresh() {
    return this.page.load(get(this.#resource, { ...this.#query, limit: this.#limit, after: this.#trail.at(-1) }));
  }

  /** @param {string[]} trail */
  #turnTo(trail) {
    if (this.page.busy) return;
    this.#trail = trail;
    this.refresh().then(() => document.querySelector("main table")?.scrollIntoView({ block: "start" }));
  }

  /**
   * @param {string} whenEmpty
   * @param {(items: T[]) => View} show
   */
  view(whenEmpty, show) {
    return this.page.view(
      ({ items, next }) => html`
        ${items.length ? show(items) : html`<p class="empty">${whenEmpty}</p>`}
        ${next || !this.onFirstPage ? this.#pager(next) : nothing}`,
    );
  }

  /** @param {string | null} next */
  #pager(next) {
    return html`
      <nav class="pager" aria-label="Pages">
        <button aria-disabled=${this.onFirstPage}
            @click=${() => this.onFirstPage || this.#turnTo(this.#trail.slice(0, -1))}>Previous page</button>
        <span>Page ${this.#trail.length + 1}</span>
        <button aria-disabled=${!next} @click=${() => next && this.#turnTo([...this.#trail, next])}>Next page</button>
      </nav>`;
  }
}
