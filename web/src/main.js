// Starts the page, and shows the view that the address names.

import { backend } from "./backend/index.js";
import { filesView } from "./files/files_view.js";
import { acceptFiles } from "./files/open_files.js";
import { notesView } from "./notes/notes_view.js";
import { route } from "./route.js";
import { baseName } from "./text.js";
import { button, byId, errorState, fill, loadingState } from "./ui/dom.js";
import { themeButton } from "./ui/theme.js";

/** @import { Place } from "./route.js" */

/** @typedef {{element: HTMLElement, update: (place: Place) => unknown, leave: () => void}} View */

async function start() {
  const main = byId("main");
  byId("actions").append(themeButton());
  fill(main, loadingState("Looking for notes…"));
  const [{ name, notes }, root] = await Promise.all([backend.collection(), backend.can.browseFiles ? backend.info("") : null]);
  byId("collection").textContent = name;

  const notesTab = notesView(notes);
  const filesTab = root && filesView({ ...root, name });
  byId("tabs").hidden = !filesTab;
  if (filesTab && backend.can.openFiles) byId("actions").prepend(acceptFiles((info) => filesTab.tree.addRoot(info)));
  const startsWithFiles = !notes.length || root?.kind === "note";
  /** @type {View | undefined} */
  let current;

  function show() {
    const { place } = route;
    const wantsFiles = "file" in place || (startsWithFiles && !place.view && !("note" in place));
    const view = filesTab && wantsFiles ? filesTab : notesTab;
    const arriving = view !== current;
    if (arriving) {
      current?.leave();
      current = view;
      fill(main, view.element);
    }
    byId("notes-tab").setAttribute("aria-current", String(view === notesTab));
    byId("files-tab").setAttribute("aria-current", String(view === filesTab));
    // The current tab's link follows the place, so that coming back from the other tab returns here.
    byId(view === filesTab ? "files-tab" : "notes-tab").setAttribute("href", route.link(view === filesTab ? {} : { view: "notes" }));
    document.title = [baseName(place.note ?? place.file ?? ""), name, "parapara"].filter(Boolean).join(" – ");
    view.update(place);
    if (arriving) route.restoreScroll();
  }

  route.trackScroll();
  addEventListener("hashchange", show);
  show();
}

start().catch((error) => {
  const failure = errorState("The collection cannot be opened", error);
  failure.append(button("Try again", "Try again", () => location.reload()));
  fill(byId("main"), failure);
});
