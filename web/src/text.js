// Numbers, dates and paths as people read them.

export const NUMBER_FORMAT = new Intl.NumberFormat("en");
// Listed here because Intl.DateTimeFormat would add a tenth of a second to the page's start.
export const MONTHS = "January February March April May June July August September October November December".split(" ");
export const naturalOrder = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${NUMBER_FORMAT.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} seconds */
export function formatDuration(seconds) {
  const whole = Math.max(1, Math.round(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** @param {number} bytes */
export function formatSize(bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  const power = Math.min(3, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

/** Such as `10 May 2010`. A console records no time zone, so the date is not converted. @param {string} stamp */
export function formatDate(stamp) {
  const [year, month, date] = stamp.split(/[-T]/).map(Number);
  const name = MONTHS[month - 1];
  return name ? `${date} ${name.slice(0, 3)} ${year}` : stamp;
}

/** Letters that Unicode does not decompose. @type {Record<string, string>} */
const PLAIN_LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ς: "σ" };

/** Removes differences of case, accents and width, as the program's `src/text/fold.rs` does. @param {string} text */
export function fold(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]/g, "");
  return bare.replace(/[ßæœøłđς]/g, (letter) => PLAIN_LETTERS[letter]).normalize("NFC");
}

/** @param {string} path */
export function baseName(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The folder or container that a path lies in. @param {string} path */
export function folderOf(path) {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** @param {string} path @param {string} folder */
export function isInside(path, folder) {
  return folder === "" || path === folder || path.startsWith(`${folder}/`);
}

/** The service keeps dropped files at `.dropped/NUMBER/NAME`. */
const DROPPED = /^\.dropped(\/\d+)?(\/|$)/;
export const DROPPED_NAME = "Added files";

/** @param {string} path */
export function isDropped(path) {
  return DROPPED.test(path);
}

/** A path without the service's own folders. @param {string} path */
export function shownPath(path) {
  return path.replace(DROPPED, "");
}

/** `a/b` gives `a` and `a/b`. @param {string} path */
export function pathsTo(path) {
  return path ? path.split("/").map((_, depth, parts) => parts.slice(0, depth + 1).join("/")) : [];
}

/** @param {string | undefined} name */
export function authorName(name) {
  return name?.trim() || "No name";
}

/** @param {unknown} error */
export function messageOf(error) {
  return (error instanceof Error ? error.message : String(error)).replace(/`([^`]*)`/g, "“$1”");
}
