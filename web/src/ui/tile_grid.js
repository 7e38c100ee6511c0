// A grid of tiles that stays fast at any length, because only the rows near the visible ones exist as elements.

import { el, isTyping } from "./dom.js";
import { releaseMedia } from "./media.js";

export class TileGrid extends HTMLElement {
  /** @type {Map<number, HTMLElement>} */
  #shown = new Map();
  /** @type {(index: number) => HTMLElement} */
  #makeTile = () => el("div");
  #count = 0;
  #columns = 1;
  #rowHeight = 1;
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#measure()));
  #onScroll = () => this.#draw();

  /** @param {string} label @param {string} [className] */
  constructor(label, className = "") {
    super();
    this.className = className;
    this.setAttribute("role", "list");
    this.setAttribute("aria-label", label);
    this.addEventListener("keydown", (event) => this.#onKey(event));
  }

  connectedCallback() {
    addEventListener("scroll", this.#onScroll);
    addEventListener("resize", this.#onScroll);
    this.#resizes.observe(this);
    this.#measure();
  }

  disconnectedCallback() {
    removeEventListener("scroll", this.#onScroll);
    removeEventListener("resize", this.#onScroll);
    this.#resizes.disconnect();
  }

  /** @template Item @param {Item[]} items @param {(item: Item, index: number) => HTMLElement} makeTile */
  show(items, makeTile) {
    releaseMedia(this);
    this.replaceChildren();
    this.#shown.clear();
    this.#count = items.length;
    this.#makeTile = (index) => makeTile(items[index], index);
    this.#measure();
    return this;
  }

  /** Brings a tile into view and gives it the keyboard focus. @param {number} index */
  focusTile(index) {
    if (!this.#shown.has(index)) {
      scrollBy(0, this.getBoundingClientRect().top + Math.floor(index / this.#columns) * this.#rowHeight - innerHeight / 2);
      this.#draw();
    }
    const cell = this.#shown.get(index);
    cell?.querySelector("a")?.focus({ preventScroll: true });
    cell?.scrollIntoView({ block: "nearest" });
  }

  /** Sets the heights from the columns and the gap that the style sheet chose. A row holds a 4:3 picture and a caption. */
  #measure() {
    if (!this.clientWidth) return;
    const style = getComputedStyle(this);
    const widths = style.gridTemplateColumns.split(" ");
    const height = Math.round(parseFloat(widths[0]) * 0.75 + parseFloat(style.fontSize) * 3.6);
    this.#columns = widths.length;
    this.#rowHeight = height + parseFloat(style.rowGap);
    this.style.gridAutoRows = `${height}px`;
    this.style.height = `${Math.ceil(this.#count / this.#columns) * this.#rowHeight}px`;
    this.#draw();
  }

  #draw() {
    if (!this.clientWidth) return;
    const above = -this.getBoundingClientRect().top;
    const firstRow = Math.max(0, Math.floor(above / this.#rowHeight) - 1);
    const endRow = Math.ceil((above + innerHeight) / this.#rowHeight) + 1;
    const [first, end] = [firstRow * this.#columns, Math.min(this.#count, endRow * this.#columns)];
    for (const [index, cell] of this.#shown) {
      if (index >= first && index < end) continue;
      releaseMedia(cell);
      cell.remove();
      this.#shown.delete(index);
    }
    this.style.paddingTop = `${first < end ? firstRow * this.#rowHeight : 0}px`;
    for (let index = first; index < end; index++) {
      if (this.#shown.has(index)) continue;
      const position = { role: "listitem", "aria-posinset": index + 1, "aria-setsize": this.#count };
      const cell = el("div", position, this.#makeTile(index));
      this.insertBefore(cell, this.children[index - first] ?? null);
      this.#shown.set(index, cell);
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const [from] = [...this.#shown].find(([, cell]) => cell.contains(document.activeElement)) ?? [];
    if (from === undefined || isTyping(event)) return;
    const page = this.#columns * Math.max(1, Math.floor(innerHeight / this.#rowHeight));
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -this.#columns,
      ArrowDown: this.#columns,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (!step) return;
    event.preventDefault();
    this.focusTile(Math.max(0, Math.min(this.#count - 1, from + step)));
  }
}

customElements.define("tile-grid", TileGrid);
