/** Imports a list. Every change to the form previews it again, so what is imported is what was last shown. */
/** @import { Query } from "../api/client.js" */
/** @import { ImportChange, ImportResult, Progress } from "../api/model.js" */
/** @import { Choice } from "../ui/fields.js" */
import { get, queryString } from "../api/client.js";
import { forgetUserNames, refreshAliases } from "../live/aliases.js";
import { room, systemNames } from "../live/room.js";
import { agencyField } from "../ui/agency-field.js";
import { Fields, inputOf, selectField } from "../ui/fields.js";
import { capital, counted, dotted, kindName, number } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { problemView } from "../ui/notices.js";
import { Remote } from "../ui/remote.js";
import { redraw } from "../ui/screen.js";
import { table } from "../ui/table.js";
import { inFormsWords, optionsView, problemInFormsWords } from "./import-options.js";
import { upload } from "./upload.js";

export function importPage() {
  return new ImportPage();
}

class ImportPage {
  /** @type {Remote<{ octets: number, rows: number }>} */
  #limits = new Remote();
  /** @type {Remote<ImportResult>} */
  #outcome = new Remote();
  /** @type {File | null} */
  #file = null;
  /** @type {{ content: ArrayBuffer, options: Query } | null} */
  #previewed = null;
  /** @type {string[]} */
  #columns = [];
  /** @type {Progress | null} */
  #progress = null;
  #applying = false;

  constructor() {
    this.#limits.load(get("/roster/imports/limits"));
  }

  /** @param {Event} event */
  #changed(event) {
    const { files, form } = inputOf(event);
    if (files) this.#file = files[0] ?? null;
    if (form) this.#preview(new Fields(form));
  }

  /** @param {Fields} fields */
  async #preview(fields) {
    this.#previewed = null;
    const [file, options] = [this.#file, fields.all()];
    if (!file || !options.system) {
      this.#outcome = new Remote();
      redraw();
      return;
    }
    /** @type {{ content: ArrayBuffer, options: Query } | null} */
    let sent = null;
    const answer = this.#read(file).then((content) => {
      sent = { content, options };
      return this.#send(content, { ...options, dryRun: true });
    });
    if (!(await this.#outcome.load(answer))) return;
    this.#previewed = sent;
    this.#columns = this.#outcome.value?.columns ?? this.#columns;
  }

  /** @param {File} file */
  async #read(file) {
    const most = this.#limits.value?.octets ?? Infinity;
    if (file.size > most)
      throw new Error(`${file.name} has ${megabytes(file.size)}, and the limit is ${megabytes(most)}`);
    return file.arrayBuffer().catch(() => {
      throw new Error(`${file.name} has changed or gone since it was chosen. Choose it again.`);
    });
  }

  /**
   * @param {ArrayBuffer} content
   * @param {Query} options
   */
  #send(content, options) {
    this.#progress = null;
    return upload(content, options, (progress) => {
      this.#progress = progress;
      redraw();
    });
  }

  async #apply() {
    if (!this.#previewed || this.#applying) return;
    this.#applying = true;
    await this.#outcome.load(this.#send(this.#previewed.content, this.#previewed.options));
    this.#applying = false;
    forgetUserNames();
    refreshAliases();
  }

  view() {
    const limits = this.#limits.value;
    /** @type {Choice[]} */
    const systems = systemNames().map((name) => [name, `${name} (${kindName(room.systems.get(name)?.kind ?? "")})`]);
    // So that a file which has been corrected can be chosen again.
    const forget = (/** @type {Event} */ event) => {
      inputOf(event).value = "";
    };
    return html`
      <div class="import">
        <form class="panel" aria-label="Import" @change=${(/** @type {Event} */ event) => this.#changed(event)}>
          <fieldset ?disabled=${this.#applying}>
            ${selectField("System", "system", [["", "Choose…"], ...systems])}
            <label class="field"><span>File</span><input type="file" @click=${forget}></label>
            <small>
              CSV, RadioReference, trunk-recorder, sdrtrunk or DVM${limits ? `, up to ${megabytes(limits.octets)} and ${counted(limits.rows, "row")}` : ""}.
            </small>
            ${agencyField("administrator", "None: common to all")}
            ${optionsView(this.#columns)}
          </fieldset>
        </form>
        <section aria-label="Preview" tabindex="-1">${this.#outcomeView()}</section>
      </div>`;
  }

  #outcomeView() {
    const { busy, problem, value } = this.#outcome;
    if (busy) {
      const { stage, done, total } = this.#progress ?? { stage: "sending", done: 0, total: 0 };
      return html`
        <label class="field progress">
          <span>${capital(stage)}${total ? `: ${number(done)} of ${number(total)}` : "…"}</span>
          <progress max=${total || 1} value=${total ? done : nothing}></progress>
        </label>`;
    }
    if (problem) return problemView(problemInFormsWords(problem));
    if (value) return this.#resultView(value);
    return html`<p class="empty">Choose a system and a file. You will see what would change before anything does.</p>`;
  }

  /** @param {ImportResult} result */
  #resultView({ format, list, encoding, rows, added, changed, unchanged, notes, applied, changes }) {
    const total = added + changed;
    const counts = `${number(added)} ${applied ? "added" : "to add"}, ${number(changed)} ${applied ? "changed" : "to change"}, ${number(unchanged)} unchanged`;
    const listed = `#/roster${list === "talkgroups" ? "/talkgroups" : ""}${queryString({ system: this.#previewed?.options.system })}`;
    return html`
      <div class="panel verdict">
        <div role="status">
          <h2>${applied ? status("good", "tick", `Imported: ${counts}`) : `Preview: ${counts}`}</h2>
          <small>${dotted(this.#file?.name, `${counted(rows, "row")} of ${list}`, format, encoding)}</small>
          ${notes.map((note) => html`<p>${note === inFormsWords(note) ? note : status("warn", "warning", inFormsWords(note))}</p>`)}
        </div>
        ${applied ? html`<a class="button" href=${listed}>Show the ${list}</a>` : nothing}
        ${!applied && total ? html`<button class="primary" @click=${() => this.#apply()}>Import ${counted(total, "change")}</button>` : nothing}
      </div>
      ${
        changes.length
          ? table("Changes", changes, (change) => change, {
              Row: ({ row }) => row,
              Change: ({ change }) =>
                change === "add" ? status("good", "plus", "Add") : status("warn", "warning", "Change"),
              ID: ({ id }) => id,
              Alias: ({ alias }) => html`<b>${alias}</b>`,
              ...(changes.some(({ before, detail }) => before || detail) && { Before: beforeView }),
            })
          : nothing
      }
      ${total > changes.length ? html`<p class="empty">And ${number(total - changes.length)} more.</p>` : nothing}`;
  }
}

/** @param {ImportChange} change */
function beforeView({ before, detail }) {
  return html`${before}<small>${detail}</small>`;
}

/** @param {number} octets */
function megabytes(octets) {
  return `${number(octets / 2 ** 20)} MiB`;
}
