/** Reloading the configuration, and how the webhooks are faring. */
/** @import { Reload, Webhook } from "../api/model.js" */
import { getAll, path, send } from "../api/client.js";
import { may } from "../live/session.js";
import { capital, dateTime, number } from "../ui/format.js";
import { status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { notify, report } from "../ui/notices.js";
import { Remote } from "../ui/remote.js";
import { rowButton, table } from "../ui/table.js";

const REFRESH_MS = 5000;

export function gatewayPage() {
  /** @type {Remote<Reload>} */
  const reload = new Remote();
  /** @type {Remote<Webhook[]>} */
  const webhooks = new Remote();
  const refresh = () => webhooks.busy || webhooks.load(getAll("/webhooks"));
  refresh();
  const timer = setInterval(refresh, REFRESH_MS);
  return {
    view: () =>
      html`${may("administrator", []) ? reloadView(reload) : nothing}<h2>Webhooks</h2>${webhooks.view(webhooksView)}`,
    close: () => clearInterval(timer),
  };
}

/** @param {Remote<Reload>} reload */
function reloadView(reload) {
  const asked = reload.busy || reload.value || reload.problem;
  return html`
    <section class="panel reload" aria-label="Configuration">
      <h2>Configuration</h2>
      <p class="muted">Reads the file again. Calls that the changes do not touch go on, and a file with an error changes nothing.</p>
      <button aria-disabled=${reload.busy} @click=${() => reload.busy || reload.load(send("POST", "/configuration/reload"))}>
        Reload configuration
      </button>
      <div role="status">${reload.busy ? "Reloading…" : asked ? reload.view(changesView) : nothing}</div>
    </section>`;
}

/** @param {Reload} reload */
function changesView({ changes, needsRestart }) {
  return html`
    <p>${status("good", "tick", changes.length + needsRestart.length ? "Reloaded" : "Reloaded: nothing has changed")}</p>
    <ul>
      ${changes.map((change) => html`<li>${capital(change)}</li>`)}
      ${needsRestart.map((change) => html`<li>${status("warn", "warning", `Needs a restart: ${change}`)}</li>`)}
    </ul>`;
}

/** @param {Webhook[]} webhooks */
function webhooksView(webhooks) {
  if (webhooks.length === 0) return html`<p class="empty">The configuration file has no webhook.</p>`;
  return table("Webhooks", webhooks, ({ name }) => name, {
    Name: ({ name, url }) => html`<b>${name}</b><small>${url}</small>`,
    Events: ({ events }) => events.join(", "),
    Waiting: ({ waiting }) => number(waiting),
    "Last delivered": ({ lastDelivered }) => (lastDelivered ? dateTime(lastDelivered) : "None since the start"),
    "Last error": ({ lastError }) => (lastError ? status("bad", "cross", capital(lastError)) : "None"),
    Check: ({ name }) => rowButton("Test", name, () => test(name).catch(report)),
  });
}

/** @param {string} name */
async function test(name) {
  /** @type {{ error: string | null }} */
  const { error } = await send("POST", path`/webhooks/${name}/test`);
  if (error) throw new Error(`Webhook ${name} did not take the test event: ${error}`);
  notify(`Webhook ${name} took the test event`);
}
