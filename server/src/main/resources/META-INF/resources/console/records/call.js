/** One call: its overs, its signalling and its capture. */
/** @import { Call, Ladder, Over } from "../api/model.js" */
import { get, getAll, path, url } from "../api/client.js";
import { may } from "../live/session.js";
import { clockTime, dateTime, dotted, whoName } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { Remote } from "../ui/remote.js";
import { LadderDiagram } from "./ladder.js";
import { oversTable } from "./overs.js";
import { Player } from "./player.js";

/** @param {URLSearchParams} params */
export function callPage(params) {
  const id = params.get("id") ?? "";
  /** @type {Remote<Call>} */
  const call = new Remote();
  /** @type {Remote<Over[]>} */
  const overs = new Remote();
  /** @type {Remote<Ladder>} */
  const ladder = new Remote();
  const player = new Player();
  const diagram = new LadderDiagram();
  const refresh = () => {
    call.load(get(path`/records/calls/${id}`));
    overs.load(getAll("/records/overs", { call: id }));
    ladder.load(get(path`/records/calls/${id}/ladder`));
  };
  refresh();

  /** @param {Call} call */
  const callView = ({ patch, began, ended, who, ending, agencies }) => html`
    <header class="page-head">
      <h1>Call on ${patch}</h1>
      <p>${dotted(dateTime(began), who?.id && `begun by ${whoName(who)}`, ended ? `ended ${clockTime(ended)}` : "under way", ending)}</p>
      <div class="actions">
        ${ended ? nothing : html`<button @click=${refresh}>Refresh</button>`}
        ${ladder.value && may("dispatcher", agencies) ? html`<a class="button" href=${url(path`/records/calls/${id}/pcap`)} download>${icon("download")}Download pcap</a>` : nothing}
      </div>
    </header>
    ${overs.view((items) => (items.length ? oversTable(items.toReversed(), player, false) : html`<p class="empty">No over has ended.</p>`))}
    <h2>Ladder diagram</h2>
    ${ladder.view((steps) => diagram.view(steps))} ${player.view()}`;
  return { view: () => call.view(callView) };
}
