/** @import { Measure } from "../api/model.js" */
import { get } from "../api/client.js";
import { gatewayNow } from "../live/clock.js";
import { patchNames } from "../live/room.js";
import { selectField } from "../ui/fields.js";
import { Filters } from "../ui/filters.js";
import { counted, dotted, number } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { guard, html, nothing } from "../ui/lit.js";
import { Remote } from "../ui/remote.js";
import { plot } from "./plot.js";

const REFRESH_MS = 10_000;
/** @type {[minutes: string, label: string][]} */
const PERIODS = [
  ["15", "Last 15 minutes"],
  ["60", "Last hour"],
  ["1440", "Last 24 hours"],
  ["10080", "Last 7 days"],
  ["43200", "Last 30 days"],
];
const USUAL_MINUTES = 60;

/** @param {URLSearchParams} params */
export function qualityPage(params) {
  /** @type {Remote<{ measures: Measure[] }>} */
  const quality = new Remote();
  const minutes = () => Number(PERIODS.find(([value]) => value === filters.values.minutes)?.[0] ?? USUAL_MINUTES);
  const refresh = () => {
    const from = new Date(gatewayNow() - minutes() * 60_000).toISOString();
    quality.load(get("/records/quality", { from, patch: filters.values.patch }));
  };
  const filters = new Filters(params, refresh);
  refresh();
  const timer = setInterval(() => quality.busy || minutes() > USUAL_MINUTES || refresh(), REFRESH_MS);
  return {
    view: () => html`
      <header class="page-head">
        <h1>Quality</h1>
        ${filters.view(html`
          ${selectField("Period", "minutes", PERIODS, `${minutes()}`)}
          ${selectField("Patch", "patch", [["", "All"], ...patchNames()], filters.values.patch)}`)}
        <small class="actions">● An over &emsp; ✕ Over the limit &emsp; ▲ An emergency</small>
      </header>
      ${quality.view(({ measures }) => html`<div class="plots">${guard([measures], () => measures.map(measureView))}</div>`)}`,
    close: () => clearInterval(timer),
  };
}

/** @param {Measure} measure */
function measureView(measure) {
  const { title, unit, limit, percentile, clause, count, atPercentile, withinLimit } = measure;
  const measured = count > 0 && atPercentile !== null;
  // By the share and not the percentile, since only the gateway knows whether the limit itself is allowed.
  const verdict =
    (withinLimit ?? 0) >= percentile / 100
      ? status("good", "tick", "Within the limit")
      : status("bad", "cross", "Over the limit");
  // Rounded down, so that one failure in thousands is not shown as 100%.
  const share = withinLimit === null ? "" : `${Math.floor(withinLimit * 1000) / 10}% within the limit`;
  return html`
    <section class="panel measure" aria-label=${title}>
      <header>
        <h2>${title}</h2>
        ${measured ? verdict : nothing}
      </header>
      <p>
        ${measured ? html`<strong>${number(atPercentile)} ${unit}</strong> or less for ${percentile}% of overs.` : nothing}
        The limit is ${number(limit)} ${unit}.
      </p>
      ${measured ? plot(measure) : html`<p class="empty">Nothing was measured in this period.</p>`}
      <small>${dotted(counted(count, "over"), measured && share, `TS 22.179 clause ${clause}`)}</small>
    </section>`;
}
