// The column beside a file's preview: the tree, or what a search by name finds in it.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { queryString } from "../query_string.js";
import { fileLink, route } from "../route.js";
import { counted, DROPPED_NAME, messageOf, NUMBER_FORMAT } from "../text.js";
import { el, isTyping, searchBox } from "../ui/dom.js";
import { FileTree } from "./tree.js";

/** @import { Entry, Matches } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

/** @param {Matches} matches */
function summaryOf({ entries, total, is_complete }) {
  const part = entries.length < total ? `The first ${NUMBER_FORMAT.format(entries.length)} of ` : "";
  return (total ? part + counted(total, "file") : "No file has that name") + (is_complete ? "" : "; there are too many to look through all");
}

export function sideBar() {
  const tree = new FileTree("Files", fileLink);
  const found = new FileTree("Found files", (path) => `#${queryString({ file: path, find: route.place.find })}`);
  const search = searchBox("Find files by name", "Find by name", (text) => route.goOnce({ file: route.place.file ?? "", find: text || null }, "find"));
  const status = el("p", { class: "count", role: "status" });
  const element = el("nav", { class: "side-bar", "aria-label": "File tree" }, search.element, status, tree.element, found.element);
  let wanted = "";
  let isSearching = false;
  /** @type {string | undefined} */
  let revealed;

  function setRoots() {
    const { root, dropped } = collection;
    if (!root) return tree.setRoots([]);
    /** @type {Entry[]} */
    const added = dropped ? [{ ...root, name: DROPPED_NAME, path: dropped, kind: "folder", format: null, error: undefined }] : [];
    tree.setRoots([...added, root]);
  }

  /** Only one search runs at a time. What was typed meanwhile is searched for when it ends. */
  async function runSearch() {
    if (isSearching) return;
    isSearching = true;
    for (let query = ""; wanted && query !== wanted; ) {
      query = wanted;
      status.textContent = "Searching…";
      const matches = await backend.find(query).catch(messageOf);
      if (query !== wanted) continue;
      status.textContent = typeof matches === "string" ? matches : summaryOf(matches);
      found.setRoots(typeof matches === "string" ? [] : matches.entries, true);
      found.element.scrollTop = 0;
      found.reveal(route.place.file ?? "");
    }
    isSearching = false;
  }

  search.input.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || event.isComposing) return;
    event.preventDefault();
    (wanted ? found : tree).element.querySelector("a")?.focus();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || isTyping(event) || !element.offsetParent) return;
    event.preventDefault();
    search.input.select();
  });
  collection.addEventListener("replace", () => {
    wanted = "";
    revealed = undefined;
  });
  collection.addEventListener("change", setRoots);
  setRoots();

  /** @param {Place} place */
  function update({ file = "", find = "" }) {
    if (search.input.value !== find) search.input.value = find;
    const isNew = find.trim() !== wanted;
    wanted = find.trim();
    tree.element.hidden = wanted !== "";
    found.element.hidden = status.hidden = !wanted;
    if (wanted && isNew) runSearch();
    // Revealing a file again would scroll the tree back to it.
    else if (isNew || file !== revealed) (wanted ? found : tree).reveal(file);
    revealed = file;
  }

  return { element, update };
}
