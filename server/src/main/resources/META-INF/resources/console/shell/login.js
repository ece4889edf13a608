import { Problem, url } from "../api/client.js";
import { logIn, session } from "../live/session.js";
import { Fields, textField } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { guard, html, nothing } from "../ui/lit.js";
import { problemView } from "../ui/notices.js";
import { afterRedraw, focusOn, redraw } from "../ui/screen.js";

let busy = false;

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  if (busy) return;
  const fields = Fields.of(event);
  busy = true;
  session.problem = null;
  redraw();
  try {
    await logIn(fields.text("name"), fields.exact("password"));
    session.options &&= { ...session.options, accounts: true };
  } catch (error) {
    session.problem = Problem.from(error);
  }
  busy = false;
  redraw();
}

export function loginView() {
  const { options, problem, expired } = session;
  if (!options && !problem) return nothing;
  return html`
    <main class="login">
      <h1 class="brand"><img src="/console/icon.svg" alt="">Crosspatch</h1>
      ${
        expired
          ? html`
            <div class="banner lost" role="alert">
              ${icon("warning")}
              <p><strong>Your session has ended</strong> No call or emergency is shown or heard here until you log in.</p>
            </div>`
          : nothing
      }
      ${options && !options.accounts && !options.oidc ? firstAccountView() : nothing}
      <form @submit=${submit} aria-label="Log in">
        ${textField("Name", "name", { required: true, autocomplete: "username" })}
        ${textField("Password", "password", { type: "password", required: true, autocomplete: "current-password" })}
        ${problemView(problem)}
        <button class="primary" aria-disabled=${busy}>Log in</button>
      </form>
      ${options?.oidc ? html`<a class="button" href=${url("/oidc/login")}>Use single sign-on</a>` : nothing}
      ${guard([], () => afterRedraw(() => focusOn(".login input")))}
    </main>`;
}

function firstAccountView() {
  return html`
    <section class="panel">
      <h2>There is no account yet</h2>
      <p>Make the first on the gateway's computer, with the file that it runs from. It asks for a password.</p>
      <code>bin/crosspatch account add NAME --role administrator --config FILE</code>
      <p>Then log in here. The gateway needs no restart.</p>
    </section>`;
}
