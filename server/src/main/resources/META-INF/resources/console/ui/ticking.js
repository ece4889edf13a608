/** Times that tick by themselves, so that a second's passing redraws nothing else. */
import { gatewayNow } from "../live/clock.js";
import { clockTime, elapsed } from "./format.js";
import { html } from "./lit.js";

/** @type {Set<TickingTime>} */
const shown = new Set();

class TickingTime extends HTMLElement {
  static observedAttributes = ["since"];

  connectedCallback() {
    shown.add(this);
    this.tick();
  }

  disconnectedCallback() {
    shown.delete(this);
  }

  attributeChangedCallback() {
    this.tick();
  }

  tick() {
    const since = this.getAttribute("since");
    const text = since ? elapsed(gatewayNow() - Date.parse(since)) : clockTime(gatewayNow());
    if (text !== this.textContent) this.textContent = text;
  }
}

customElements.define("ticking-time", TickingTime);
setInterval(() => {
  for (const time of shown) time.tick();
}, 250);

/** @param {string} time */
export function age(time) {
  return html`<ticking-time since=${time}></ticking-time>`;
}

export function clock() {
  return html`<ticking-time></ticking-time>`;
}
