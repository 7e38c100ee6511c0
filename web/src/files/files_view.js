// The Files view: the tree, and beside it a preview of the chosen file.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { route } from "../route.js";
import { el, errorState, fill, loadingState } from "../ui/dom.js";
import { releaseAndFill, releaseMedia } from "../ui/media.js";
import { splitter } from "../ui/splitter.js";
import { filePage, nameOf } from "./file_page.js";
import { pairingChanges } from "./pairings.js";
import { sideBar } from "./side_bar.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

/** @param {Place} place */
function screenOf({ file = "", bytes, members }) {
  return JSON.stringify(["files", file, bytes, members]);
}

/** The choices within a screen that a page must be made again for, unless it can update itself. @param {Place} place */
function choicesOf({ palette, tiles, cells, bank, waves, stored }) {
  return JSON.stringify([palette, tiles, cells, bank, waves, stored]);
}

export function filesView() {
  const side = sideBar();
  const pane = el("div", { class: "pane" });
  const element = el("div", { class: "files" }, side.element, pane);
  side.element.after(splitter(element, "Width of the file tree"));
  /** What the pane shows or is loading. @type {{screen: string, choices: string, leaving: AbortController, ready?: Promise<void>, update?: (place: Place) => unknown} | undefined} */
  let shown;
  /** The last file's info, kept so that its other tabs do not request it again. @type {Info | undefined} */
  let latest;

  /** @param {Place} place */
  function update(place) {
    side.update(place);
    if (shown?.screen === screenOf(place)) {
      if (shown.update) return void shown.update(place);
      if (shown.choices === choicesOf(place)) return shown.ready;
    }
    const focused = pane.contains(document.activeElement) ? document.activeElement : null;
    clear();
    const own = (shown = { screen: screenOf(place), choices: choicesOf(place), leaving: new AbortController() });
    fill(pane, loadingState());
    return (shown.ready = load(place, own, focused));
  }

  /** @param {Place} place @param {NonNullable<typeof shown>} own @param {Element | null} focused */
  async function load(place, own, focused) {
    const [path, { signal }] = [place.file ?? "", own.leaving];
    try {
      const info = (latest = latest?.path === path ? latest : await backend.info(path, { outline: true, signal }));
      signal.throwIfAborted();
      const page = await filePage(info, place, signal);
      if (signal.aborted) return releaseMedia(el("div", {}, ...page.parts));
      own.update = page.update;
      fill(pane, ...page.parts);
      if (focused) (document.getElementById(focused.id) ?? pane.querySelector("h1"))?.focus({ preventScroll: true });
    } catch (error) {
      if (signal.aborted) return;
      const moved = collection.find(path);
      if (moved && moved.path !== path) route.amend({ file: moved.path });
      else fill(pane, errorState(`${nameOf(path)} cannot be opened`, error));
    }
  }

  function clear() {
    shown?.leaving.abort();
    shown = undefined;
    releaseAndFill(pane);
  }

  /** A picture or a grid stays as it is for when the user comes back, but sound and video must stop. */
  function leave() {
    if (!shown?.update) clear();
  }

  collection.addEventListener("replace", () => {
    latest = undefined;
    clear();
  });
  collection.addEventListener("change", () => shown?.screen === screenOf({ file: collection.dropped }) && clear());
  const showAgain = () => {
    clear();
    if (!element.hidden) update(route.place);
  };
  pairingChanges.addEventListener("change", showAgain);
  // A patch lists the files that it could be for.
  collection.addEventListener("change", () => latest?.is_patch && showAgain());
  return { element, screenOf, update, leave };
}
