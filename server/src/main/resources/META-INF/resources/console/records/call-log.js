/** @import { Over } from "../api/model.js" */
/** @import { Choice } from "../ui/fields.js" */
import { url } from "../api/client.js";
import { patchNames, room, systemNames } from "../live/room.js";
import { selectField, textField, tickField } from "../ui/fields.js";
import { Filters } from "../ui/filters.js";
import { icon } from "../ui/icons.js";
import { html } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";
import { OUTCOMES, oversTable } from "./overs.js";
import { Player } from "./player.js";

const CATCH_UP_MS = 1500;

/** @param {URLSearchParams} params */
export function callLogPage(params) {
  const filters = new Filters(params, () => overs.search(query()));
  const query = () => ({ ...filters.values, from: instant(filters.values.from), to: instant(filters.values.to) });
  /** @type {Listing<Over>} */
  const overs = new Listing("/records/overs", query());
  const player = new Player();

  let shown = room.oversRecorded;
  const timer = setInterval(() => {
    // Rows stay still while the user is among them.
    const inUse = document.querySelector("main .table:is(:hover, :focus-within)");
    if (shown === room.oversRecorded || inUse || !overs.onFirstPage || overs.page.busy) return;
    refresh();
  }, CATCH_UP_MS);
  const refresh = () => {
    shown = room.oversRecorded;
    overs.refresh();
  };

  return {
    view: () => html`
      <div class="toolbar">
        ${filters.view(fieldsView(filters))}
        <div class="actions">
          <button @click=${refresh}>Refresh</button>
          <a class="button" href=${url("/records/overs.csv", query())} download>${icon("download")}Export CSV</a>
        </div>
      </div>
      ${overs.view(filters.any ? "No over matches." : "Nobody has talked yet.", (items) => oversTable(items, player, true))}
      ${player.view()}`,
    close: () => clearInterval(timer),
  };
}

/** @param {Filters} filters */
function fieldsView({ values }) {
  /** @type {Choice[]} */
  const outcomes = Object.entries(OUTCOMES).map(([value, [, , label]]) => [value, label]);
  return html`
    ${textField("Search", "q", { type: "search", value: values.q, placeholder: "Name, ID or patch" })}
    ${selectField("Patch", "patch", [["", "Any"], ...patchNames()], values.patch)}
    ${selectField("System", "system", [["", "Any"], ...systemNames()], values.system)}
    ${selectField("Outcome", "outcome", [["", "Any"], ...outcomes], values.outcome)}
    ${textField("From", "from", { type: "datetime-local", value: values.from })}
    ${textField("Until", "to", { type: "datetime-local", value: values.to })}
    ${tickField("Emergencies only", "emergency", Boolean(values.emergency))}`;
}

/**
 * What cannot be read goes as it is, for the gateway to refuse.
 *
 * @param {string | undefined} localTime
 */
function instant(localTime) {
  return localTime && (new Date(localTime).toJSON() ?? localTime);
}
