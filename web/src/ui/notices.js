// Warnings and failures, in their place on the page or floating above it.

import { route } from "../route.js";
import { messageOf, NUMBER_FORMAT } from "../text.js";
import { button, el, fill } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Child } from "./dom.js" */

const UNFOLDED_MESSAGES = 3;

/** Messages, with all but the first few folded away. @param {string[]} messages */
export function foldedList(messages) {
  /** @param {string[]} part */
  const list = (part) => el("ul", { class: "findings" }, ...part.map((message) => el("li", {}, messageOf(message))));
  const rest = messages.slice(UNFOLDED_MESSAGES);
  const folded = el("details", {}, el("summary", {}, `${NUMBER_FORMAT.format(rest.length)} more`));
  folded.addEventListener("toggle", () => folded.append(list(rest)), { once: true });
  return el("div", {}, list(messages.slice(0, UNFOLDED_MESSAGES)), rest.length > 0 && folded);
}

/** @param {"odd" | "bad"} tone @param {string} heading @param {string[]} messages @param {Child} [action] */
export function notice(tone, heading, messages, action) {
  const text = el("div", {}, el("b", {}, heading), messages.length > 0 && foldedList(messages));
  return el("div", { class: `notice ${tone}`, role: "alert" }, icon("warning"), text, action);
}

const toast = el("div", { class: "toast", role: "status" });

/** Moves the toast into whatever lies on top. Outside a dialog or the full screen, it could be neither seen nor clicked. */
export function raiseToast() {
  const layers = [document.body, ...document.querySelectorAll("dialog[open]")];
  const top = layers.findLast((layer) => layer.matches(".sheet")) ?? document.fullscreenElement ?? layers.at(-1);
  if (toast.parentElement !== top) top?.append(toast);
}

document.addEventListener("close", raiseToast, true);
document.addEventListener("fullscreenchange", raiseToast);

/** Shows `content` above the page until the next call. With none, it hides the toast. @param {...Child} content */
export function showToast(...content) {
  raiseToast();
  fill(toast, ...content);
}

export function hasToast() {
  return toast.hasChildNodes();
}

/** The note or file that the toast is about, if it is about one. @type {{content: Node, subject: string} | undefined} */
let about;

function subject() {
  return JSON.stringify([route.place.note, route.place.file]);
}

addEventListener("hashchange", () => about && toast.contains(about.content) && about.subject !== subject() && showToast());

/** Like `notify`, but it also goes when the user leaves the present note or file. @param {Parameters<typeof notify>} parts */
export function notifyHere(...parts) {
  notify(...parts);
  about = { content: /** @type {Node} */ (toast.firstChild), subject: subject() };
}

/** Shows a failure or warnings until they are dismissed. @param {string} heading @param {string[]} messages @param {"odd" | "bad"} [tone] */
export function notify(heading, messages, tone = "bad") {
  showToast(notice(tone, heading, messages, button("Dismiss", icon("close"), () => showToast())));
}
