// Starts the page, and shows the view that the address names.

import { backend } from "./backend/index.js";
import { collection } from "./collection.js";
import { filesView } from "./files/files_view.js";
import { notesView } from "./notes/notes_view.js";
import { acceptFiles } from "./open/open_files.js";
import { route } from "./route.js";
import { changeScreen, trackScroll } from "./scroll_memory.js";
import { baseName, messageOf } from "./text.js";
import { byId, errorState, fill, loadingState, textButton } from "./ui/dom.js";
import { notify } from "./ui/notices.js";
import { themeButton } from "./ui/theme.js";

/** @import { Place } from "./route.js" */

/**
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(place: Place) => string} screenOf Differs for places that each have their own scroll position.
 * @property {(place: Place) => Promise<void> | void} update
 * @property {() => void} leave
 */

async function start() {
  const main = byId("main");
  byId("actions").append(themeButton());
  fill(main, loadingState("Looking for notes…"));
  const [root] = await Promise.all([backend.can.browseFiles ? backend.info("", { outline: true }) : null, collection.load()]);
  byId("collection").textContent = collection.name;

  const notesTab = notesView();
  const filesTab = root && filesView({ ...root, name: collection.name });
  byId("tabs").hidden = !filesTab;
  if (backend.can.openFiles) byId("actions").prepend(acceptFiles());
  const startsWithFiles = !collection.notes.length || root?.kind === "note";
  /** @param {View} view */
  const tabOf = (view) => byId(view === notesTab ? "notes-tab" : "files-tab");
  // Both views stay in the page, so that the hidden one keeps the scrolling of its parts.
  const views = filesTab ? [notesTab, filesTab] : [notesTab];
  fill(main, ...views.map((view) => view.element));
  /** @type {View | undefined} */
  let current;

  /** @param {HashChangeEvent} [event] */
  function show(event) {
    const { place } = route;
    const wantsFiles = "file" in place || "find" in place || (startsWithFiles && !place.view && !("note" in place));
    const view = filesTab && wantsFiles ? filesTab : notesTab;
    document.title = [baseName(place.note ?? place.file ?? ""), collection.name, "parapara"].filter(Boolean).join(" – ");
    changeScreen(view.screenOf(place), () => {
      if (current && view !== current) {
        // The tab that is left leads back to its place.
        if (event) tabOf(current).setAttribute("href", linkBack(event.oldURL, current === notesTab));
        current.leave();
      }
      current = view;
      for (const each of views) {
        each.element.hidden = each !== view;
        tabOf(each).setAttribute("aria-current", String(each === view));
      }
      return view.update(place);
    });
  }

  byId("tabs").addEventListener("click", (event) => {
    if (current && event.target === tabOf(current)) event.preventDefault();
  });
  trackScroll();
  addEventListener("hashchange", show);
  show();
  collection.checkForDamage();
}

/** @param {string} url @param {boolean} isOfNotes */
function linkBack(url, isOfNotes) {
  const place = new URLSearchParams(new URL(url).hash.slice(1));
  if (isOfNotes) place.set("view", "notes");
  else if (!place.has("file")) place.set("file", "");
  return `#${place}`;
}

// Whatever no view expected must still not pass in silence.
addEventListener("unhandledrejection", ({ reason }) => reason?.name !== "AbortError" && notify("Something went wrong", [messageOf(reason)]));

start().catch((error) => {
  fill(byId("main"), errorState("The collection cannot be opened", error, textButton("Try again", () => location.reload())));
});
