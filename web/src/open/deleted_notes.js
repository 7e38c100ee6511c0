// Looking for deleted notes in the image of a card.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { queryString } from "../query_string.js";
import { problemLines } from "../save/save_report.js";
import { counted, formatSize, messageOf } from "../text.js";
import { button, el, fill, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { notice, showToast } from "../ui/notices.js";
import { openSheet } from "../ui/sheet.js";

/** @import { Entry } from "../backend/data.js" */

/** @param {Entry} image */
export function findDeletedButton(image) {
  return textButton("Look for deleted notes", () => findDeleted(image), "search");
}

/** Offers the search if one of the files that were just opened is an image. @param {Entry[]} entries */
export function offerToFindDeleted(entries) {
  const image = entries.find((entry) => entry.may_hold_deleted);
  // With no notes to show, the image's own page is open, which has the button too.
  if (!image || !collection.notes.length) return;
  const text = el("span", {}, el("bdi", {}, image.name), " may also hold notes that were deleted.");
  showToast(text, findDeletedButton(image), button("Dismiss", icon("close"), () => showToast()));
}

/** @param {Entry} image */
async function findDeleted({ path, name }) {
  showToast();
  const [bar, text] = [el("progress", { "aria-label": "Searching" }), el("p", { class: "count" }, "Starting…")];
  const [body, footer] = [el("div", { class: "scrolls fields" }, bar, text), el("footer", {}, textButton("Cancel", () => sheet.close()))];
  const sheet = openSheet(`Deleted notes in ${name}`, "save-dialog", body, footer);
  let action = textButton("Done", sheet.close);
  try {
    const { root, written, warned, warnings } = await backend.findDeleted(path, `Found in ${name}`, {
      signal: sheet.signal,
      onProgress({ done, total, written }) {
        if (total) Object.assign(bar, { max: total, value: done });
        if (total) text.textContent = `${formatSize(done)} of ${formatSize(total)} searched · ${counted(written, "note")} found`;
      },
    });
    if (root !== null) {
      await collection.load();
      action = textButton("Show them", () => (location.hash = queryString({ view: "notes", from: root })));
      action.classList.add("primary");
    }
    const heading = el("h3", { role: "status" }, written ? `${counted(written, "deleted note")} found` : "No deleted note was found");
    const advice = written > 0 && el("p", {}, "They are now among your notes. Save them to keep them; the image itself is not changed.");
    fill(body, heading, advice, warned > 0 && notice("odd", counted(warned, "warning"), problemLines(warnings.map(({ message }) => ({ path: null, message })), warned)));
  } catch (error) {
    fill(body, notice("bad", "The search failed", [messageOf(error)]));
  }
  fill(footer, action);
  action.focus();
}
