// Starts the page, and shows the view that the address names.

import { backend } from "./backend/index.js";
import { filesView } from "./files/files_view.js";
import { acceptFiles } from "./files/open_files.js";
import { libraryView } from "./notes/notes_view.js";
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

  const library = libraryView(notes);
  const files = root && filesView({ ...root, name });
  byId("tabs").hidden = !files;
  if (files && backend.can.openFiles) byId("actions").prepend(acceptFiles((info) => files.tree.addRoot(info)));
  const startsWithFiles = !notes.length || root?.kind === "note";
  /** @type {View | undefined} */
  let current;

  function show() {
    const { place } = route;
    const wantsFiles = "file" in place || (startsWithFiles && !place.view && !("note" in place));
    const view = files && wantsFiles ? files : library;
    const arriving = view !== current;
    if (arriving) {
      current?.leave();
      current = view;
      fill(main, view.element);
    }
    byId("notes-tab").setAttribute("aria-current", String(view === library));
    byId("files-tab").setAttribute("aria-current", String(view === files));
    // Each tab returns to where it was left.
    byId(view === files ? "files-tab" : "notes-tab").setAttribute("href", route.link(view === files ? {} : { view: "notes" }));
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
