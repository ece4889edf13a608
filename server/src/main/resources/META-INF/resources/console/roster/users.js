/** @import { User, UserId } from "../api/model.js" */
/** @import { Fields } from "../ui/fields.js" */
import { path, send } from "../api/client.js";
import { forgetUserNames } from "../live/aliases.js";
import { systemNames } from "../live/room.js";
import { may } from "../live/session.js";
import { agenciesColumn, agenciesField } from "../ui/agency-field.js";
import { confirmThen, openDialog } from "../ui/dialog.js";
import { selectField, textField, tickField } from "../ui/fields.js";
import { words } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { rowButton, table } from "../ui/table.js";
import { searchPage } from "./search.js";

const PERMISSIONS = [
  "talk",
  "override",
  "hear-losing-audio",
  "cancel-emergency",
  "broadcast",
  "regroup",
  "call-privately",
  "force-answer",
];
const USUAL_PERMISSIONS = ["talk", "call-privately"];
const ANSWERING = ["as-asked", "automatic", "manual"];

/** @param {URLSearchParams} params */
export function usersPage(params) {
  return searchPage(params, {
    resource: "/roster/users",
    noun: "user",
    stored: "radios",
    add: (done) => edit(null, done),
    show: usersTable,
  });
}

/**
 * @param {User[]} users
 * @param {() => void} refresh
 */
function usersTable(users, refresh) {
  /** @param {User} user */
  const actions = (user) => {
    if (user.permanent) return html`<small>In the configuration file</small>`;
    if (!may("administrator", user.agencies)) return nothing;
    return html`${rowButton("Edit", user.alias, () => edit(user, refresh))} ${rowButton("Delete", user.alias, () => remove(user, refresh))}`;
  };
  return table("Users", users, ({ id }) => id, {
    Alias: ({ alias }) => html`<b>${alias}</b>`,
    Identities: ({ ids }) => html`<ul class="identities">${ids.map(idView)}</ul>`,
    ...agenciesColumn(users),
    Priority: ({ priority, type }) => html`${priority ?? "Default"}<small>${type}</small>`,
    Permissions: ({ permissions }) =>
      PERMISSIONS.filter((permission) => permissions.includes(permission))
        .map(words)
        .join(", ") || "None",
    ...(may("administrator") && { Change: actions }),
  });
}

/** @param {UserId} id */
function idView({ system, id, inForce }) {
  return html`<li>${id} <span class="muted">on ${system}</span> ${inForce ? nothing : status("warn", "warning", "Not in force")}</li>`;
}

/**
 * @param {User | null} user
 * @param {() => void} done
 */
function edit(user, done) {
  const systems = [...new Set([...(user?.ids ?? []).map(({ system }) => system), ...systemNames()])].sort();
  const permissions = user?.permissions ?? USUAL_PERMISSIONS;
  /** @param {Fields} fields */
  const run = async (fields) => {
    const ids = systems.map((system) => ({ system, id: fields.text(`id:${system}`) })).filter(({ id }) => id);
    const body = {
      alias: fields.text("alias"),
      ids,
      agencies: fields.list("agencies"),
      priority: fields.text("priority") ? Number(fields.text("priority")) : null,
      type: fields.optional("type"),
      permissions: fields.list("permissions"),
      answering: fields.text("answering"),
    };
    await (user ? send("PUT", path`/roster/users/${user.id}`, body) : send("POST", "/roster/users", body));
    notify(`${body.alias} has been saved`);
    forgetUserNames();
    done();
  };
  openDialog({
    title: user ? `Edit ${user.alias}` : "New user",
    body: () => html`
      ${textField("Alias", "alias", { value: user?.alias, required: true })}
      <fieldset>
        <legend>ID on each system that they use</legend>
        <div class="columns">
          ${systems.map((system) => textField(system, `id:${system}`, { value: user?.ids.find((id) => id.system === system)?.id }))}
        </div>
      </fieldset>
      <div class="columns">
        ${textField("Priority", "priority", { type: "number", min: 1, max: 30, value: user?.priority, hint: "1 to 30; the higher wins" })}
        ${textField("Type", "type", { value: user?.type, hint: "From the priority table, if any" })}
        ${selectField(
          "Answers private calls",
          "answering",
          ANSWERING.map((mode) => [mode, words(mode)]),
          user?.answering,
        )}
      </div>
      <fieldset>
        <legend>Permissions</legend>
        <div class="columns">${PERMISSIONS.map((name) => tickField(words(name), "permissions", permissions.includes(name), name))}</div>
      </fieldset>
      ${agenciesField(user?.agencies ?? [])}`,
    action: { label: "Save", run },
  });
}

/**
 * @param {User} user
 * @param {() => void} done
 */
function remove({ id, alias }, done) {
  confirmThen(`Delete ${alias}?`, "Their radios will be treated as any that the roster does not list.", "Delete", () =>
    send("DELETE", path`/roster/users/${id}`).then(done),
  );
}
