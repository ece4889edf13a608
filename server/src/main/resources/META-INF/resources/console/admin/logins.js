/** @import { Login } from "../api/model.js" */
import { path, send } from "../api/client.js";
import { confirmThen } from "../ui/dialog.js";
import { capital, dateTime } from "../ui/format.js";
import { html } from "../ui/lit.js";
import { Listing } from "../ui/remote.js";
import { rowButton, table } from "../ui/table.js";

export function loginsPage() {
  /** @type {Listing<Login>} */
  const logins = new Listing("/sessions");
  /** @param {Login} login */
  const end = ({ id, name, address }) =>
    confirmThen(`Log out ${name}?`, `Their console at ${address} stops showing calls and emergencies.`, "Log out", () =>
      send("DELETE", path`/sessions/${id}`).then(() => logins.refresh()),
    );
  return {
    view: () =>
      logins.view("Nobody is logged in.", (items) =>
        table("Logins", items, ({ id }) => id, {
          Name: ({ name }) => html`<b>${name}</b>`,
          Role: ({ role }) => capital(role),
          Agency: ({ agency }) => agency ?? "All",
          From: ({ address }) => address,
          Since: ({ began }) => dateTime(began),
          "Last seen": ({ seen }) => dateTime(seen),
          Change: (login) => rowButton("Log out", login.name, () => end(login)),
        }),
      ),
  };
}
