// Opening files that are dropped on the page or picked in a dialog.

import { backend } from "../backend/index.js";
import { fileLink } from "../route.js";
import { messageOf } from "../text.js";
import { button, el, emptyState, fill } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/** @import { Info } from "../backend/data.js" */

/** @param {(info: Info) => void} opened Called for each file that was opened. @returns The button that picks files. */
export function acceptFiles(opened) {
  const overlay = el("div", { class: "drop-overlay", hidden: true }, emptyState("open", "Drop to open", "Notes, saves, ROMs, archives, graphics or sound"));
  const toast = el("div", { class: "toast", role: "status" });
  const picker = el("input", { type: "file", multiple: true, hidden: true });
  document.body.append(overlay, toast, picker);

  /** @param {File[]} files */
  async function open(files) {
    const failures = [];
    let first;
    for (const file of files) {
      fill(toast, `Opening ${file.name}…`);
      try {
        const path = await backend.openFile(file);
        opened(await backend.info(path));
        first ??= path;
      } catch (error) {
        failures.push(el("p", {}, `${file.name}: ${messageOf(error)}`));
      }
    }
    fill(toast, ...failures, failures.length > 0 && button("Dismiss", icon("close"), () => fill(toast)));
    if (first !== undefined) location.hash = fileLink(first);
  }

  picker.addEventListener("change", () => {
    open([...(picker.files ?? [])]);
    picker.value = "";
  });
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    overlay.hidden = false;
  });
  addEventListener("dragleave", (event) => (overlay.hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    overlay.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
  return button("Open a file", icon("open"), () => picker.click());
}
