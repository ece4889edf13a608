/** Calls for attention by sound and by the tab's title, both of which work while the tab is hidden. */
import { setAlarm } from "../audio/tones.js";
import { connection, onNews } from "../live/connection.js";
import { unacknowledged } from "../live/room.js";
import { session } from "../live/session.js";
import { whoName } from "../ui/format.js";
import { focusOn } from "../ui/screen.js";

export function watchAttention() {
  onNews(update);
  addEventListener("keydown", (event) => {
    if (event.key === "F4" && !event.altKey && !event.ctrlKey) {
      event.preventDefault();
      focusOn(".acknowledge");
    }
  });
}

function update() {
  const [first] = unacknowledged();
  const cutOff = connection.state === "lost" || session.expired;
  setAlarm(first ? "emergency" : cutOff ? "lost" : null);
  const title = first ? `EMERGENCY: ${whoName(first.who)}` : cutOff ? "NOT LIVE: Crosspatch" : "Crosspatch";
  if (document.title !== title) document.title = title;
}
