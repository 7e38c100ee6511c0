// The tree of folders, archives and ROMs. A branch is listed when it is first opened.

import { backend } from "../backend/index.js";
import { folderOf, isDropped, isInside, messageOf, NUMBER_FORMAT, shownPath } from "../text.js";
import { el, fill, isTyping } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { shortenedName } from "../ui/names.js";

/** @import { Entry } from "../backend/data.js" */

/** Rows are added this many at a time, as an archive may have tens of thousands. */
const ROWS_PER_BATCH = 300;

/** @typedef {{nodes: WeakMap<Element, TreeNode>, linkTo: (path: string) => string}} Context What all nodes of a tree share. */

export class FileTree {
  /** @type {TreeNode[]} */
  #roots = [];
  /** @type {Context} */
  #context;
  #wanted = "";

  /** @param {string} label @param {Context["linkTo"]} linkTo */
  constructor(label, linkTo) {
    this.#context = { nodes: new WeakMap(), linkTo };
    this.element = el("ul", { class: "tree", role: "tree", "aria-label": label });
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /** An entry that is a root already keeps its open branches. @param {Entry[]} entries @param {boolean} [showsFolders] */
  setRoots(entries, showsFolders) {
    const known = new Map(this.#roots.map((node) => [node.entry, node]));
    this.#roots = entries.map((entry) => known.get(entry) ?? new TreeNode(entry, this.#context, showsFolders));
    fill(this.element, ...this.#roots.map((node) => node.element));
    if (this.#roots.length && !this.element.querySelector("[tabindex='0']")) this.#roots[0].row.tabIndex = 0;
  }

  /** Expands the branches above a path and selects its row, if it is in the tree. @param {string} path */
  async reveal(path) {
    this.#wanted = path;
    const above = this.#roots.filter(({ entry }) => isInside(path, entry.path) && isDropped(path) === isDropped(entry.path));
    /** @type {TreeNode | undefined} */
    let node = above.find(({ entry }) => entry.path === path) ?? above[0];
    while (node && node.entry.path !== path) node = await node.child(path);
    if (!node || this.#wanted !== path) return;
    for (const row of this.element.querySelectorAll("[tabindex='0']")) {
      row.setAttribute("tabindex", "-1");
      row.removeAttribute("aria-selected");
    }
    node.row.tabIndex = 0;
    node.row.setAttribute("aria-selected", "true");
    node.setOpen(true);
    const { top, bottom } = node.row.getBoundingClientRect();
    const frame = this.element.getBoundingClientRect();
    if (top < frame.top || bottom > frame.bottom) this.element.scrollTop += top - frame.top - frame.height / 3;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const rows = [...this.element.querySelectorAll("a")].filter((row) => row.offsetParent);
    const at = rows.findIndex((row) => row === event.target);
    const node = this.#context.nodes.get(rows[at]);
    const parent = rows[at]?.closest("[role=group]")?.parentElement?.querySelector("a");
    /** Focuses a row. A picture is shown at once, so that the arrow keys browse a game's graphics. @param {HTMLElement | undefined} row */
    const moveToRow = (row) => {
      row?.focus();
      const entry = row && this.#context.nodes.get(row)?.entry;
      if (entry?.kind === "picture") location.replace(this.#context.linkTo(entry.path));
    };
    const action = {
      ArrowDown: () => moveToRow(rows[at + 1]),
      ArrowUp: () => moveToRow(rows[at - 1]),
      Home: () => rows[0].focus(),
      End: () => rows.at(-1)?.focus(),
      ArrowRight: () => (node?.isOpen ? rows[at + 1]?.focus() : node?.setOpen(true)),
      ArrowLeft: () => (node?.isOpen ? node.setOpen(false) : parent?.focus()),
    }[event.key];
    if (!action || isTyping(event)) return;
    event.preventDefault();
    action();
  }
}

class TreeNode {
  #group = el("ul", { role: "group", hidden: true });
  /** @type {Promise<Entry[]> | undefined} */
  #listing;
  /** @type {TreeNode[]} */
  #children = [];
  #more = el("li", { role: "none" });
  #context;

  /** @param {Entry} entry @param {Context} context @param {boolean} [showsFolder] */
  constructor(entry, context, showsFolder) {
    this.entry = entry;
    this.#context = context;
    this.isBranch = entry.has_members || entry.kind === "folder";
    const expander = el("span", { class: "expander" }, this.isBranch && icon("right"));
    const attributes = { role: "treeitem", tabindex: -1, href: context.linkTo(entry.path), class: `kind-${entry.kind}` };
    // Most files in a game's archives are named only by a number, so their format is shown beside it.
    const format = !entry.name.includes(".") && entry.format && el("small", {}, entry.format);
    const folder = showsFolder && shownPath(folderOf(entry.path));
    const name = folder ? el("span", { class: "found" }, shortenedName(entry.name), shortenedName(folder)) : shortenedName(entry.name);
    this.row = el("a", attributes, expander, icon(entry.error ? "warning" : entry.kind), name, format);
    this.element = el("li", { role: "none" }, this.row, this.isBranch && this.#group);
    context.nodes.set(this.row, this);
    if (!this.isBranch) return;
    this.row.setAttribute("aria-expanded", "false");
    this.row.addEventListener("click", (event) => {
      const onExpander = event.composedPath().includes(expander);
      if (onExpander) event.preventDefault();
      this.setOpen(!onExpander || !this.isOpen);
    });
  }

  get isOpen() {
    return !this.#group.hidden;
  }

  /** @param {boolean} open @returns {Promise<Entry[]>} */
  async setOpen(open) {
    if (!this.isBranch) return [];
    this.#group.hidden = !open;
    this.row.setAttribute("aria-expanded", String(open));
    return (this.#listing ??= this.#load());
  }

  /** The child that is `path` or lies above it. @param {string} path @returns {Promise<TreeNode | undefined>} */
  async child(path) {
    const entries = await this.setOpen(true);
    const index = entries.findIndex((entry) => isInside(path, entry.path));
    while (this.#children.length <= index) this.#addBatch(entries);
    return this.#children[index];
  }

  async #load() {
    /** @param {string} text */
    const remark = (text) => fill(this.#group, text && el("li", { class: "remark", role: "none" }, text));
    remark("Loading…");
    try {
      const entries = await backend.list(this.entry.path);
      remark(entries.length ? "" : "Empty");
      this.#addBatch(entries);
      return entries;
    } catch (error) {
      remark(messageOf(error));
      this.#listing = undefined;
      return [];
    }
  }

  /** @param {Entry[]} entries */
  #addBatch(entries) {
    const start = this.#children.length;
    const batch = entries.slice(start, start + ROWS_PER_BATCH).map((entry) => new TreeNode(entry, this.#context));
    this.#children.push(...batch);
    this.#more.remove();
    this.#group.append(...batch.map((node) => node.element));
    const left = entries.length - this.#children.length;
    if (!left) return;
    const more = el("a", { role: "treeitem", tabindex: -1, href: "#", class: "remark" }, `${NUMBER_FORMAT.format(left)} more…`);
    more.addEventListener("click", (event) => {
      event.preventDefault();
      this.#addBatch(entries);
      this.#children[start + batch.length].row.focus();
    });
    fill(this.#more, more);
    this.#group.append(this.#more);
  }
}
