/** @import { Account, Role } from "../api/model.js" */
/** @import { Fields } from "../ui/fields.js" */
import { path, send } from "../api/client.js";
import { ROLES, refreshSession } from "../live/session.js";
import { agencyField } from "../ui/agency-field.js";
import { confirmThen, openDialog } from "../ui/dialog.js";
import { selectField, textField, tickField } from "../ui/fields.js";
import { capital } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { Listing } from "../ui/remote.js";
import { rowButton, table } from "../ui/table.js";

export function accountsPage() {
  /** @type {Listing<Account>} */
  const accounts = new Listing("/accounts");
  const refresh = () => accounts.refresh();
  return {
    view: () => html`
      <div class="toolbar">
        <p class="muted">A viewer watches and listens. A dispatcher also patches, talks and acknowledges. An administrator also keeps the roster and these pages.</p>
        <div class="actions"><button class="primary" @click=${() => edit(null, refresh)}>${icon("plus")}New account</button></div>
      </div>
      ${accounts.view("There is no local account.", (items) =>
        table("Accounts", items, ({ name }) => name, {
          Name: ({ name }) => html`<b>${name}</b>`,
          Role: ({ role }) => capital(role),
          Agency: ({ agency }) => agency ?? "All",
          "Hears losing audio": ({ hearsLosingAudio }) => (hearsLosingAudio ? "Yes" : "No"),
          Change: (account) => html`
            ${rowButton("Edit", account.name, () => edit(account, refresh))}
            ${rowButton("Delete", account.name, () => remove(account, refresh))}`,
        }),
      )}`,
  };
}

/**
 * @param {Role} role
 * @param {string | null} [agency]
 */
export function rightsFields(role, agency) {
  return html`
    <div class="columns">
      ${selectField(
        "Role",
        "role",
        ROLES.map((name) => [name, capital(name)]),
        role,
      )}
      ${agencyField("administrator", "All", agency)}
    </div>`;
}

/**
 * @param {Account | null} account
 * @param {() => void} done
 */
function edit(account, done) {
  /** @param {Fields} fields */
  const run = async (fields) => {
    const body = {
      name: account?.name ?? fields.text("name"),
      password: fields.exact("password") || null,
      role: fields.text("role"),
      agency: fields.optional("agency"),
      hearsLosingAudio: fields.ticked("hearsLosingAudio"),
    };
    await (account ? send("PUT", path`/accounts/${account.name}`, body) : send("POST", "/accounts", body));
    notify(`${body.name} has been saved`);
    done();
    await refreshSession();
  };
  const hint = account ? "Leave it empty to keep the present one" : undefined;
  openDialog({
    title: account ? `Edit ${account.name}` : "New account",
    body: () => html`
      ${account ? nothing : textField("Name", "name", { required: true })}
      ${textField("Password", "password", { type: "password", autocomplete: "new-password", required: !account, hint })}
      ${rightsFields(account?.role ?? "dispatcher", account?.agency)}
      ${tickField("Hears losing audio", "hearsLosingAudio", account?.hearsLosingAudio ?? false)}`,
    action: { label: "Save", run },
  });
}

/**
 * @param {Account} account
 * @param {() => void} done
 */
function remove({ name }, done) {
  confirmThen(`Delete ${name}?`, "Anyone who is using the account is logged out.", "Delete", () =>
    send("DELETE", path`/accounts/${name}`).then(done),
  );
}
