/** The board's side: alarms, systems and recent faults. */
/** @import { Alarm, Fault, System } from "../api/model.js" */
import { getAll, path, send } from "../api/client.js";
import { farEnd } from "../live/aliases.js";
import { room } from "../live/room.js";
import { may } from "../live/session.js";
import { confirmThen } from "../ui/dialog.js";
import { capital, clockTime, counted, dotted, kindName } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing, repeat } from "../ui/lit.js";
import { Remote } from "../ui/remote.js";
import { rowButton } from "../ui/table.js";
import { age } from "../ui/ticking.js";

const FAULTS_EVERY_MS = 5000;
const MOST_FAULTS = 8;
const MOST_GROUPS = 5;

export class Health {
  /** @type {Remote<Fault[]>} */
  #faults = new Remote();
  #timer = window.setInterval(() => this.#poll(), FAULTS_EVERY_MS);

  constructor() {
    this.#poll();
  }

  #poll() {
    if (!this.#faults.busy) this.#faults.load(getAll("/faults"));
  }

  close() {
    clearInterval(this.#timer);
  }

  view() {
    const systems = [...room.systems.values()].sort(
      (a, b) => Number(a.up) - Number(b.up) || a.name.localeCompare(b.name),
    );
    return html`
      <aside class="health" aria-label="Health">
        <section class="panel" aria-label="Systems">
          <h2>Systems <small>${systems.filter(({ up }) => up).length} of ${systems.length} up</small></h2>
          <ul>${systems.map(systemView)}</ul>
        </section>
        <section class="panel" aria-label="Alarms" tabindex="-1"><h2>Alarms</h2>${alarmsView()}</section>
        <section class="panel" aria-label="Recent faults"><h2>Recent faults</h2>${this.#faults.view(faultsView)}</section>
      </aside>`;
  }
}

/** @param {System} system */
function systemView({ name, kind, up, detail, since, groups }) {
  const failed = up ? groups.filter((group) => !group.up) : [];
  const state = !up
    ? status("bad", "cross", "Down")
    : failed.length
      ? status("warn", "warning", "Partly up")
      : status("good", "tick", "Up");
  return html`
    <li class="system">
      <span><b>${name}</b> <small>${kindName(kind)}</small></span>
      ${state}
      ${up ? nothing : html`<span class="reason">${capital(detail ?? "")} ${since ? html`<small class="figure">for ${age(since)}</small>` : nothing}</span>`}
      ${failed.slice(0, MOST_GROUPS).map(
        (group) => html`
          <span class="reason">${farEnd(name, group.address)}: ${group.detail ?? "down"}</span>`,
      )}
      ${failed.length > MOST_GROUPS ? html`<span class="reason">and ${failed.length - MOST_GROUPS} more</span>` : nothing}
    </li>`;
}

function alarmsView() {
  const alarms = [...room.alarms.values()];
  return html`
    <ul aria-live="polite">
      ${repeat(alarms, ({ key }) => key, alarmView)}
    </ul>
    ${alarms.length ? nothing : status("quiet", "tick", "None")}`;
}

/** @param {Alarm} alarm */
function alarmView(alarm) {
  return html`<li>${status("warn", "warning", alarm.text)}<small>Since ${clockTime(alarm.since)}</small>${discardButton(alarm)}</li>`;
}

/**
 * A stored patch or regroup that no longer fits the configuration has no card, only an alarm.
 *
 * @param {Alarm} alarm
 */
function discardButton({ key, agencies }) {
  const [, kind, name] = /^stored-(patch|regroup)\/(.+)$/.exec(key) ?? [];
  if (!name || !may("dispatcher", agencies)) return nothing;
  return rowButton("Delete", name, () =>
    confirmThen(`Delete ${name}?`, "It is out of service, and will not come back.", "Delete", () =>
      send("DELETE", kind === "patch" ? path`/patches/${name}` : path`/regroups/${name}`),
    ),
  );
}

/** @param {Fault[]} faults */
function faultsView(faults) {
  if (faults.length === 0) return status("quiet", "tick", "None");
  const newest = faults.toSorted((a, b) => Date.parse(b.last) - Date.parse(a.last)).slice(0, MOST_FAULTS);
  return html`
    <ul>
      ${newest.map(
        ({ text, detail, count, last }) => html`
          <li>
            <span>${capital(text)}</span>
            <small>${detail}</small>
            <small>${dotted(clockTime(last), count > 1 && counted(count, "time"))}</small>
          </li>`,
      )}
    </ul>`;
}
