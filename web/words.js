// Numbers, dates and paths as people read them.
"use strict";

const NUMBER = new Intl.NumberFormat("en");
const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });
const LONG_DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
const naturalOrder = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${NUMBER.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} seconds */
function clock(seconds) {
  const whole = Math.max(1, Math.round(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** @param {number} bytes */
function fileSize(bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  const power = Math.min(3, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

/** A console's clock has no zone, so its day is shown as it stands. @param {string} stamp */
function day(stamp, style = DAY) {
  const time = Date.parse(`${stamp}Z`);
  return Number.isNaN(time) ? stamp : style.format(time);
}

/** @param {string} path */
function baseName(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `a/b` gives `a` and `a/b`. @param {string} path */
function pathsTo(path) {
  return path ? path.split("/").map((_, depth, parts) => parts.slice(0, depth + 1).join("/")) : [];
}

/** @param {string | undefined} name */
function authorName(name) {
  return name?.trim() || "No name";
}
