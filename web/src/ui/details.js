// What is known of a file: its authors, its fields, and what `check` found.

import { queryString } from "../query_string.js";
import { authorName, messageOf, NUMBER_FORMAT } from "../text.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";
import { foldedList } from "./notices.js";

/** @import { Author, Fields, Info } from "../backend/data.js" */
/** @import { Child } from "./dom.js" */

/** @param {string} heading @param {...Child} content */
export function panel(heading, ...content) {
  return el("section", { class: "panel" }, el("h3", {}, heading), ...content);
}

/** One row for each different author. Someone with several roles is listed once, under the first. @param {Fields} fields */
export function authorsPanel({ authors }) {
  if (!authors) return null;
  const { current, parent, root } = authors;
  /** @type {Map<string, {author: Author, role: string}>} */
  const people = new Map();
  for (const [role, author] of Object.entries({ "Saved by": current, "Started by": root, "Passed on by": parent })) {
    const key = author.id + author.display_name;
    if (!people.has(key)) people.set(key, { author, role });
  }
  const rows = [...people.values()].map(({ author, role }) => {
    const name = authorName(author.display_name);
    const avatar = el("span", { class: "avatar", "aria-hidden": "true" }, [...name][0]);
    avatar.style.setProperty("--hue", String(parseInt(author.id.slice(-6), 16) % 360 || 0));
    const href = `#${queryString({ view: "notes", q: author.dsi_id ?? author.id })}`;
    const link = el("a", { href, title: "The notes that this person started, passed on or saved" }, el("bdi", {}, name));
    const detail = [author.id, author.region].filter(Boolean).join(" · ");
    return el("li", {}, avatar, el("div", {}, people.size > 1 && el("small", {}, role), link, el("small", {}, detail)));
  });
  return el("ul", { class: "authors", "aria-label": "Authors" }, ...rows);
}

/** @param {Info} info */
export function checkPanel({ check, has_members }) {
  if (!check) return null;
  /** @param {string} tone @param {string} text */
  const badge = (tone, text) => el("span", { class: `badge ${tone}` }, icon(tone === "good" ? "tick" : "warning"), text);
  const { damaged, faults, signature, console: verdict } = check;
  const badges = el(
    "div",
    { class: "row" },
    damaged ? badge("bad", "Damaged") : !has_members && badge("good", "Whole"),
    signature && badge(signature === "valid" ? "good" : "odd", `Signature ${signature}`),
  );
  const findings = foldedList(faults.map(({ message }) => message));
  const objections = verdict?.objections.map(({ message }) => el("li", {}, messageOf(message))) ?? [];
  const refusal = el("details", {}, el("summary", {}, "What a console may object to"), el("ul", { class: "findings" }, ...objections));
  return panel("Check", badges, faults.length > 0 && findings, objections.length > 0 && refusal);
}

/**
 * The lines that `parapara info` prints, with all but the first few folded away.
 * A file of songs or effects shows only one, because the others repeat the list beside the panel.
 * @param {Info} info
 */
export function detailsPanel({ lines, fields }) {
  if (!lines?.length) return null;
  const maxLines = fields?.sequences || fields?.effects ? 1 : 14;
  /** @param {[string, string][]} part */
  const table = (part) => {
    const list = el("dl");
    for (const [label, text] of part) list.append(el("dt", {}, label), el("dd", {}, text));
    return list;
  };
  const rest = el("details", {}, el("summary", {}, `${NUMBER_FORMAT.format(lines.length - maxLines)} more`));
  rest.addEventListener("toggle", () => rest.append(table(lines.slice(maxLines))), { once: true });
  return panel("Details", table(lines.slice(0, maxLines)), lines.length > maxLines && rest);
}
