/** Labelled controls. Each is given only its first value, so a redraw never undoes typing. */
import { html, nothing, repeat } from "./lit.js";

/** @typedef {string | [value: string, label: string]} Choice */

/** What a form holds. */
export class Fields {
  #data;

  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.#data = new FormData(form);
  }

  /** @param {Event} event from a form, or from one of its controls */
  static of(event) {
    return new Fields(/** @type {HTMLFormElement} */ (/** @type {Element} */ (event.target).closest("form")));
  }

  /** @param {string} name */
  exact(name) {
    return `${this.#data.get(name) ?? ""}`;
  }

  /** @param {string} name */
  text(name) {
    return this.exact(name).trim();
  }

  /** @param {string} name */
  optional(name) {
    return this.text(name) || null;
  }

  /** @param {string} name */
  ticked(name) {
    return this.#data.has(name);
  }

  /** @param {string} name */
  list(name) {
    return this.#data.getAll(name).map((value) => `${value}`.trim());
  }

  all() {
    return Object.fromEntries([...this.#data.keys()].map((name) => [name, this.text(name)]));
  }
}

/** @param {Event} event */
export function inputOf(event) {
  return /** @type {HTMLInputElement} */ (event.target);
}

let ids = 0;
/** @type {Map<string, string>} */
const hintIds = new Map();

/** @param {string} hint */
function hintId(hint) {
  if (!hintIds.has(hint)) hintIds.set(hint, `hint-${ids++}`);
  return hintIds.get(hint);
}

/**
 * @param {string} label
 * @param {string} name
 * @param {{ value?: string | number | null, type?: string, required?: boolean, hint?: string, placeholder?: string,
 *   autocomplete?: string, min?: number, max?: number, suggestions?: string }} [options]
 */
export function textField(label, name, options = {}) {
  const { value, type, required, hint, placeholder, autocomplete, min, max, suggestions } = options;
  return html`
    <div class="field">
      <label><span>${label}</span>
        <input name=${name} type=${type ?? "text"} value=${value ?? ""} ?required=${required} spellcheck="false"
            placeholder=${placeholder ?? nothing} autocomplete=${autocomplete ?? "off"} min=${min ?? nothing}
            max=${max ?? nothing} list=${suggestions ?? nothing} aria-describedby=${hint ? hintId(hint) : nothing}>
      </label>
      ${hint ? html`<small id=${hintId(hint)}>${hint}</small>` : nothing}
    </div>`;
}

/**
 * @param {string} label
 * @param {string} name
 * @param {Choice[]} choices
 * @param {string | null} [chosen] offered even if it is not among the choices, as a patch that has since gone
 */
export function selectField(label, name, choices, chosen) {
  const pairs = choices.map((choice) => (typeof choice === "string" ? [choice, choice] : choice));
  if (chosen && !pairs.some(([value]) => value === chosen)) pairs.push([chosen, chosen]);
  return html`
    <label class="field"><span>${label}</span>
      <select name=${name} aria-label=${label}>
        ${repeat(
          pairs,
          ([value]) => value,
          ([value, text]) => html`<option value=${value} ?selected=${value === chosen}>${text}</option>`,
        )}
      </select>
    </label>`;
}

/**
 * @param {string} label
 * @param {string} name
 * @param {boolean} ticked
 * @param {string} [value]
 */
export function tickField(label, name, ticked, value = "true") {
  return html`<label class="tick"><input type="checkbox" name=${name} value=${value} ?checked=${ticked}>${label}</label>`;
}
