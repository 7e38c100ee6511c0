// The tile of a note in the grid of notes.

import { route } from "../route.js";
import { authorName, baseName, formatDate, formatDuration } from "../text.js";
import { el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { moveOnHover, tile, tileError, tilePicture } from "../ui/tile.js";
import { STICKERS } from "./search.js";

/** @import { ListedNote, Note } from "../backend/data.js" */
/** @import { Conversion } from "../backend/interface.js" */

/**
 * The frame that the thumbnail was made from, which is sharper. If the note has no such frame, the thumbnail itself.
 * @param {Note} note
 * @returns {Conversion}
 */
function stillOf({ path, thumbnail_frame: frame, frame_count }) {
  return { path, to: "png", options: frame < frame_count ? { frame } : { thumbnail: 1 } };
}

/** @param {ListedNote} note */
export function noteTile(note) {
  const href = route.link({ note: note.path });
  if (note.error !== undefined) {
    return tile({ href, preview: tileError(note.error), title: baseName(note.path), detail: "Cannot be read" });
  }
  const preview = tilePicture(stillOf(note));
  preview.append(el("span", { class: "length" }, note.has_sound && icon("speaker", "with sound"), formatDuration(note.seconds)));
  const marks = STICKERS.filter((sticker) => note.stickers.includes(sticker)).map((sticker) => icon(sticker, sticker));
  const detail = [formatDate(note.modified), note.duplicate && "copy", note.folder].filter(Boolean).join(" · ");
  const card = tile({ href, preview, title: authorName(note.author), detail, marks });
  moveOnHover(card, note.path);
  return card;
}
