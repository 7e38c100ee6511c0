// A grid of tiles that stays fast at any length, because only the rows near the visible ones exist as elements.

import { el, isTyping } from "./dom.js";
import { releaseAndFill, releaseMedia } from "./media.js";

export class TileGrid extends HTMLElement {
  /** @type {Map<number, HTMLElement>} */
  #shown = new Map();
  /** @type {(index: number) => HTMLElement} */
  #makeTile = () => el("div");
  #count = 0;
  /** The tile that had the focus last. */
  #current = 0;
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
    this.addEventListener("focusin", () => {
      this.#current = this.#focused() ?? this.#current;
      this.#chooseTabStop();
    });
  }

  connectedCallback() {
    // Captured, so that the scrolling of a dialog around the grid counts too.
    addEventListener("scroll", this.#onScroll, true);
    addEventListener("resize", this.#onScroll);
    this.#resizes.observe(this);
    this.#measure();
  }

  disconnectedCallback() {
    removeEventListener("scroll", this.#onScroll, true);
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

  /** Makes the tiles that are shown again, or only those that `wanted` picks. @param {(index: number) => boolean} [wanted] */
  refresh(wanted = () => true) {
    const focused = this.#focused();
    for (const [index, cell] of this.#shown) if (wanted(index)) releaseAndFill(cell, this.#makeTile(index));
    if (focused !== undefined && wanted(focused)) this.#shown.get(focused)?.querySelector("a")?.focus({ preventScroll: true });
    this.#chooseTabStop();
  }

  /** @param {(cell: HTMLElement, index: number) => void} visit Called for each tile that exists as an element. */
  forEachShown(visit) {
    this.#shown.forEach(visit);
  }

  /** Brings a tile into view and gives it the keyboard focus. @param {number} index */
  focusTile(index) {
    if (!this.#shown.has(index)) {
      (this.closest(".scrolls") ?? window).scrollBy(0, this.getBoundingClientRect().top + Math.floor(index / this.#columns) * this.#rowHeight - innerHeight / 2);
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
    this.#chooseTabStop();
  }

  #focused() {
    return [...this.#shown].find(([, cell]) => cell.contains(document.activeElement))?.[0];
  }

  /** Lets Tab stop at only one tile, which is in full view. A browser would scroll to any other. */
  #chooseTabStop() {
    const cell = this.firstElementChild;
    if (!cell) return;
    const [top, covered] = [this.getBoundingClientRect().top, parseFloat(getComputedStyle(cell).scrollMarginTop)];
    const first = Math.max(0, Math.ceil((covered - top) / this.#rowHeight)) * this.#columns;
    const end = Math.floor((innerHeight - top) / this.#rowHeight) * this.#columns;
    const inView = this.#current >= first && this.#current < end ? this.#current : first;
    const stop = this.#focused() ?? Math.min(inView, this.#count - 1);
    for (const [index, cell] of this.#shown) {
      for (const control of cell.querySelectorAll("a, button")) control.setAttribute("tabindex", index === stop ? "0" : "-1");
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const from = this.#focused();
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
