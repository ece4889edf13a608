/** What the roster's two lists share. */
/** @import { View } from "../ui/lit.js" */
import { systemNames } from "../live/room.js";
import { may } from "../live/session.js";
import { selectField, textField } from "../ui/fields.js";
import { Filters } from "../ui/filters.js";
import { icon } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";

/**
 * @template T
 * @param {URLSearchParams} params
 * @param {object} list
 * @param {string} list.resource
 * @param {string} list.noun
 * @param {(refresh: () => void) => void} list.add
 * @param {(items: T[], refresh: () => void) => View} list.show
 */
export function searchPage(params, { resource, noun, add, show }) {
  const filters = new Filters(params, () => listing.search(filters.values));
  /** @type {Listing<T>} */
  const listing = new Listing(resource, filters.values);
  const refresh = () => listing.refresh();
  return {
    view: () => html`
      <div class="toolbar">
        ${filters.view(html`
          ${textField("Search", "q", { type: "search", value: filters.values.q, placeholder: "Alias or ID" })}
          ${selectField("System", "system", [["", "Any"], ...systemNames()], filters.values.system)}`)}
        ${
          may("administrator")
            ? html`<div class="actions"><button class="primary" @click=${() => add(refresh)}>${icon("plus")}New ${noun}</button></div>`
            : nothing
        }
      </div>
      ${listing.view(
        filters.any ? `No ${noun} matches.` : `There is no ${noun} yet. An administrator can import a list.`,
        (items) => show(items, refresh),
      )}`,
  };
}
