// The dialog that plays one note over the grid.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { route } from "../route.js";
import { NUMBER_FORMAT } from "../text.js";
import { asyncBox, button, el, errorState, fill, isTyping } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { releaseAndFill } from "../ui/media.js";
import { shortenedName } from "../ui/names.js";
import { raiseToast } from "../ui/notices.js";
import { notePage } from "./note_page.js";
import { NO_PLAYER_PLACE } from "./player_place.js";

/** @import { ListedNote } from "../backend/data.js" */

/** Marks a history entry that was reached from the grid, which is therefore the entry before it. */
const OPENED_FROM_GRID = "note";

/** The changes to a place that show a note. @param {ListedNote} note */
export function placeOfNote(note) {
  return { ...NO_PLAYER_PLACE, note: note.path, key: note.error === undefined ? note.key : null };
}

/** @param {ListedNote} note */
export function openNote(note) {
  route.go(placeOfNote(note), OPENED_FROM_GRID);
}

/** @param {(path: string) => void} returnTo Called on closing, with the note that was last shown. */
export function playerDialog(returnTo) {
  const element = el("dialog", { class: "player-dialog", "aria-label": "Player", tabindex: -1 });
  const title = el("h2");
  const position = el("span", { class: "count" });
  const body = el("div", { class: "player-holder" });
  /** @type {ListedNote[]} */
  let playlist = [];
  /** @type {string | undefined} */
  let shown;
  let index = -1;
  let isClosing = false;

  /** @param {number} step */
  const skip = (step) => index >= 0 && playlist[index + step] && route.amend(placeOfNote(playlist[index + step]));
  const close = () => {
    // Going back takes a moment, and doing it twice could leave the site.
    if (isClosing) return;
    isClosing = true;
    if (route.step === OPENED_FROM_GRID) history.back();
    else route.amend({ ...NO_PLAYER_PLACE, note: null, key: null, view: "notes" });
  };
  const previous = button("Previous note (P)", icon("left"), () => skip(-1));
  const next = button("Next note (N)", icon("right"), () => skip(1));
  fill(element, el("header", {}, title, position, previous, next, button("Close (Esc)", icon("close"), close)), body);

  element.addEventListener("close", () => !element.open && shown !== undefined && close());
  element.addEventListener("mousedown", ({ target, clientX: x, clientY: y }) => {
    const box = element.getBoundingClientRect();
    if (target === element && (x < box.left || x > box.right || y < box.top || y > box.bottom)) close();
  });
  addEventListener("keydown", (event) => {
    const step = { p: -1, n: 1 }[event.key.toLowerCase()];
    if (step && element.open && !isTyping(event)) skip(step);
  });

  /** @param {ListedNote | undefined} note */
  function content(note) {
    if (!note) return errorState("This note is not here", "It may have been deleted, or moved out of this collection.");
    if (note.error !== undefined && !backend.can.convert) return errorState("This note cannot be read", note.error);
    /** @type {HTMLElement} */
    const box = asyncBox(async () => {
      const info = await backend.info(note.path);
      // If the user has moved on meanwhile, a player must not start where nobody can stop it.
      return body.contains(box) && notePage({ ...info, error: info.error ?? note.error });
    });
    return box;
  }

  /** @param {string | undefined} path Undefined closes the dialog. @param {ListedNote[]} notes */
  function show(path, notes) {
    isClosing = false;
    if (path === undefined) return hide();
    playlist = notes;
    index = notes.findIndex((note) => note.path === path);
    position.textContent = index < 0 ? "" : `${NUMBER_FORMAT.format(index + 1)} of ${NUMBER_FORMAT.format(notes.length)}`;
    previous.disabled = index <= 0;
    next.disabled = index < 0 || index === notes.length - 1;
    if (path === shown) return;
    shown = path;
    fill(title, shortenedName(collection.fileName(path)));
    releaseAndFill(body, content(notes[index]));
    if (!element.open) element.showModal();
    raiseToast();
    element.focus();
  }

  function hide() {
    const left = shown;
    shown = undefined;
    if (left === undefined) return;
    if (document.fullscreenElement) document.exitFullscreen();
    releaseAndFill(body);
    element.close();
    returnTo(left);
  }

  return { element, show };
}
