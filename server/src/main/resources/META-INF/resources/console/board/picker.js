/** Chooses the members of a patch or regroup: from the roster and the board, or typed. */
/** @import { Group, Page, User } from "../api/model.js" */
/** @import { View } from "../ui/lit.js" */
import { get } from "../api/client.js";
import { plainGroup } from "../live/addresses.js";
import { aliasOf, groupKey } from "../live/aliases.js";
import { room, systemNames } from "../live/room.js";
import { may } from "../live/session.js";
import { Fields, inputOf, selectField, textField } from "../ui/fields.js";
import { dotted, kindName } from "../ui/format.js";
import { html, nothing, repeat } from "../ui/lit.js";
import { Remote } from "../ui/remote.js";
import { redraw } from "../ui/screen.js";
import { rowButton } from "../ui/table.js";

/**
 * @typedef {"patch" | "group" | "user"} Sort
 * @typedef {{ sort: Sort, system: string, id: string, label: string, listensOnly?: boolean }} Member A station has no ID.
 */

const MOST_OFFERED = 60;

/** @param {Member} member */
function keyOf({ sort, system, id }) {
  return `${sort}\n${system}\n${id}`;
}

export class Picker {
  #sorts;
  /** @type {Map<string, Member>} */
  #chosen = new Map();
  /** @type {Remote<{ members: Member[], more: boolean }>} */
  #offers = new Remote();
  /** The patch that each group is in, as the dialog opened. */
  #patched = new Map(
    [...room.patches.values()]
      .filter(({ kind }) => kind !== "private-call")
      .flatMap(({ name, legs }) =>
        legs.map(({ system, kind, address }) => [groupKey(system, kind === "analog" ? "" : plainGroup(address)), name]),
      ),
  );

  /** @param {Sort[]} sorts */
  constructor(sorts) {
    this.#sorts = sorts;
    this.#offers.load(this.#search("", ""));
  }

  /**
   * With one that was typed but not yet added.
   *
   * @param {Fields} fields
   */
  members(fields) {
    this.#addTyped(fields);
    return [...this.#chosen.values()];
  }

  /**
   * @param {string} q
   * @param {string} system
   */
  async #search(q, system) {
    const query = { q, system, limit: MOST_OFFERED };
    /** @type {[Page<Group>, Page<User> | null]} */
    const [groups, users] = await Promise.all([
      get("/roster/groups", query),
      q && this.#sorts.includes("user") ? /** @type {Promise<Page<User>>} */ (get("/roster/users", query)) : null,
    ]);
    const matches = (/** @type {string} */ name) => name.toLowerCase().includes(q.toLowerCase());
    const patches = [...room.patches.values()].filter(
      ({ name, kind, agencies }) =>
        this.#sorts.includes("patch") && !system && kind === "patch" && matches(name) && may("dispatcher", agencies),
    );
    const stations = [...room.systems.values()].filter(
      ({ name, kind }) => kind === "analog" && matches(name) && (!system || name === system),
    );
    const members = [
      ...patches.slice(0, MOST_OFFERED).map(({ name }) => member("patch", "", name, name)),
      ...groups.items.map((group) => member("group", group.system, group.group, group.alias)),
      ...stations.map(({ name }) => member("group", name, "", name)),
      ...(users?.items ?? []).flatMap(({ alias, ids }) => ids.map((id) => member("user", id.system, id.id, alias))),
    ];
    // Those that are free come first.
    members.sort((a, b) => Number(Boolean(this.#patchOf(a))) - Number(Boolean(this.#patchOf(b))));
    return { members, more: Boolean(groups.next || users?.next) || patches.length > MOST_OFFERED };
  }

  /** @param {Member} member */
  #patchOf({ sort, system, id }) {
    return sort === "group" ? this.#patched.get(groupKey(system, plainGroup(id))) : undefined;
  }

  /** @param {Fields} fields */
  #addTyped(fields) {
    const [system, id] = [fields.text("typedSystem"), fields.text("typedId")];
    const sort = fields.text("typedSort") === "user" ? "user" : "group";
    const typed = member(sort, system, id, (sort === "group" && aliasOf(system, id)) || id);
    if (id && !this.#chosen.has(keyOf(typed))) this.#choose(typed, true);
    const input = document.querySelector('input[name="typedId"]');
    if (input instanceof HTMLInputElement) input.value = "";
  }

  /**
   * @param {Member} member
   * @param {boolean} wanted
   */
  #choose(member, wanted) {
    if (wanted) this.#chosen.set(keyOf(member), member);
    else this.#chosen.delete(keyOf(member));
    redraw();
  }

  /** @param {View} otherFields */
  view(otherFields) {
    const regroup = this.#sorts.includes("patch");
    const search = (/** @type {Event} */ event) => {
      const fields = Fields.of(event);
      this.#offers.load(this.#search(fields.text("find"), fields.text("findSystem")));
    };
    const add = (/** @type {Event} */ event) => this.#addTyped(Fields.of(event));
    return html`
      <div class="picker">
        <div>
          <div class="row" @input=${search} @keydown=${onEnter(search)}>
            ${textField(regroup ? "Find a patch, talkgroup or user" : "Find a talkgroup", "find", { type: "search" })}
            ${selectField("On", "findSystem", [["", "Any system"], ...systemNames()])}
          </div>
          <div class="offers" tabindex="-1">${this.#offers.view((offers) => this.#offersView(offers))}</div>
          <fieldset>
            <legend>Or type one</legend>
            <div class="row" @keydown=${onEnter(add)}>
              ${
                regroup
                  ? selectField("Kind", "typedSort", [
                      ["group", "Group"],
                      ["user", "User"],
                    ])
                  : nothing
              }
              ${selectField(
                "System",
                "typedSystem",
                systemNames().filter((name) => regroup || room.systems.get(name)?.kind !== "analog"),
              )}
              ${textField(regroup ? "ID" : "Group", "typedId", { placeholder: "819 or sip:…" })}
              <button type="button" @click=${add}>Add</button>
            </div>
          </fieldset>
        </div>
        <div>
          <section class="chosen" aria-label="Chosen" tabindex="-1">
            <h3>To be joined</h3>
            <ul>${repeat(this.#chosen.values(), keyOf, (chosen) => this.#chosenView(chosen))}</ul>
            ${this.#chosen.size < 2 ? html`<small>Tick or type at least two.</small>` : nothing}
          </section>
          ${otherFields}
        </div>
      </div>`;
  }

  /** @param {{ members: Member[], more: boolean }} offers */
  #offersView({ members, more }) {
    if (members.length === 0) return html`<p class="empty">Nothing in the roster matches. Type a group below.</p>`;
    return html`
      <ul aria-label="Choices">${repeat(members, keyOf, (offer) => this.#offerView(offer))}</ul>
      ${more ? html`<small>There are more. Type part of a name or number.</small>` : nothing}`;
  }

  /** @param {Member} offer */
  #offerView(offer) {
    const patch = this.#patchOf(offer);
    return html`
      <li>
        <label class="tick">
          <input type="checkbox" .checked=${this.#chosen.has(keyOf(offer))}
              @change=${(/** @type {Event} */ event) => this.#choose(offer, inputOf(event).checked)}>
          <span><b>${offer.label}</b> <small>${describe(offer)}</small></span>
          ${patch ? html`<span class="badge">In ${patch}</span>` : nothing}
        </label>
      </li>`;
  }

  /** @param {Member} chosen */
  #chosenView(chosen) {
    const setListensOnly = (/** @type {Event} */ event) =>
      this.#choose({ ...chosen, listensOnly: inputOf(event).checked }, true);
    return html`
      <li>
        <span><b>${chosen.label}</b> <small>${describe(chosen)}</small></span>
        ${chosen.sort === "patch" ? nothing : html`<label class="tick"><input type="checkbox" @change=${setListensOnly}>Listens only</label>`}
        ${rowButton("Remove", chosen.label, () => this.#choose(chosen, false))}
      </li>`;
  }
}

/**
 * @param {Sort} sort
 * @param {string} system
 * @param {string} id
 * @param {string} label
 * @returns {Member}
 */
function member(sort, system, id, label) {
  return { sort, system, id, label: label || id, listensOnly: false };
}

/** @param {Member} member */
function describe({ sort, system, id, label }) {
  if (sort === "patch") return "Patch";
  const kind = kindName(room.systems.get(system)?.kind ?? "");
  return dotted(sort === "user" && "User", kind, system !== label && system, id !== label && id);
}

/**
 * Enter in these fields must not make the patch.
 *
 * @param {(event: Event) => void} action
 */
function onEnter(action) {
  return (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    action(event);
  };
}
