// The notes that the user has ticked, to be saved together.

import { collection } from "../collection.js";
import { el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { stored } from "../ui/stored.js";

/** @import { ListedNote } from "../backend/data.js" */

export class Selection {
  /** @type {Set<string>} */
  #paths = new Set(JSON.parse(stored.get("sessionStorage", "selection") ?? "[]"));
  /** The note that was ticked last, where a range starts. @type {ListedNote | undefined} */
  #anchor;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {ListedNote} note */
  has(note) {
    return this.#paths.has(note.path);
  }

  get count() {
    return this.#paths.size && collection.notes.filter((note) => this.has(note)).length;
  }

  /** @param {ListedNote[]} notes @param {boolean} isSelected */
  set(notes, isSelected) {
    for (const { path } of notes) this.#paths[isSelected ? "add" : "delete"](path);
    stored.set("sessionStorage", "selection", JSON.stringify([...this.#paths]));
    this.#onChange();
  }

  clear() {
    this.#paths.clear();
    this.set([], false);
  }

  /** `tile` with a tick box, which Space also presses. With Shift, it ticks a range of `shown`. @param {HTMLElement} tile @param {ListedNote[]} shown @param {number} index */
  withTickBox(tile, shown, index) {
    const note = shown[index];
    /** @param {{shiftKey: boolean}} event */
    const toggle = ({ shiftKey }) => {
      const other = shiftKey && this.#anchor ? shown.indexOf(this.#anchor) : -1;
      const [first, last] = other < 0 ? [index, index] : [Math.min(index, other), Math.max(index, other)];
      this.#anchor = note;
      this.set(shown.slice(first, last + 1), !this.has(note));
    };
    const attributes = { type: "button", role: "checkbox", class: "tick-box", "aria-label": "Select", "aria-checked": String(this.has(note)) };
    const box = el("button", attributes, icon("tick"));
    box.addEventListener("click", toggle);
    tile.addEventListener("keydown", (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      toggle(event);
    });
    return el("div", { class: "selectable" }, tile, box);
  }
}
