// The Notes view: the search bar and the grid.

import { backend } from "../backend/index.js";
import { fileLink, route } from "../route.js";
import { counted, naturalOrder, NUMBER_FORMAT } from "../text.js";
import { button, el, emptyState, isTyping, menu, setPressed } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { TileGrid } from "../ui/tile_grid.js";
import { noteTile } from "./note_tile.js";
import { playerDialog } from "./player_dialog.js";
import { chooseNotes, knownOrder, SORT_ORDERS, STICKERS } from "./search.js";

/** @import { ListedNote } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

/** @param {ListedNote[]} notes */
export function notesView(notes) {
  if (!notes.length) {
    const advice = backend.can.openFiles ? "Drop a file on this page, or look through the files." : "This gallery is empty.";
    const browse = backend.can.browseFiles && el("a", { class: "button", href: fileLink("") }, "Browse files");
    return { element: emptyState("note", "No Flipnotes here", advice, browse), update() {}, leave() {} };
  }

  const readable = notes.filter((note) => note.error === undefined);
  const search = el("input", { type: "search", "aria-label": "Search notes", placeholder: "Author, ID, date, folder…" });
  search.addEventListener("input", () => route.amend({ q: search.value || null }));
  search.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || event.isComposing || !chosen.length) return;
    event.preventDefault();
    grid.focusTile(0);
  });
  const orders = menu(
    "Order",
    Object.entries(SORT_ORDERS).map(([name, { label }]) => [name, label]),
    (sort) => route.amend({ sort }),
  );
  const names = [...new Set(readable.flatMap((note) => note.folder || []))].sort(naturalOrder);
  const folders = menu(
    "Folder",
    ["", ...names].map((name) => [name, name || "All folders"]),
    (folder) => route.amend({ folder: folder || null }),
  );
  const stickers = STICKERS.filter((name) => readable.some((note) => note.stickers.includes(name))).map((name) => {
    const choose = () => route.amend({ sticker: route.place.sticker === name ? null : name });
    return { name, toggle: button(`Only notes with a ${name} sticker`, icon(name), choose) };
  });
  const count = el("p", { class: "count", role: "status" });
  const bar = el(
    "div",
    { class: "toolbar", role: "search" },
    el("label", { class: "search" }, icon("search"), search),
    names.length > 1 && folders,
    orders,
    ...stickers.map(({ toggle }) => toggle),
    count,
  );
  const clear = button("Show all notes", "Show all notes", () => route.amend({ q: null, folder: null, sticker: null }));
  const nothing = emptyState("search", "No note matches", "Try part of a name, an ID, or a date such as 2010-05.", clear);
  const grid = new TileGrid("Notes");
  const dialog = playerDialog((path) => {
    const index = chosen.findIndex((note) => note.path === path);
    if (index >= 0) grid.focusTile(index);
  });
  const element = el("div", { class: "notes-view" }, el("h1", { class: "visually-hidden" }, "Notes"), bar, grid, nothing, dialog.element);

  addEventListener("keydown", (event) => {
    if (event.key !== "/" || isTyping(event) || !element.isConnected || dialog.element.open) return;
    event.preventDefault();
    search.select();
  });

  /** @type {ListedNote[]} */
  let chosen = [];
  let lastChoice = "";

  /** @param {Place} place */
  function update(place) {
    const { q = "", sort, folder = "", sticker } = place;
    const choice = JSON.stringify([q, sort, folder, sticker]);
    if (choice !== lastChoice) {
      if (lastChoice) scrollTo(0, 0);
      lastChoice = choice;
      chosen = chooseNotes(notes, place);
      if (search.value !== q) search.value = q;
      orders.value = knownOrder(sort);
      folders.value = folder;
      for (const { name, toggle } of stickers) setPressed(toggle, name === sticker);
      const part = chosen.length < notes.length ? `${NUMBER_FORMAT.format(chosen.length)} of ` : "";
      count.textContent = part + counted(notes.length, "note");
      nothing.hidden = chosen.length > 0;
      grid.show(chosen, noteTile);
    }
    dialog.show(place.note, chosen.some((note) => note.path === place.note) ? chosen : notes);
  }

  function leave() {
    chosen = [];
    dialog.show(undefined, []);
    lastChoice = "";
  }

  return { element, update, leave };
}
