// The dialog that plays one note over the grid.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { baseName, NUMBER_FORMAT } from "../text.js";
import { asyncBox, button, el, errorState, fill, isTyping } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { releaseMedia } from "../ui/media.js";
import { notePage } from "./player.js";

/** @import { ListedNote } from "../backend/data.js" */

/** @param {(path: string | undefined) => void} returnTo Called on closing, with the note that was last shown. */
export function playerDialog(returnTo) {
  const element = el("dialog", { class: "player-dialog", "aria-label": "Player", tabindex: -1 });
  const title = el("h2");
  const position = el("span", { class: "count" });
  const body = el("div");
  /** @type {ListedNote[]} */
  let playlist = [];
  /** @type {string | undefined} */
  let shown;
  let index = -1;
  // If the note was opened from the grid, closing goes back in the history. If the page started on it, that would leave the page.
  let openedFromGrid = false;
  let gridWasShown = false;

  /** @param {number} step */
  const skip = (step) => playlist[index + step] && route.amend({ note: playlist[index + step].path });
  const close = () => {
    if (openedFromGrid) history.back();
    else route.amend({ note: null });
    openedFromGrid = false;
  };
  const previous = button("Previous note (P)", icon("left"), () => skip(-1));
  const next = button("Next note (N)", icon("right"), () => skip(1));
  fill(element, el("header", {}, title, position, previous, next, button("Close (Esc)", icon("close"), close)), body);

  element.addEventListener("close", () => !element.open && shown !== undefined && close());
  element.addEventListener("mousedown", ({ target, clientX: x, clientY: y }) => {
    const box = element.getBoundingClientRect();
    if (target === element && (x < box.left || x > box.right || y < box.top || y > box.bottom)) close();
  });
  element.addEventListener("keydown", (event) => {
    const step = { p: -1, n: 1 }[event.key.toLowerCase()];
    if (step && !isTyping(event)) skip(step);
  });

  /** @param {ListedNote | undefined} note */
  function content(note) {
    if (!note) return errorState("This note is not here", "It may have been moved or renamed.");
    if (note.error !== undefined) return errorState("This note cannot be read", note.error);
    /** @type {HTMLElement} */
    const box = asyncBox(async () => {
      const info = await backend.info(note.path);
      // If the user has moved on meanwhile, a player must not start where nobody can stop it.
      return body.contains(box) && notePage(info);
    });
    return box;
  }

  /** @param {string | undefined} path Undefined closes the dialog. @param {ListedNote[]} notes */
  function show(path, notes) {
    gridWasShown ||= path === undefined;
    if (path === shown) return;
    const left = shown;
    shown = path;
    releaseMedia(body);
    if (path === undefined) {
      fill(body);
      element.close();
      returnTo(left);
      return;
    }
    playlist = notes;
    index = notes.findIndex((note) => note.path === path);
    title.textContent = baseName(path);
    position.textContent = index < 0 ? "" : `${NUMBER_FORMAT.format(index + 1)} of ${NUMBER_FORMAT.format(notes.length)}`;
    previous.disabled = index <= 0;
    next.disabled = index === notes.length - 1;
    fill(body, content(notes[index]));
    if (!element.open) {
      openedFromGrid = gridWasShown;
      element.showModal();
    }
    element.focus();
  }

  return { element, show };
}
