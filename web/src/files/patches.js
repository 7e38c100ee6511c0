// A patch, and the files that it can be applied to.

import { backend } from "../backend/index.js";
import { saveButton } from "../save/save_buttons.js";
import { formatSize, shownPath } from "../text.js";
import { el, emptyState } from "../ui/dom.js";
import { wrappingName } from "../ui/names.js";

/** @import { Info } from "../backend/data.js" */

/** @param {Info} patch @param {AbortSignal} signal */
export async function patchPreview({ path }, signal) {
  const bases = await backend.patchBases(path, signal);
  if (!bases.length) return emptyState("archive", "Add the game that this patch is for", "Drop the original ROM on this page. It is not changed: you get a patched copy.");
  const rows = bases.map((base) => {
    const file = { path: base.path, decompressed: false, patch: path };
    return el("li", { class: "row" }, el("span", {}, wrappingName(shownPath(base.path) || base.name), ` (${formatSize(base.size ?? 0)})`), saveButton("Patched copy", () => file));
  });
  return el("section", { class: "patch" }, el("h2", {}, "Apply this patch to"), el("ul", {}, ...rows), el("p", {}, "The original is not changed. Nothing is saved if the patch was made for another file."));
}
