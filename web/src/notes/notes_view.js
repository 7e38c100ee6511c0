// The Notes view: the search bar and the grid.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { fileLink, route } from "../route.js";
import { saveNotes } from "../save/save_dialog.js";
import { counted, NUMBER_FORMAT } from "../text.js";
import { el, emptyState, fill, isTyping, textButton } from "../ui/dom.js";
import { TileGrid } from "../ui/tile_grid.js";
import { noteTile } from "./note_tile.js";
import { playerDialog } from "./player_dialog.js";
import { chooseNotes, NO_FILTERS } from "./search.js";
import { Selection } from "./selection.js";
import { noteFilters, noteSearchBox } from "./toolbar.js";

/** @import { ListedNote } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

/** @param {Place} place */
function screenOf(place) {
  return JSON.stringify(["notes", place.sort, ...Object.keys(NO_FILTERS).map((key) => place[key])]);
}

function noNotes() {
  const advice = backend.can.openFiles ? "Drop notes, a card's folder or a zip on this page, or look through the files." : "This gallery is empty.";
  return emptyState("note", "No Flipnotes here", advice, backend.can.browseFiles && el("a", { class: "button", href: fileLink("") }, "Browse files"));
}

export function notesView() {
  /** @type {ListedNote[]} */
  let chosen = [];
  /** The screen that the grid shows; empty if it must be drawn again. */
  let drawn = "";
  let filters = noteFilters();
  const selection = new Selection(showSelection);
  const search = noteSearchBox();
  const count = el("p", { class: "count", role: "status" });
  const saveButton = textButton("Save…", save, "save");
  saveButton.ariaLabel = "Save many notes";
  saveButton.classList.add("primary");
  const selected = el("span", { role: "status" });
  const selectionBar = el(
    "div",
    { class: "selection-bar" },
    selected,
    textButton("Select all shown", () => selection.set(chosen, true)),
    textButton("Clear", () => selection.clear()),
    textButton("Save selected…", save, "save"),
  );
  const bar = el("div", { class: "toolbar", role: "search" }, search.element, filters.element, count, backend.can.convert && saveButton);
  const showAll = textButton("Show all notes", () => route.go(NO_FILTERS));
  const nothing = emptyState("search", "No note matches", "Try part of a name, an ID, or a date such as 3 May 2010.", showAll);
  const empty = noNotes();
  const grid = new TileGrid("Notes");
  const dialog = playerDialog((path) => {
    const index = chosen.findIndex((note) => note.path === path);
    if (index >= 0 && !element.hidden) grid.focusTile(index);
  });
  const element = el("div", { class: "notes-view" }, el("h1", { class: "visually-hidden" }, "Notes"), bar, grid, nothing, empty, selectionBar, dialog.element);

  search.input.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || event.isComposing || !chosen.length) return;
    event.preventDefault();
    grid.focusTile(0);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || isTyping(event) || element.hidden || dialog.element.open) return;
    event.preventDefault();
    search.input.select();
  });
  collection.addEventListener("replace", () => {
    dialog.show(undefined, []);
    selection.clear();
  });
  collection.addEventListener("change", () => {
    const old = filters.element;
    filters = noteFilters();
    old.replaceWith(filters.element);
    drawn = "";
    if (!element.hidden) update(route.place);
  });
  collection.addEventListener("checked", (event) => {
    const found = /** @type {CustomEvent<Set<string>>} */ (event).detail;
    const changesChoice = found.size > 0 && /damaged|copy/i.test(route.place.q ?? "");
    if (changesChoice) drawn = "";
    else if (found.size) grid.refresh((index) => found.has(chosen[index].path));
    if (element.hidden) return;
    if (changesChoice) update(route.place);
    else showCount();
  });

  function save() {
    const all = () => chooseNotes(collection, { sort: route.place.sort });
    const total = collection.notes.length;
    /** @param {string} label @param {() => ListedNote[]} notes */
    const scope = (label, notes) => ({ label, paths: () => notes().map((note) => note.path) });
    const found = chosen.length > 0 && chosen.length < total && scope(`The ${NUMBER_FORMAT.format(chosen.length)} ${route.place.from ? "just added" : "found"}`, () => chosen);
    const everything = scope(`All ${counted(total, "note")}`, all);
    // The page itself narrows the grid to what was just added. Someone who adds a second card wants to save both.
    const isUsersChoice = Object.keys(NO_FILTERS).some((key) => key !== "from" && route.place[key]);
    const scopes = [
      selection.count > 0 && scope(`The ${NUMBER_FORMAT.format(selection.count)} selected`, () => all().filter((note) => selection.has(note))),
      ...(isUsersChoice ? [found, everything] : [everything, found]),
    ];
    saveNotes(scopes.filter((one) => one !== false));
  }

  function showSelection() {
    const ticked = backend.can.convert ? selection.count : 0;
    selectionBar.hidden = !ticked;
    fill(selected, `${NUMBER_FORMAT.format(ticked)} selected`);
    grid.forEachShown((cell, index) => cell.querySelector(".tick-box")?.setAttribute("aria-checked", String(selection.has(chosen[index]))));
  }

  function showCount() {
    const total = collection.notes.length;
    const left = /damaged/i.test(route.place.q ?? "") ? collection.unchecked.size : 0;
    const part = chosen.length < total ? `${NUMBER_FORMAT.format(chosen.length)} of ` : "";
    const text = part + counted(total, "note") + (left ? ` · ${NUMBER_FORMAT.format(left)} still to check` : "");
    if (count.textContent !== text) count.textContent = text;
    nothing.hidden = chosen.length > 0 || left > 0 || !total;
  }

  /** @param {Place} place */
  function update(place) {
    if (screenOf(place) !== drawn) {
      drawn = screenOf(place);
      chosen = chooseNotes(collection, place);
      if (search.input.value !== (place.q ?? "")) search.input.value = place.q ?? "";
      filters.update(place);
      empty.hidden = collection.notes.length > 0;
      bar.hidden = !empty.hidden;
      const shown = chosen;
      grid.show(shown, (note, index) => (backend.can.convert ? selection.withTickBox(noteTile(note), shown, index) : noteTile(note)));
      showSelection();
    }
    showCount();
    const path = place.note === undefined ? undefined : (collection.find(place.note, place.key)?.path ?? place.note);
    if (path !== place.note) route.remember({ note: path });
    const isChosen = path === undefined || chosen.some((note) => note.path === path);
    dialog.show(path, isChosen ? chosen : chooseNotes(collection, { sort: place.sort }));
  }

  function leave() {
    element.hidden = true;
    dialog.show(undefined, []);
  }

  return { element, screenOf, update, leave };
}
