// The search box and the filters above the grid of notes.

import { collection } from "../collection.js";
import { route } from "../route.js";
import { authorName, naturalOrder, NUMBER_FORMAT } from "../text.js";
import { button, el, fill, menu, searchBox, setPressed } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { knownOrder, personOf, SORT_ORDERS, STICKERS } from "./search.js";

/** @import { Note } from "../backend/data.js" */
/** @import { Params } from "../query_string.js" */
/** @import { Place } from "../route.js" */

/** A menu of more people could not be read. The search finds the rest. */
const MAX_PEOPLE = 300;

/** @param {Params} changes */
function narrow(changes) {
  route.go({ view: "notes", ...changes });
}

/** Each person's ID, latest name and number of notes, with the busiest first. @param {Note[]} notes @returns {[string, string][]} */
function peopleOf(notes) {
  /** @type {Map<string, {latest: Note, count: number}>} */
  const people = new Map();
  for (const note of notes) {
    const { latest = note, count = 0 } = people.get(personOf(note)) ?? {};
    people.set(personOf(note), { latest: note.modified > latest.modified ? note : latest, count: count + 1 });
  }
  const busiest = [...people].sort(([, a], [, b]) => b.count - a.count || naturalOrder(a.latest.author, b.latest.author));
  return busiest.slice(0, MAX_PEOPLE).map(([id, { latest, count }]) => [id, `${authorName(latest.author)} (${NUMBER_FORMAT.format(count)})`]);
}

/** A filter that has no menu, with a button to take it away. @param {string} label @param {string} key */
function chip(label, key) {
  const element = button(`${label}: show all instead`, el("bdi", {}, label), () => narrow({ [key]: null }));
  element.append(icon("close"));
  element.classList.add("chip");
  return element;
}

/** The controls for the notes that the collection has now. */
export function noteFilters() {
  const notes = collection.notes.filter((note) => note.error === undefined);
  const folderNames = [...new Set(notes.flatMap((note) => note.folder || []))].sort(naturalOrder);
  const people = peopleOf(notes);
  const menus = {
    person: menu("Person", [["", "Everyone"], ...people], (person) => narrow({ person: person || null })),
    folder: menu("Folder", ["", ...folderNames].map((name) => [name, name || "All folders"]), (folder) => narrow({ folder: folder || null })),
    sort: menu("Order", Object.entries(SORT_ORDERS).map(([name, { label }]) => [name, label]), (sort) => narrow({ sort })),
  };
  const stickers = STICKERS.filter((name) => notes.some((note) => note.stickers.includes(name))).map((name) => {
    const choose = () => narrow({ sticker: route.place.sticker === name ? null : name });
    return { name, toggle: button(`Only notes with a ${name} sticker`, icon(name), choose) };
  });
  const chips = el("div", { class: "contents" });
  const shown = [people.length > 1 && menus.person, folderNames.length > 1 && menus.folder, menus.sort, ...stickers.map(({ toggle }) => toggle)];
  return {
    element: el("div", { class: "contents" }, ...shown, chips),
    /** @param {Place} place */
    update({ person = "", folder = "", sort, sticker, family, from }) {
      menus.person.value = person;
      menus.folder.value = folder;
      menus.sort.value = knownOrder(sort);
      for (const { name, toggle } of stickers) setPressed(toggle, name === sticker);
      const relative = collection.withKey(family);
      const starter = relative?.root?.name ?? relative?.author;
      fill(chips, family && chip(`Family started by ${authorName(starter)}`, "family"), from && chip("Just added", "from"));
    },
  };
}

export function noteSearchBox() {
  return searchBox("Search notes", "Person, date, folder, ID…", (text) => route.goOnce({ view: "notes", q: text || null }, "search"));
}
