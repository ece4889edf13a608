/** @import { Group } from "../api/model.js" */
/** @import { Fields } from "../ui/fields.js" */
import { path, send } from "../api/client.js";
import { refreshAliases } from "../live/aliases.js";
import { systemNames } from "../live/room.js";
import { may } from "../live/session.js";
import { agenciesColumn, agenciesField } from "../ui/agency-field.js";
import { confirmThen, openDialog } from "../ui/dialog.js";
import { selectField, textField } from "../ui/fields.js";
import { html, nothing } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { rowButton, table } from "../ui/table.js";
import { searchPage } from "./search.js";

/** @param {URLSearchParams} params */
export function groupsPage(params) {
  return searchPage(params, {
    resource: "/roster/groups",
    noun: "talkgroup",
    stored: "talkgroups",
    add: (done) => edit(null, done),
    show: groupsTable,
  });
}

/**
 * @param {Group[]} groups
 * @param {() => void} refresh
 */
function groupsTable(groups, refresh) {
  /** @param {Group} group */
  const actions = (group) =>
    may("administrator", group.agencies)
      ? html`${rowButton("Edit", group.alias, () => edit(group, refresh))} ${rowButton("Delete", group.alias, () => remove(group, refresh))}`
      : nothing;
  return table("Talkgroups", groups, ({ id }) => id, {
    Alias: ({ alias }) => html`<b>${alias}</b>`,
    Group: ({ group }) => group,
    System: ({ system }) => system,
    Description: ({ description }) => description,
    Category: ({ category }) => category,
    ...agenciesColumn(groups),
    ...(may("administrator") && { Change: actions }),
  });
}

/**
 * @param {Group | null} group
 * @param {() => void} done
 */
function edit(group, done) {
  /** @param {Fields} fields */
  const run = async (fields) => {
    const body = {
      system: fields.text("system"),
      group: fields.text("group"),
      alias: fields.text("alias"),
      description: fields.optional("description"),
      category: fields.optional("category"),
      agencies: fields.list("agencies"),
    };
    await (group ? send("PUT", path`/roster/groups/${group.id}`, body) : send("POST", "/roster/groups", body));
    notify(`${body.alias} has been saved`);
    refreshAliases();
    done();
  };
  openDialog({
    title: group ? `Edit ${group.alias}` : "New talkgroup",
    body: () => html`
      ${textField("Alias", "alias", { value: group?.alias, required: true })}
      <div class="columns">
        ${selectField("System", "system", systemNames(), group?.system)}
        ${textField("Group", "group", { value: group?.group, required: true, hint: "A decimal number, or an MCPTT group ID" })}
      </div>
      ${textField("Description", "description", { value: group?.description })}
      ${textField("Category", "category", { value: group?.category })}
      ${agenciesField(group?.agencies ?? [])}`,
    action: { label: "Save", run },
  });
}

/**
 * @param {Group} group
 * @param {() => void} done
 */
function remove({ id, alias }, done) {
  confirmThen(`Delete ${alias}?`, "Only its name goes. A patch that has the group keeps it.", "Delete", async () => {
    await send("DELETE", path`/roster/groups/${id}`);
    refreshAliases();
    done();
  });
}
