/** @import { Over } from "../api/model.js" */
import { path, request, url } from "../api/client.js";
import { clockTime, dateTime, dotted, whoName } from "../ui/format.js";
import { icon, status } from "../ui/icons.js";
import { html, keyed, nothing } from "../ui/lit.js";
import { report } from "../ui/notices.js";
import { redraw } from "../ui/screen.js";

/** Plays one recording at a time, at the foot of a page. */
export class Player {
  /** @type {{ over: Over } | null} New at each press, so that the same over plays again. */
  #playing = null;

  /** @param {Over} over */
  button(over) {
    if (over.audio === "none") return html`<small>${over.audioNote ? `None: ${over.audioNote}` : "None"}</small>`;
    if (!over.playable) return status("quiet", "lock", "Encrypted");
    const play = () => {
      this.#playing = { over };
      redraw();
    };
    return html`
      <button class="small" aria-label="Play ${whoName(over.who)} at ${clockTime(over.time)}"
          aria-current=${this.#playing?.over.id === over.id} @click=${play}>${icon("play")}Play</button>`;
  }

  view() {
    if (!this.#playing) return nothing;
    const { id, who, patch, time } = this.#playing.over;
    const source = url(path`/records/overs/${id}/audio`);
    // The element does not say why it failed, but the gateway will.
    const explain = () => request(source).then(() => report("The browser cannot play this recording"), report);
    return html`
      <section class="player" aria-label="Recording">
        <p><b>${whoName(who)}</b><small>${dotted("Recording", patch, dateTime(time))}</small></p>
        ${keyed(this.#playing, html`<audio controls autoplay src=${source} @error=${explain}></audio>`)}
        <a class="button small" href=${source} download>${icon("download")}Save WAV</a>
      </section>`;
  }
}
