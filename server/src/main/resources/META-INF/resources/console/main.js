import { unlockSoundOnFirstGesture } from "./audio/context.js";
import { closeDesk, startDesk } from "./desk/desk.js";
import { watchTalkKeys } from "./desk/keys.js";
import { connect, disconnect } from "./live/connection.js";
import { onSessionChange, resumeSession, session } from "./live/session.js";
import { watchAttention } from "./shell/attention.js";
import { loginView } from "./shell/login.js";
import { closePage, startRouter } from "./shell/router.js";
import { shellView } from "./shell/shell.js";
import { closeDialog } from "./ui/dialog.js";
import { clearNotices } from "./ui/notices.js";
import { mount } from "./ui/screen.js";

onSessionChange(() => {
  if (session.account) {
    connect();
    startRouter();
  } else {
    closeDesk();
    disconnect();
    closeDialog();
    closePage();
    clearNotices();
  }
});

unlockSoundOnFirstGesture();
watchAttention();
startDesk();
watchTalkKeys();
mount(/** @type {HTMLElement} */ (document.getElementById("console")), () =>
  session.account ? shellView(session.account) : loginView(),
);
resumeSession();
