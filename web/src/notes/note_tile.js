// The tile of a note in the grid of notes.

import { collection } from "../collection.js";
import { route } from "../route.js";
import { authorName, formatDate, formatDuration } from "../text.js";
import { el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { onFollow } from "../ui/links.js";
import { moveOnHover, tile, tileError, tilePicture } from "../ui/tile.js";
import { openNote, placeOfNote } from "./player_dialog.js";
import { STICKERS } from "./search.js";

/** @import { ListedNote, Note } from "../backend/data.js" */
/** @import { Conversion } from "../backend/interface.js" */

/**
 * The frame that the thumbnail was made from, which is sharper. If the note has no such frame, or its frames cannot be
 * trusted, the thumbnail itself.
 * @param {Note} note
 * @param {boolean} isDamaged
 * @returns {Conversion}
 */
function stillOf({ path, thumbnail_frame: frame, frame_count }, isDamaged) {
  return { path, to: "png", options: frame < frame_count && !isDamaged ? { frame } : { thumbnail: 1 } };
}

/** @param {Note} note @param {string} href */
function readableTile(note, href) {
  const damage = collection.damageOf(note);
  const preview = tilePicture(stillOf(note, Boolean(damage)));
  preview.append(el("span", { class: "length" }, note.has_sound && icon("speaker", "with sound"), formatDuration(note.seconds)));
  if (damage) preview.append(el("span", { class: "damage", title: damage }, icon("warning"), "Damaged"));
  const marks = STICKERS.filter((sticker) => note.stickers.includes(sticker)).map((sticker) => icon(sticker, sticker));
  const origin = note.root && note.root.id !== (note.dsi_id ?? note.id) && `from ${authorName(note.root.name)}`;
  const detail = [formatDate(note.modified), note.duplicate && "copy", origin, note.folder].filter(Boolean).join(" · ");
  const card = tile({ href, preview, title: authorName(note.author), detail, marks });
  if (!damage) moveOnHover(card, note.path);
  collection.checkSoon(note.path);
  return card;
}

/** @param {ListedNote} note */
export function noteTile(note) {
  const href = route.link(placeOfNote(note));
  const card =
    note.error === undefined
      ? readableTile(note, href)
      : tile({ href, preview: tileError(note.error), title: collection.fileName(note.path), detail: "Cannot be read" });
  return onFollow(card, () => openNote(note));
}
