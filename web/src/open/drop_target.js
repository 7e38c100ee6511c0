// Makes the whole page a target for dropped files.

import { el, emptyState, fill } from "../ui/dom.js";
import { droppedFiles, ENTRIES_FAIL, pickedFiles } from "./dropped_files.js";

/** @import { Gathered } from "./dropped_files.js" */

/** @param {(gathering: Promise<Gathered>) => void} take */
export function acceptDrops(take) {
  const hint = emptyState("open", "Drop to open", "Notes, a card's folder, zip files, saves or games. Pictures and videos become a new note.");
  const overlay = el("div", { class: "drop-overlay", popover: "manual" });
  /** An unseen field that covers the page. Where the page cannot list a folder, the browser lists one that lands on this. @type {HTMLInputElement | false} */
  let field = false;

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (overlay.matches(":popover-open")) return;
    field = ENTRIES_FAIL && el("input", { type: "file", webkitdirectory: true, multiple: true, tabindex: -1 });
    fill(overlay, hint, field);
    // Outside an open dialog, the field could not be reached.
    ([...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body).append(overlay);
    overlay.showPopover();
  });
  const hide = () => overlay.matches(":popover-open") && overlay.hidePopover();
  addEventListener("dragleave", (event) => event.relatedTarget || hide());
  // No pointer moves during a drag, so this shows that it has ended in a way that the page was not told of.
  addEventListener("pointermove", hide);

  addEventListener("drop", (event) => {
    // The field must still be there when the browser hands it the folder, which is after this event.
    setTimeout(hide);
    if (!event.dataTransfer?.types.includes("Files")) return;
    const [own, items] = [field, [...event.dataTransfer.items].filter(({ kind }) => kind === "file")];
    if (own && event.target === own && items.length === 1 && items[0].webkitGetAsEntry()?.isDirectory) {
      const listed = new Promise((resolve) => ["change", "cancel"].forEach((type) => own.addEventListener(type, resolve)));
      take(listed.then(() => pickedFiles(own.files ?? [])));
      return;
    }
    event.preventDefault();
    take(droppedFiles(event.dataTransfer));
  });
}
