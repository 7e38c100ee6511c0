// Which notes are shown, and in what order.

import { baseName, fold, formatDate, naturalOrder } from "../text.js";

/** @import { ListedNote, Note } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

export const STICKERS = /** @type {const} */ (["heart", "crown", "music", "skull"]);

/** @param {Note} note */
function stickerRank(note) {
  const rank = STICKERS.findIndex((sticker) => note.stickers.includes(sticker));
  return rank < 0 ? STICKERS.length : rank;
}

/** @param {string} a @param {string} b */
function textOrder(a, b) {
  return Number(a > b) - Number(a < b);
}

/** @type {Record<string, {label: string, compare: (a: Note, b: Note) => number}>} */
export const SORT_ORDERS = {
  newest: { label: "Newest first", compare: (a, b) => textOrder(b.modified, a.modified) },
  oldest: { label: "Oldest first", compare: (a, b) => textOrder(a.modified, b.modified) },
  author: { label: "By author", compare: (a, b) => naturalOrder(a.author, b.author) },
  id: { label: "By ID", compare: (a, b) => textOrder(a.id, b.id) },
  folder: { label: "By folder", compare: (a, b) => naturalOrder(a.folder ?? "", b.folder ?? "") },
  sticker: { label: "By sticker", compare: (a, b) => stickerRank(a) - stickerRank(b) },
  longest: { label: "Longest first", compare: (a, b) => b.seconds - a.seconds },
  path: { label: "By file name", compare: (a, b) => naturalOrder(baseName(a.path), baseName(b.path)) },
};

/** @param {string | undefined} name */
export function knownOrder(name) {
  return name && Object.hasOwn(SORT_ORDERS, name) ? name : "newest";
}

/** @type {WeakMap<ListedNote, string>} */
const searchTexts = new WeakMap();

/** @param {ListedNote} note */
function searchText(note) {
  let text = searchTexts.get(note);
  if (text === undefined) {
    const facts =
      note.error === undefined
        ? [note.author, note.id, note.modified, formatDate(note.modified), formatDate(note.modified, Infinity), note.folder, ...note.stickers]
        : ["damaged", note.error];
    text = fold([note.path, ...facts].join("\n"));
    searchTexts.set(note, text);
  }
  return text;
}

/** The notes that match the place's search and filters, in its order. Unreadable ones come last. @param {ListedNote[]} notes @param {Place} place @returns {ListedNote[]} */
export function chooseNotes(notes, { q = "", sort, folder, sticker }) {
  const words = fold(q).split(/\s+/).filter(Boolean);
  const found = notes.filter((note) => words.every((word) => searchText(note).includes(word)));
  const { compare } = SORT_ORDERS[knownOrder(sort)];
  const readable = found
    .filter((note) => note.error === undefined)
    .filter((note) => (!folder || note.folder === folder) && (!sticker || note.stickers.includes(sticker)))
    .sort((a, b) => compare(a, b) || SORT_ORDERS.newest.compare(a, b));
  return folder || sticker ? readable : [...readable, ...found.filter((note) => note.error !== undefined)];
}
