// Starts the page, and shows the view that the address names.

import { backend } from "./backend/index.js";
import { collection } from "./collection.js";
import { filesView } from "./files/files_view.js";
import { makeView } from "./make/make_view.js";
import { notesView } from "./notes/notes_view.js";
import { offerToFindDeleted } from "./open/deleted_notes.js";
import { acceptFiles } from "./open/open_files.js";
import { welcomeView } from "./open/welcome_view.js";
import { route } from "./route.js";
import { changeScreen, trackScroll } from "./scroll_memory.js";
import { baseName, messageOf } from "./text.js";
import { byId, el, errorState, fill, loadingState, textButton } from "./ui/dom.js";
import { icon } from "./ui/icons.js";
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
  fill(main, loadingState(backend.standalone ? "Starting…" : "Looking for notes…"));
  await collection.load(true);

  const notesTab = notesView();
  const filesTab = backend.can.browseFiles && filesView();
  const welcome = backend.can.openFiles && welcomeView();
  const making = backend.maker && makeView(backend.maker);
  const makeLink = el("a", { class: "button", href: "#view=make", "aria-label": "Make a note", title: "Make a note" }, icon("pencil"), el("span", { class: "if-wide" }, "Make a note"));
  if (making) byId("actions").prepend(makeLink);
  const fileButtons = backend.can.openFiles && making && acceptFiles(making.take);
  if (fileButtons) byId("actions").prepend(fileButtons);
  /** @param {View} view */
  const tabOf = (view) => byId(view === filesTab ? "files-tab" : "notes-tab");
  /** @param {View} view */
  const isTab = (view) => view === notesTab || view === filesTab;
  // All views stay in the page, so that a hidden one keeps the scrolling of its parts.
  const views = [notesTab, filesTab, welcome, making].flatMap((view) => view || []);
  fill(main, ...views.map((view) => view.element));
  /** @type {View | undefined} */
  let current;

  /** @param {Place} place @returns {View} */
  function viewOf(place) {
    if (making && place.view === "make") return making;
    if (welcome && collection.isEmpty) return welcome;
    const startsWithFiles = !collection.notes.length || collection.root?.kind === "note";
    const wantsFiles = "file" in place || "find" in place || (startsWithFiles && !place.view && !("note" in place));
    return filesTab && wantsFiles ? filesTab : notesTab;
  }

  /** @param {HashChangeEvent} [event] */
  function show(event) {
    const { place } = route;
    const view = viewOf(place);
    byId("collection").textContent = collection.name;
    const isEmpty = Boolean(welcome) && collection.isEmpty;
    byId("tabs").hidden = !filesTab || isEmpty;
    if (fileButtons) fileButtons.hidden = isEmpty || view === making;
    makeLink.setAttribute("aria-current", String(view === making));
    document.title = [baseName(place.note ?? place.file ?? ""), collection.name, "parapara"].filter(Boolean).join(" – ");
    changeScreen(view.screenOf(place), () => {
      if (current && view !== current) {
        // The tab that is left leads back to its place.
        if (event && view !== welcome && isTab(current)) tabOf(current).setAttribute("href", linkBack(event.oldURL, current === notesTab));
        current.leave();
      }
      current = view;
      for (const each of views) each.element.hidden = each !== view;
      byId("notes-tab").setAttribute("aria-current", String(view === notesTab));
      byId("files-tab").setAttribute("aria-current", String(view === filesTab));
      return view.update(place);
    });
  }

  byId("tabs").addEventListener("click", (event) => {
    if (current && isTab(current) && event.target === tabOf(current)) event.preventDefault();
  });
  trackScroll();
  addEventListener("hashchange", show);
  collection.addEventListener("replace", () => {
    byId("notes-tab").setAttribute("href", "#view=notes");
    byId("files-tab").setAttribute("href", "#file=");
    // The views hear of the new notes first.
    queueMicrotask(show);
  });
  show();
  if (collection.root) offerToFindDeleted([collection.root]);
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
