// A game's messages, with a search.

import { backend } from "../backend/index.js";
import { convertedButtons } from "../save/save_buttons.js";
import { counted, fold, NUMBER_FORMAT } from "../text.js";
import { el, emptyState, errorState, fill, searchBox, textButton } from "../ui/dom.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Preview } from "./file_page.js" */

/** @typedef {{number: number, text: string}} Message */

const ROWS_AT_ONCE = 1000;
/** A doubled brace, or an escape sequence. */
const MARKUP = /(\{\{|\}\}|\{[0-9a-f]+\})/;

/** @param {Message} message */
function row({ number, text }) {
  const piece = (/** @type {string} */ part, /** @type {number} */ at) => (at % 2 === 0 ? part : part.length === 2 ? part[0] : el("code", { title: "An escape sequence" }, part));
  return el("tr", {}, el("th", { scope: "row" }, String(number)), el("td", {}, el("bdi", {}, ...text.split(MARKUP).map(piece))));
}

/** @param {Message[]} messages */
function searchableTable(messages) {
  const [count, rows, more] = [el("p", { class: "count", role: "status" }), el("tbody"), el("div", { class: "row" })];

  /** @param {Message[]} rest */
  function append(rest) {
    rows.append(...rest.slice(0, ROWS_AT_ONCE).map(row));
    fill(more, rest.length > ROWS_AT_ONCE && textButton("Show more", () => append(rest.slice(ROWS_AT_ONCE))));
  }

  /** @param {string} query */
  function show(query) {
    const words = fold(query).split(/\s+/);
    const found = messages.filter(({ number, text }) => words.every((word) => word === String(number) || fold(text).includes(word)));
    count.textContent = `${found.length < messages.length ? `${NUMBER_FORMAT.format(found.length)} of ` : ""}${counted(messages.length, "message")}`;
    fill(rows);
    append(found);
  }

  show("");
  const tools = el("div", { class: "toolbar" }, searchBox("Search messages", "Search messages", show).element, count);
  return el("div", {}, tools, el("table", { class: "messages", "aria-label": "Messages" }, rows), more);
}

/** @param {Info} info @param {AbortSignal} signal @returns {Promise<Preview>} */
export async function messagesPreview(info, signal) {
  const content = await backend.readText({ path: info.path, to: "json" }, signal).then(JSON.parse).then(
    ({ messages }) => (messages.length ? searchableTable(messages) : emptyState("text", "Nothing to show", "It has no messages.")),
    (error) => errorState("Its messages cannot be shown", error),
  );
  return { content, saves: convertedButtons(info, ["json", "po", "csv"]) };
}
