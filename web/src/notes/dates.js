// Finds the dates in a search, however they are written.

import { MONTHS } from "../text.js";

/** @typedef {{year?: number, month?: number, day?: number, time?: string}} DatePart Whatever is missing matches anything. */

const YEAR = "(?<year>2[01]\\d\\d)";
const MONTH = `(?<name>${MONTHS.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|").toLowerCase()}|sept)`;
const DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th)?";
const GAP = "[\\s,./-]*";

/** The longer forms come first, so that a shorter one does not take a part of them. */
const FORMS = [
  `${YEAR}\\s?[-–]\\s?(?<lastYear>2[01]\\d\\d)`,
  `${YEAR}年\\s*(?:(?<month>\\d{1,2})月\\s*(?:${DAY}日)?)?`,
  `(?<month>\\d{1,2})月\\s*(?:${DAY}日)?`,
  `${YEAR}[./-](?<month>\\d{1,2})[./-]${DAY}(?:t|\\s+(?=\\d\\d:))(?<time>[\\d:]*)`,
  `${YEAR}[./-](?:(?<month>\\d{1,2})(?:[./-](?:${DAY})?)?)?`,
  `(?<either>\\d{1,2})[./-](?<other>\\d{1,2})[./-]${YEAR}`,
  `(?<month>\\d{1,2})[./-]${YEAR}`,
  `(?<either>\\d{1,2})[./](?<other>\\d{1,2})(?:[./](?<shortYear>\\d\\d))?`,
  `(?:${DAY}${GAP})?${MONTH}\\s*['’](?<shortYear>\\d\\d)`,
  `${DAY}${GAP}(?:of\\s+)?${MONTH}${GAP}${YEAR}`,
  `${MONTH}${GAP}${DAY}[\\s,./-]+${YEAR}`,
  `${MONTH}${GAP}${YEAR}`,
  `${YEAR}${GAP}${MONTH}(?:${GAP}${DAY})?`,
  `${DAY}${GAP}(?:of\\s+)?${MONTH}`,
  `${MONTH}[\\s./-]+(?<dayOrYear>\\d{1,2})(?<ordinal>st|nd|rd|th)?`,
].map((form) => new RegExp(`(?<=^|\\s)${form}[.,]?(?=\\s|$)`, "g"));

/** The number of the month that `word` names or starts, from 1; 0 if there is none. @param {string} word In lower case. */
export function monthNumber(word) {
  return word.length < 3 ? 0 : MONTHS.findIndex((name) => name.toLowerCase().startsWith(word)) + 1;
}

/** Each date that the parts of a match could mean. @param {Record<string, string | undefined>} parts @returns {DatePart[]} */
function readings({ year, shortYear, lastYear, month, name, day, time, either, other, dayOrYear, ordinal }) {
  // A lone 0 is the start of a number that is still being typed.
  const number = (/** @type {string | undefined} */ digits) => Number(digits) || undefined;
  const date = { year: number(shortYear ? `20${shortYear}` : year), month: name ? monthNumber(name) : number(month), day: number(day), time };
  if (lastYear) return Array.from({ length: Math.max(0, Number(lastYear) - Number(year) + 1) }, (_, step) => ({ year: Number(year) + step }));
  // 3/4/2010 is in April for some people and in March for others.
  if (either) return [{ ...date, day: number(either), month: number(other) }, { ...date, day: number(other), month: number(either) }];
  if (!dayOrYear) return [date];
  return [{ ...date, day: number(dayOrYear) }, ...(dayOrYear.length === 2 && !ordinal ? [{ ...date, year: 2000 + Number(dayOrYear) }] : [])];
}

/** Takes the dates out of a folded search. Each has all its possible readings. @param {string} text */
export function takeDates(text) {
  /** @type {DatePart[][]} */
  const dates = [];
  const rest = FORMS.reduce((left, form) => {
    for (const match of left.matchAll(form)) dates.push(readings(match.groups ?? {}));
    return left.replace(form, " ");
  }, text);
  return { dates, rest };
}

/** @param {string} stamp Such as `2010-05-10T20:02:36`. @param {DatePart} date */
export function isOnDate(stamp, { year, month, day, time = "" }) {
  const own = [stamp.slice(0, 4), stamp.slice(5, 7), stamp.slice(8, 10)];
  return [year, month, day].every((wanted, at) => wanted === undefined || wanted === Number(own[at])) && stamp.startsWith(time, 11);
}
