// Which notes are shown, and in what order.

import { baseName, day, naturalOrder } from "../text.js";

/** @import { Listed, Note } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

export const STICKERS = /** @type {const} */ (["heart", "crown", "music", "skull"]);

/** @param {Note} note */
function stickerRank(note) {
  const rank = STICKERS.findIndex((sticker) => note.stickers.includes(sticker));
  return rank < 0 ? STICKERS.length : rank;
}

/** @param {string} a @param {string} b */
function plainOrder(a, b) {
  return Number(a > b) - Number(a < b);
}

/** @type {Record<string, {label: string, compare: (a: Note, b: Note) => number}>} */
export const ORDERS = {
  newest: { label: "Newest first", compare: (a, b) => plainOrder(b.modified, a.modified) },
  oldest: { label: "Oldest first", compare: (a, b) => plainOrder(a.modified, b.modified) },
  author: { label: "By author", compare: (a, b) => naturalOrder(a.author, b.author) },
  id: { label: "By ID", compare: (a, b) => plainOrder(a.id, b.id) },
  folder: { label: "By folder", compare: (a, b) => naturalOrder(a.folder ?? "", b.folder ?? "") },
  sticker: { label: "By sticker", compare: (a, b) => stickerRank(a) - stickerRank(b) },
  longest: { label: "Longest first", compare: (a, b) => b.seconds - a.seconds },
  path: { label: "By file name", compare: (a, b) => naturalOrder(baseName(a.path), baseName(b.path)) },
};

/** @param {string | undefined} name */
export function knownOrder(name) {
  return name && Object.hasOwn(ORDERS, name) ? name : "newest";
}

/** Ignores case, accents and the width of Japanese letters. @param {string} text */
function folded(text) {
  return text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}

/** @type {WeakMap<Listed, string>} */
const searchTexts = new WeakMap();

/** @param {Listed} note */
function searchText(note) {
  let text = searchTexts.get(note);
  if (text === undefined) {
    const facts =
      note.error === undefined
        ? [note.author, note.id, note.modified, day(note.modified), day(note.modified, Infinity), note.folder, ...note.stickers]
        : ["damaged", note.error];
    text = folded([note.path, ...facts].join("\n"));
    searchTexts.set(note, text);
  }
  return text;
}

/** Notes that cannot be read come last. @param {Listed[]} notes @param {Place} place @returns {Listed[]} */
export function chooseNotes(notes, { q = "", sort, folder, sticker }) {
  const words = folded(q).split(/\s+/).filter(Boolean);
  const found = notes.filter((note) => words.every((word) => searchText(note).includes(word)));
  const { compare } = ORDERS[knownOrder(sort)];
  const readable = found
    .filter((note) => note.error === undefined)
    .filter((note) => (!folder || note.folder === folder) && (!sticker || note.stickers.includes(sticker)))
    .sort((a, b) => compare(a, b) || ORDERS.newest.compare(a, b));
  return folder || sticker ? readable : [...readable, ...found.filter((note) => note.error !== undefined)];
}
