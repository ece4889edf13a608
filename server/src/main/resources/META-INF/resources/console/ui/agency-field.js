/** @import { Role } from "../api/model.js" */
import { may, session } from "../live/session.js";
import { selectField, tickField } from "./fields.js";
import { html, nothing } from "./lit.js";

/**
 * Which agencies a thing belongs to. A gateway without agencies asks nothing.
 *
 * @param {string[]} owners
 */
export function agenciesField(owners) {
  const names = [...new Set([...session.agencies.map((agency) => agency.name), ...owners])];
  if (names.length === 0) return nothing;
  return html`
    <fieldset>
      <legend>Agencies</legend>
      <div class="ticks">${names.map((name) => tickField(name, "agencies", owners.includes(name), name))}</div>
      <small>With none ticked, it ${session.account?.agency ? "belongs to your own" : "is common to all"}.</small>
    </fieldset>`;
}

/**
 * A table's column, left out if it would be empty.
 *
 * @param {{ agencies: string[] }[]} rows
 * @returns {Record<string, (row: { agencies: string[] }) => string>}
 */
export function agenciesColumn(rows) {
  return rows.some(({ agencies }) => agencies.length > 0) ? { Agencies: ({ agencies }) => agencies.join(", ") } : {};
}

/**
 * One of the agencies over which the account has a role.
 *
 * @param {Role} needed
 * @param {string} none what choosing none means
 * @param {string | null} [chosen]
 */
export function agencyField(needed, none, chosen) {
  const own = session.account?.agency;
  const names = session.agencies.map((agency) => agency.name).filter((name) => may(needed, [name]));
  if (names.length === 0 && !chosen) return nothing;
  return selectField("Agency", "agency", own ? names : [["", none], ...names], chosen ?? own);
}
