/** @import { Token } from "../api/model.js" */
/** @import { Fields } from "../ui/fields.js" */
import { path, send } from "../api/client.js";
import { gatewayNow } from "../live/clock.js";
import { confirmThen, openDialog } from "../ui/dialog.js";
import { inputOf, textField } from "../ui/fields.js";
import { capital, dateTime } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";
import { rowButton, table } from "../ui/table.js";
import { rightsFields } from "./accounts.js";

export function tokensPage() {
  /** @type {Listing<Token>} */
  const tokens = new Listing("/tokens");
  const refresh = () => tokens.refresh();
  return {
    view: () => html`
      <div class="toolbar">
        <p class="muted">A token lets a program use <a href="/api/v1/openapi" download>the API</a>.</p>
        <div class="actions"><button class="primary" @click=${() => make(refresh)}>${icon("plus")}New token</button></div>
      </div>
      ${tokens.view("There is no token.", (items) =>
        table("Tokens", items, ({ id }) => id, {
          Name: ({ name }) => html`<b>${name}</b>`,
          Role: ({ role }) => capital(role),
          Agency: ({ agency }) => agency ?? "All",
          Made: ({ created }) => dateTime(created),
          Expires: expiryView,
          Change: (token) => rowButton("Revoke", token.name, () => revoke(token, refresh)),
        }),
      )}`,
  };
}

/** @param {Token} token */
function expiryView({ expires }) {
  if (!expires) return "Never";
  return Date.parse(expires) < gatewayNow()
    ? status("warn", "warning", `Expired ${dateTime(expires)}`)
    : dateTime(expires);
}

/** @param {() => void} done */
function make(done) {
  /** @param {Fields} fields */
  const run = async (fields) => {
    const lastDay = fields.text("expires");
    /** @type {Token} */
    const token = await send("POST", "/tokens", {
      name: fields.text("name"),
      role: fields.text("role"),
      agency: fields.optional("agency"),
      expires: lastDay ? new Date(`${lastDay}T23:59:59`).toISOString() : null,
    });
    done();
    reveal(token);
  };
  openDialog({
    title: "New token",
    body: () => html`
      ${textField("Name", "name", { required: true })} ${rightsFields("viewer")}
      ${textField("Last day", "expires", { type: "date", hint: "Leave it empty for a year from now" })}`,
    action: { label: "Make token", run },
  });
}

/** @param {Token} token */
function reveal({ name, token }) {
  openDialog({
    title: `Token for ${name}`,
    body: () => html`
      <p>Copy it now, for it is not shown again. The program sends it as <code>Authorization: Bearer</code>.</p>
      <label class="field"><span>Token</span>
        <input readonly value=${token} @focus=${(/** @type {Event} */ event) => inputOf(event).select()}>
      </label>`,
  });
}

/**
 * @param {Token} token
 * @param {() => void} done
 */
function revoke({ id, name }, done) {
  confirmThen(`Revoke ${name}?`, "The program that uses it is shut out at once.", "Revoke", () =>
    send("DELETE", path`/tokens/${id}`).then(done),
  );
}
