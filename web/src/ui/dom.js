// Building elements. A string only ever becomes text or an attribute, never markup, so any file name is safe to show.

import { messageOf } from "../text.js";
import { icon } from "./icons.js";

/** @import { IconName } from "./icons.js" */

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined>} [attributes] False, null and undefined are left out.
 * @param {...Child} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/** Replaces an element's children, skipping those that are empty or false. @param {Element} parent @param {...Child} children */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} label @param {Child} content @param {() => void} action */
export function button(label, content, action) {
  const element = el("button", { type: "button", class: "button", "aria-label": label, title: label }, content);
  element.addEventListener("click", action);
  return element;
}

/** A button whose text is its label. @param {string} text @param {() => void} action @param {IconName} [picture] */
export function textButton(text, action, picture) {
  const element = el("button", { type: "button", class: "button" }, picture && icon(picture), text);
  element.addEventListener("click", action);
  return element;
}

/** @param {Element} toggle @param {boolean} pressed */
export function setPressed(toggle, pressed) {
  toggle.setAttribute("aria-pressed", String(pressed));
}

/**
 * @param {string} label
 * @param {[value: string, text: string][]} choices
 * @param {(value: string) => void} choose
 */
export function menu(label, choices, choose) {
  const select = el("select", { "aria-label": label });
  for (const [value, text] of choices) select.add(new Option(text, value));
  select.addEventListener("change", () => choose(select.value));
  return select;
}

/** A search box with its icon. @param {string} label @param {string} placeholder @param {(text: string) => void} search */
export function searchBox(label, placeholder, search) {
  const input = el("input", { type: "search", "aria-label": label, placeholder, spellcheck: "false" });
  input.addEventListener("input", () => search(input.value));
  return { input, element: el("label", { class: "search" }, icon("search"), input) };
}

/** @param {string} [text] */
export function loadingState(text = "Loading…") {
  return el("div", { class: "state loading", role: "status" }, el("span", { class: "spinner" }), el("p", {}, text));
}

/** @param {IconName} picture @param {string} heading @param {string} advice @param {Child} [action] */
export function emptyState(picture, heading, advice, action) {
  return el("div", { class: "state" }, icon(picture), el("h2", {}, heading), el("p", {}, advice), action);
}

/** @param {string} heading @param {unknown} error @param {Child} [action] */
export function errorState(heading, error, action) {
  const state = emptyState("warning", heading, messageOf(error), action);
  state.classList.add("failed");
  state.setAttribute("role", "alert");
  return state;
}

/** A box that shows a spinner until `load` settles, and then the content or the error. @param {() => Promise<Child>} load */
export function asyncBox(load) {
  const box = el("div", {}, loadingState());
  load().then(
    (content) => fill(box, content),
    (error) => fill(box, errorState("This cannot be shown", error)),
  );
  return box;
}

/** Whether a key press belongs to a text field, a menu or the browser, so that our shortcuts must ignore it. @param {KeyboardEvent} event */
export function isTyping(event) {
  const inField = event.target instanceof Element && event.target.matches("select, input:not([type=range], [type=checkbox])");
  return inField || event.ctrlKey || event.metaKey || event.altKey;
}
