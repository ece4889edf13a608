/** @import { Patch } from "../api/model.js" */
import { isListening } from "../desk/desk.js";
import { aliases, legName, userNamesLearned } from "../live/aliases.js";
import { connection } from "../live/connection.js";
import { room } from "../live/room.js";
import { may, session } from "../live/session.js";
import { selectField, textField } from "../ui/fields.js";
import { Filters } from "../ui/filters.js";
import { counted, number, whoName } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { guard, html, nothing, repeat } from "../ui/lit.js";
import { Health } from "./health.js";
import { inTrouble } from "./legs.js";
import { newPatch, newRegroup } from "./make.js";
import { patchView } from "./patch.js";

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** @type {Record<string, [label: string, shows: (patch: Patch) => boolean]>} */
const SHOW = {
  "": ["All patches", () => true],
  active: ["In a call", (patch) => patch.inCall || patch.talkers.length > 0],
  trouble: ["With a leg in trouble", (patch) => patch.legs.some(inTrouble)],
  listening: ["That I listen to", (patch) => isListening(patch.name)],
};

/** @param {URLSearchParams} params */
export function boardPage(params) {
  const filters = new Filters(params, () => {});
  const health = new Health();
  return {
    view: () => html`
      <div class="board">
        <div>${headView(filters)}${connection.state === "live" ? patchesView(filters) : notLiveView()}</div>
        ${connection.state === "live" ? health.view() : nothing}
      </div>`,
    close: () => health.close(),
  };
}

/** @param {Filters} filters */
function headView(filters) {
  const { q, show } = filters.values;
  return html`
    <header class="page-head">
      <h1>Patches</h1>
      ${filters.view(html`
        ${textField("Filter", "q", { type: "search", value: q, placeholder: "Patch, group or talker" })}
        ${selectField(
          "Show",
          "show",
          Object.entries(SHOW).map(([value, [label]]) => [value, label]),
          show,
        )}`)}
      ${
        may("dispatcher") && connection.state !== "lost"
          ? html`
            <div class="actions">
              <button class="primary" @click=${newPatch}>${icon("plus")}New patch</button>
              <button @click=${newRegroup}>${icon("plus")}New regroup</button>
            </div>`
          : nothing
      }
    </header>`;
}

function notLiveView() {
  const lost = "The state of the patches is unknown. The board comes back by itself when the gateway answers.";
  return html`<p class="empty">${connection.state === "lost" ? lost : "Connecting…"}</p>`;
}

/**
 * Always in order of name: a card that jumped when its patch grew busy would move under the pointer. Private
 * calls come and go, so they are last.
 *
 * @param {Filters} filters
 */
function patchesView(filters) {
  const terms = (filters.values.q ?? "").toLowerCase().split(/\s+/).filter(Boolean);
  const shows = SHOW[filters.values.show ?? ""]?.[1] ?? (() => true);
  const patches = [...room.patches.values()]
    .filter((patch) => shows(patch) && mentions(patch, terms))
    .sort((a, b) => Number(a.kind === "private-call") - Number(b.kind === "private-call") || byName(a.name, b.name));
  if (room.patches.size === 0) {
    return html`<p class="empty">There are no patches. ${may("dispatcher") ? "Choose New patch to join two groups." : ""}</p>`;
  }
  return html`
    ${filters.any ? html`<p class="filtered">Filtered: ${number(patches.length)} of ${counted(room.patches.size, "patch", "patches")}</p>` : nothing}
    <div class="patches">
      ${repeat(
        patches,
        (patch) => patch.name,
        (patch) =>
          guard([patch, isListening(patch.name), aliases, userNamesLearned, session.account], () => patchView(patch)),
      )}
    </div>`;
}

/**
 * @param {Patch} patch
 * @param {string[]} terms
 */
function mentions({ name, agencies, legs, talkers }, terms) {
  if (terms.length === 0) return true;
  const said = [
    name,
    ...agencies,
    ...legs.flatMap((leg) => [legName(leg), leg.address]),
    ...talkers.map(({ who }) => whoName(who)),
  ];
  const text = said.join("\n").toLowerCase();
  return terms.every((term) => text.includes(term));
}
