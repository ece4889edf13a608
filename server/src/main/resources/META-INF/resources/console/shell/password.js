import { send } from "../api/client.js";
import { refreshSession } from "../live/session.js";
import { openDialog } from "../ui/dialog.js";
import { textField } from "../ui/fields.js";
import { html } from "../ui/lit.js";
import { notify } from "../ui/notices.js";

export function changePassword() {
  const secret = { type: "password", required: true, autocomplete: "new-password" };
  openDialog({
    title: "Change your password",
    body: () => html`
      ${textField("Current password", "current", { ...secret, autocomplete: "current-password" })}
      ${textField("New password", "password", secret)} ${textField("New password again", "again", secret)}`,
    action: {
      label: "Change password",
      async run(fields) {
        const password = fields.exact("password");
        if (password !== fields.exact("again")) throw new Error("The two new passwords differ");
        await send("PUT", "/session/password", { current: fields.exact("current"), password });
        await refreshSession();
        notify("Your password has been changed");
      },
    },
  });
}
