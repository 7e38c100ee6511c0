// Which notes are shown, and in what order.

import { baseName, fold, isInside, naturalOrder, shownPath } from "../text.js";
import { isOnDate, monthNumber, takeDates } from "./dates.js";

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

/** The ID by which a note's author is known on both consoles. @param {Note} note */
export function personOf(note) {
  return note.dsi_id ?? note.id;
}

/** The names that the DSi and the 3DS give to files, in lower case. */
const CONSOLE_NAMES = /[0-9a-z]{6}_[0-9a-f]{13}_\d{3}|[a-z0-5]{28}/g;

/**
 * `names` has what people wrote, and `codes` has IDs and consoles' file names. They are kept apart because a short word
 * such as "dec" or "ada" turns up in a code by chance.
 * @type {WeakMap<ListedNote, {author: string, names: string, codes: string}>}
 */
const searchTexts = new WeakMap();

/** @param {ListedNote} note */
function searchText(note) {
  let text = searchTexts.get(note);
  if (!text) {
    const path = fold(shownPath(note.path));
    const readable = note.error === undefined ? [note] : [];
    const people = readable.flatMap((own) => [{ name: own.author, id: own.id }, own.root, own.parent]).filter((person) => person !== undefined);
    const facts = readable.flatMap((own) => [own.folder, ...own.stickers]);
    const ids = [...people.map(({ id }) => id), ...readable.map(personOf)];
    text = {
      author: fold(people[0]?.name ?? ""),
      names: fold([path.replace(CONSOLE_NAMES, "\n"), ...people.map(({ name }) => name), ...facts, note.error].join("\n")),
      codes: [path, ...ids, ...ids.map((id) => id.replaceAll("-", ""))].join("\n").toLowerCase(),
    };
    searchTexts.set(note, text);
  }
  return text;
}

/** @typedef {(note: ListedNote) => boolean} Test */

/** @param {import("./dates.js").DatePart[]} readings @returns {Test} */
function dateTest(readings) {
  return (note) => note.error === undefined && readings.some((date) => isOnDate(note.modified, date));
}

/** @param {string} word @param {Test} isDamaged @param {ListedNote[]} notes @returns {Test} */
function wordTest(word, isDamaged, notes) {
  if (word === "damaged") return isDamaged;
  if (word === "copy") return (note) => (note.error === undefined && note.duplicate) || searchText(note).names.includes(word);
  if (/^spin-?offs?$/.test(word)) return (note) => note.error === undefined && Boolean(note.root ?? note.parent);
  if (/^2[01]\d\d$/.test(word)) {
    const [inYear, wholeNumber] = [dateTest([{ year: Number(word) }]), new RegExp(`(?<!\\d)${word}(?!\\d)`)];
    return (note) => inYear(note) || wholeNumber.test(searchText(note).names);
  }
  const [year, month, day] = /^(2[01]\d\d)(\d\d)(\d\d)$/.exec(word)?.slice(1).map(Number) ?? [undefined, monthNumber(word)];
  const onDate = dateTest(month ? [{ year, month, day }] : []);
  // People change their names, and any of them finds all their notes.
  const named = notes.filter((note) => note.error === undefined).filter((note) => searchText(note).author.includes(word));
  const people = new Set(named.map(personOf).filter((id) => /[1-9a-f]/i.test(id)));
  const byPerson = (/** @type {ListedNote} */ note) => note.error === undefined && people.has(personOf(note));
  const mayBeCode = word.length >= 6 || (word.length >= 3 && /\d/.test(word));
  return (note) => searchText(note).names.includes(word) || (mayBeCode && searchText(note).codes.includes(word)) || onDate(note) || byPerson(note);
}

/** The keys of a place that narrow the notes, each unset. */
export const NO_FILTERS = { q: null, folder: null, sticker: null, person: null, family: null, from: null };

/**
 * The notes that match the place's search and filters, in its order. Unreadable ones come last.
 * @param {{notes: ListedNote[], damageOf(note: ListedNote): string | undefined, withKey(key?: string): Note | undefined}} collection
 * @param {Place} place
 * @returns {ListedNote[]}
 */
export function chooseNotes(collection, { q = "", sort, folder, sticker, person, family, from = "" }) {
  const { dates, rest } = takeDates(fold(q));
  const words = rest.split(/\s+/).filter(Boolean);
  const tests = [...dates.map(dateTest), ...words.map((word) => wordTest(word, (note) => collection.damageOf(note) !== undefined, collection.notes))];
  const found = collection.notes.filter((note) => isInside(note.path, from) && tests.every((test) => test(note)));
  const { compare } = SORT_ORDERS[knownOrder(sort)];
  const relatives = collection.withKey(family)?.family ?? -1;
  const readable = found
    .filter((note) => note.error === undefined)
    .filter((note) => (!folder || note.folder === folder) && (!sticker || note.stickers.includes(sticker)))
    .filter((note) => (!person || personOf(note) === person) && (!family || note.family === relatives))
    .sort((a, b) => compare(a, b) || SORT_ORDERS.newest.compare(a, b));
  return folder || sticker || person || family ? readable : [...readable, ...found.filter((note) => note.error !== undefined)];
}
