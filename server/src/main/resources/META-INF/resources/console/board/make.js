/** The dialogs that make a patch and a regroup. */
/** @import { Fields } from "../ui/fields.js" */
/** @import { Member } from "./picker.js" */
import { send } from "../api/client.js";
import { room } from "../live/room.js";
import { agenciesField } from "../ui/agency-field.js";
import { openDialog } from "../ui/dialog.js";
import { textField } from "../ui/fields.js";
import { html } from "../ui/lit.js";
import { notify } from "../ui/notices.js";
import { Picker } from "./picker.js";

export function newPatch() {
  make("patch", new Picker(["group"]), (members) => ({ legs: groupsOf(members) }));
}

export function newRegroup() {
  make("regroup", new Picker(["patch", "group", "user"]), (members) => ({
    patches: members.filter(({ sort }) => sort === "patch").map(({ id }) => id),
    groups: groupsOf(members),
    users: members
      .filter(({ sort }) => sort === "user")
      .map(({ system, id, listensOnly }) => ({ system, id, listensOnly })),
  }));
}

/** @param {Member[]} members */
function groupsOf(members) {
  return members
    .filter(({ sort }) => sort === "group")
    .map(({ system, id, listensOnly }) => ({ system, group: id || null, listensOnly }));
}

/**
 * @param {"patch" | "regroup"} kind
 * @param {Picker} picker
 * @param {(members: Member[]) => object} describe
 */
function make(kind, picker, describe) {
  /** @param {Fields} fields */
  const run = async (fields) => {
    const members = picker.members(fields);
    const name = fields.text("name") || unusedName(kind);
    await send("POST", kind === "patch" ? "/patches" : "/regroups", {
      name,
      agencies: fields.list("agencies"),
      ...describe(members),
    });
    notify(`${kind === "regroup" ? "Regroup " : ""}${name} has been made`);
  };
  openDialog({
    title: `New ${kind}`,
    wide: true,
    body: () => picker.view(html`${textField("Name", "name", { placeholder: unusedName(kind) })}${agenciesField([])}`),
    action: { label: `Make ${kind}`, run },
  });
}

/**
 * The gateway puts "regroup" before a regroup's name on the board, so a number is enough.
 *
 * @param {"patch" | "regroup"} kind
 */
function unusedName(kind) {
  for (let count = 1; ; count++) {
    if (kind === "patch" && !room.patches.has(`patch-${count}`)) return `patch-${count}`;
    if (kind === "regroup" && !room.patches.has(`regroup ${count}`)) return `${count}`;
  }
}
