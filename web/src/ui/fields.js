// The rows of a form. Each gives its value as a request takes it, where null is the default.

import { el, menu } from "./dom.js";

/** @param {string} label @param {[value: string, text: string][]} choices */
export function menuField(label, choices) {
  const control = menu(label, choices, () => {});
  return { control, row: el("label", { class: "field" }, label, control), value: () => control.value || null };
}

/** @param {string} label @param {string} detail @param {boolean} [checked] */
export function checkField(label, detail, checked = false) {
  const control = el("input", { type: "checkbox", checked });
  const row = el("label", { class: "check" }, control, el("span", {}, label, el("small", {}, detail)));
  return { row, value: () => (control.checked ? 1 : null) };
}

/** @param {string} label @param {Parameters<typeof el>[1]} attributes */
export function inputField(label, attributes) {
  const control = el("input", attributes);
  return { control, row: el("label", { class: "field" }, label, control), value: () => (control.value === control.defaultValue ? null : control.value) };
}
