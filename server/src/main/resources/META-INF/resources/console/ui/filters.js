/** @import { View } from "./lit.js" */
import { queryString } from "../api/client.js";
import { Fields } from "./fields.js";
import { html } from "./lit.js";
import { redraw } from "./screen.js";

const TYPING_PAUSE_MS = 250;

/** A page's search form. Its values are kept in the address, so a search can be bookmarked or sent on. */
export class Filters {
  #onChange;
  #timer = 0;

  /**
   * @param {URLSearchParams} params
   * @param {() => void} onChange
   */
  constructor(params, onChange) {
    /** @type {Record<string, string | undefined>} */
    this.values = Object.fromEntries(params);
    this.#onChange = onChange;
  }

  /** @param {Event} event */
  #changed(event) {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#apply(form), event.type === "submit" ? 0 : TYPING_PAUSE_MS);
  }

  /** @param {HTMLFormElement} form */
  #apply(form) {
    if (!form.isConnected) return;
    this.values = new Fields(form).all();
    history.replaceState(null, "", `${location.hash.split("?")[0] || "#/"}${queryString(this.values)}`);
    this.#onChange();
    redraw();
  }

  get any() {
    return Object.values(this.values).some(Boolean);
  }

  /** @param {View} fields */
  view(fields) {
    const changed = (/** @type {Event} */ event) => this.#changed(event);
    return html`<form class="filters" role="search" @input=${changed} @submit=${changed}>${fields}<button hidden></button></form>`;
  }
}
