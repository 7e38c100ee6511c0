// A handle that sets the width of the column to its left, by dragging or with the arrow keys.

import { el } from "./dom.js";
import { stored } from "./stored.js";

const MIN_WIDTH = 160;
const MAX_SHARE = 0.7;
const KEY_STEP = 32;

/** @param {HTMLElement} layout Gets the width as its `--side` property. @param {string} label */
export function splitter(layout, label) {
  const handle = el("div", { class: "splitter", role: "separator", tabindex: 0, "aria-orientation": "vertical", "aria-label": label });
  /** @param {number} wanted */
  const resize = (wanted) => {
    const width = String(Math.round(Math.max(MIN_WIDTH, Math.min(innerWidth * MAX_SHARE, wanted))));
    layout.style.setProperty("--side", `${width}px`);
    handle.setAttribute("aria-valuenow", width);
    stored.set("localStorage", "side-width", width);
  };
  handle.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", (event) => handle.hasPointerCapture(event.pointerId) && resize(event.clientX));
  handle.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key];
    if (!step) return;
    event.preventDefault();
    resize(handle.getBoundingClientRect().left + step);
  });
  const saved = Number(stored.get("localStorage", "side-width"));
  if (saved) layout.style.setProperty("--side", `${saved}px`);
  return handle;
}
