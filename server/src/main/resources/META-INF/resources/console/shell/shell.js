/** What surrounds every page. */
/** @import { Session } from "../api/model.js" */
import { soundAllowed } from "../audio/context.js";
import { deskView } from "../desk/desk-view.js";
import { connection } from "../live/connection.js";
import { room } from "../live/room.js";
import { logOut } from "../live/session.js";
import { dialogView, isDialogOpen } from "../ui/dialog.js";
import { capital, clockTime, counted, dotted } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, nothing } from "../ui/lit.js";
import { noticesView, report } from "../ui/notices.js";
import { focusOn } from "../ui/screen.js";
import { clock } from "../ui/ticking.js";
import { standingView, unacknowledgedView } from "./emergencies.js";
import { changePassword } from "./password.js";
import { pageView, sectionsView } from "./router.js";

/** @param {Session} account */
export function shellView(account) {
  const urgent = html`${lostView()}${unacknowledgedView()}`;
  return html`
    <div class="shell" tabindex="-1">
      <button class="skip" @click=${() => focusOn("main")}>Skip to the page</button>
      <header class="top">
        <span class="brand"><img src="/console/icon.svg" alt="">Crosspatch</span>
        ${sectionsView()}
        <div class="top-state">
          ${alarmsLink()} ${connectionView()}
          <span class="clock">${clock()}</span>
          <span class="account"><b>${account.name}</b><small>${dotted(capital(account.role), account.agency)}</small></span>
          <button class="small" @click=${changePassword}>Password</button>
          <button class="small" @click=${() => logOut().catch(report)}>Log out</button>
        </div>
      </header>
      <div class="banners" tabindex="-1">${isDialogOpen() ? nothing : urgent}${standingView()}${silentView()}</div>
      <div class="stage">${pageView()}${noticesView()}</div>
      ${deskView()} ${dialogView(urgent)}
    </div>`;
}

function alarmsLink() {
  const count = room.alarms.size;
  if (count === 0 || connection.state !== "live") return nothing;
  return html`<a href="#/">${status("warn", "warning", counted(count, "alarm"))}</a>`;
}

function connectionView() {
  const shown = {
    live: status("good", "tick", "Live"),
    connecting: status("quiet", "wait", "Connecting"),
    lost: status("bad", "cross", "Not live"),
  };
  return html`<span role="status" aria-label="Connection">${shown[connection.state]}</span>`;
}

function lostView() {
  if (connection.state !== "lost") return nothing;
  const since = connection.heardAt ? ` since ${clockTime(connection.heardAt)}` : "";
  return html`
    <div class="banner lost" role="alert">
      ${icon("warning")}
      <p>
        <strong>No connection to the gateway${since}</strong>
        New calls and emergencies are not shown or heard here. Trying again.
        ${connection.problem?.status ? capital(connection.problem.message) : nothing}
      </p>
    </div>`;
}

/** Any click allows sound, so the button needs no handler of its own. */
function silentView() {
  if (soundAllowed()) return nothing;
  return html`
    <div class="banner silent" role="status">
      ${icon("muted")}
      <p><b>Sound is off.</b> The browser allows none until you click or press a key, so an emergency would be silent.</p>
      <button class="small">Turn sound on</button>
    </div>`;
}
