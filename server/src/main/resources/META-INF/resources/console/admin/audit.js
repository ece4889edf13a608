/** @import { AuditEntry } from "../api/model.js" */
import { textField } from "../ui/fields.js";
import { Filters } from "../ui/filters.js";
import { dateTime } from "../ui/format.js";
import { html } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";
import { table } from "../ui/table.js";

/** @param {URLSearchParams} params */
export function auditPage(params) {
  const filters = new Filters(params, () => entries.search(filters.values));
  /** @type {Listing<AuditEntry>} */
  const entries = new Listing("/audit", filters.values);
  return {
    view: () => html`
      <div class="toolbar">
        ${filters.view(textField("Search", "q", { type: "search", value: filters.values.q, placeholder: "Account, action or subject" }))}
      </div>
      ${entries.view("No entry matches.", (items) =>
        table("Audit trail", items, ({ id }) => id, {
          Time: ({ time }) => html`<span class="figure">${dateTime(time)}</span>`,
          Account: ({ account }) => html`<b>${account}</b>`,
          Action: ({ action }) => action,
          Subject: ({ subject }) => subject,
          Detail: ({ detail }) => detail,
        }),
      )}`,
  };
}
