// A font's sheet of glyphs, or any text in that font.

import { route } from "../route.js";
import { convertedButtons } from "../save/save_buttons.js";
import { el } from "../ui/dom.js";
import { zoomablePicture } from "./zoomable.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Place } from "../route.js" */
/** @import { Preview } from "./file_page.js" */

/** @param {Info} info @param {Place} firstPlace @returns {Preview} */
export function fontPreview(info, firstPlace) {
  const input = el("input", { type: "text", class: "specimen", "aria-label": "Text to draw", placeholder: "Type to see a text in this font", spellcheck: "false", maxlength: 500 });
  const options = (/** @type {string} */ to) => ({ text: (to === "png" && input.value) || undefined });
  const picture = zoomablePicture(false, () => {});
  picture.element.classList.add("on-paper");

  /** @param {Place} place */
  function update({ text = "" }) {
    if (input.value !== text) input.value = text;
    picture.show({ path: info.path, to: "png", options: options("png") }, text || "Every glyph");
  }

  input.addEventListener("input", () => route.amend({ text: input.value || null }));
  update(firstPlace);
  return { content: el("div", {}, input, picture.element), saves: convertedButtons(info, ["png", "bdf"], options), side: picture.warnings, update };
}
