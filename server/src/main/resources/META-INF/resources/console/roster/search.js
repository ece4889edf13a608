/** What the roster's two lists share. */
/** @import { View } from "../ui/lit.js" */
import { path, send } from "../api/client.js";
import { forgetUserNames, refreshAliases } from "../live/aliases.js";
import { systemNames } from "../live/room.js";
import { may } from "../live/session.js";
import { confirmThen } from "../ui/dialog.js";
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
 * @param {"radios" | "talkgroups"} list.stored what an import calls them
 * @param {(refresh: () => void) => void} list.add
 * @param {(items: T[], refresh: () => void) => View} list.show
 */
export function searchPage(params, { resource, noun, stored, add, show }) {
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
            ? html`
              <div class="actions">
                ${clearButton(filters, stored, refresh)}
                <button class="primary" @click=${() => add(refresh)}>${icon("plus")}New ${noun}</button>
              </div>`
            : nothing
        }
      </div>
      ${listing.view(
        filters.any ? `No ${noun} matches.` : `There is no ${noun} yet. An administrator can import a list.`,
        (items) => show(items, refresh),
      )}`,
  };
}

/**
 * The way back from a wrong import. It is not offered during a search, when it would seem to mean only what is shown.
 *
 * @param {Filters} filters
 * @param {string} stored
 * @param {() => void} done
 */
function clearButton({ values: { q, system } }, stored, done) {
  if (q || !system) return nothing;
  const consequence = "All that you administer go, however they were added. Those in the configuration file stay.";
  const clear = () =>
    confirmThen(`Delete all ${stored} on ${system}?`, consequence, "Delete all", async () => {
      await send("DELETE", path`/roster/systems/${system}/${stored}`);
      forgetUserNames();
      refreshAliases();
      done();
    });
  return html`<button @click=${clear}>Delete all on ${system}</button>`;
}
