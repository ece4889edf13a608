/** What the user may say of a file that does not show it for itself. */
import { Problem } from "../api/client.js";
import { selectField, textField } from "../ui/fields.js";
import { html } from "../ui/lit.js";

const AUTOMATIC = "Automatic";

/** The gateway's advice names the command line's options. These are their fields. */
const LABELS = {
  "--list": "List of",
  "--base": "Number base",
  "--id-column": "ID column",
  "--alias-column": "Alias column",
  "--alias-list": "Alias list",
  "--encoding": "Encoding",
  "--offset": "Offset",
};

/** @param {string[]} columns the file's headers, once they are known */
export function optionsView(columns) {
  const column = { placeholder: AUTOMATIC, suggestions: "import-columns" };
  return html`
    <div class="pair">
      ${selectField(LABELS["--list"], "list", Object.entries({ "": AUTOMATIC, talkgroups: "Talkgroups", radios: "Radios" }))}
      ${selectField(LABELS["--base"], "base", Object.entries({ "": AUTOMATIC, decimal: "Decimal", hex: "Hex" }))}
      ${textField(LABELS["--id-column"], "idColumn", column)}
      ${textField(LABELS["--alias-column"], "aliasColumn", column)}
    </div>
    <datalist id="import-columns">${columns.map((name) => html`<option value=${name}></option>`)}</datalist>
    <small>Name a column by its header, or by its number from 1.</small>
    <details>
      <summary>More options</summary>
      ${textField(LABELS["--encoding"], "encoding", { placeholder: AUTOMATIC, hint: "Such as windows-1250" })}
      ${textField(LABELS["--alias-list"], "aliasList", { hint: "One list of an sdrtrunk playlist" })}
      ${textField(LABELS["--offset"], "offset", { hint: "A number that the file has added to every ID" })}
    </details>`;
}

/** @param {string} advice */
export function inFormsWords(advice) {
  return Object.entries(LABELS).reduce(
    (text, [option, label]) => text.replaceAll(option, `“${label}”`),
    advice.replace(/give (--base|--list) /, "set $1 to ").replace("with --base decimal or --base hex", "under --base"),
  );
}

/** @param {Problem} problem */
export function problemInFormsWords({ message, errors }) {
  return new Problem({
    detail: inFormsWords(message),
    errors: errors.map((error) => ({ ...error, fix: error.fix && inFormsWords(error.fix) })),
  });
}
