/** Shows the page that the address's fragment names. */
/** @import { Role } from "../api/model.js" */
/** @import { View } from "../ui/lit.js" */
import { accountsPage } from "../admin/accounts.js";
import { auditPage } from "../admin/audit.js";
import { gatewayPage } from "../admin/gateway.js";
import { loginsPage } from "../admin/logins.js";
import { tokensPage } from "../admin/tokens.js";
import { boardPage } from "../board/board.js";
import { may, session } from "../live/session.js";
import { callPage } from "../records/call.js";
import { callLogPage } from "../records/call-log.js";
import { emergencyLogPage } from "../records/emergency-log.js";
import { qualityPage } from "../records/quality.js";
import { groupsPage } from "../roster/groups.js";
import { importPage } from "../roster/import.js";
import { usersPage } from "../roster/users.js";
import { html, keyed, nothing } from "../ui/lit.js";
import { afterRedraw, focusOn } from "../ui/screen.js";

/**
 * @typedef {{ view: () => View, close?: () => void }} OpenPage
 * @typedef {{ path: string, section: string, tab?: string, role?: Role, open: (params: URLSearchParams) => OpenPage }} Route
 */

/** @type {[Route, ...Route[]]} A section's first page is the one that its link leads to. */
const ROUTES = [
  { path: "/", section: "Board", open: boardPage },
  { path: "/calls", section: "Call log", tab: "Overs", open: callLogPage },
  { path: "/emergencies", section: "Call log", tab: "Emergencies", open: emergencyLogPage },
  { path: "/call", section: "Call log", open: callPage },
  { path: "/quality", section: "Quality", open: qualityPage },
  { path: "/roster", section: "Roster", tab: "Users", open: usersPage },
  { path: "/roster/talkgroups", section: "Roster", tab: "Talkgroups", open: groupsPage },
  { path: "/roster/import", section: "Roster", tab: "Import", role: "administrator", open: importPage },
  { path: "/accounts", section: "Administration", tab: "Accounts", role: "administrator", open: accountsPage },
  { path: "/logins", section: "Administration", tab: "Logins", role: "administrator", open: loginsPage },
  { path: "/tokens", section: "Administration", tab: "Tokens", role: "administrator", open: tokensPage },
  { path: "/audit", section: "Administration", tab: "Audit trail", role: "administrator", open: auditPage },
  { path: "/gateway", section: "Administration", tab: "Gateway", role: "administrator", open: gatewayPage },
];

/** @type {{ route: Route, page: OpenPage } | null} */
let current = null;

function permitted() {
  return ROUTES.filter((route) => may(route.role ?? "viewer"));
}

export function startRouter() {
  window.onhashchange = () => session.account && showPage();
  showPage();
}

function showPage() {
  closePage();
  const [path, query] = location.hash.slice(1).split("?");
  const route = permitted().find((candidate) => candidate.path === path) ?? ROUTES[0];
  current = { route, page: route.open(new URLSearchParams(query)) };
  afterRedraw(() => {
    document.querySelector("main")?.scrollTo(0, 0);
    focusOn("main");
  });
}

export function closePage() {
  current?.page.close?.();
  current = null;
}

/**
 * @param {Route} route
 * @param {string | undefined} label
 * @param {boolean} here
 */
function link(route, label, here) {
  return html`<a href="#${route.path}" aria-current=${here ? "page" : nothing}>${label}</a>`;
}

export function sectionsView() {
  const firsts = permitted().filter((route, at, all) => all[at - 1]?.section !== route.section);
  return html`
    <nav class="sections" aria-label="Sections">
      ${firsts.map((route) => link(route, route.section, route.section === current?.route.section))}
    </nav>`;
}

export function pageView() {
  if (!current) return nothing;
  const { route, page } = current;
  const tabs = permitted().filter((other) => other.section === route.section && other.tab);
  const head = html`
    <header class="page-head">
      <h1>${route.section}</h1>
      <nav class="tabs" aria-label=${route.section}>${tabs.map((tab) => link(tab, tab.tab, tab === route))}</nav>
    </header>`;
  return html`<main tabindex="-1" aria-label=${route.section}>${route.tab ? head : nothing}${keyed(page, page.view())}</main>`;
}
