// The tile of a note in the grid of notes.

import { route } from "../route.js";
import { authorName, baseName, clock, day } from "../text.js";
import { el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { errorFace, moveOnHover, pictureFace, tile } from "../ui/tile.js";
import { STICKERS } from "./search.js";

/** @import { Listed, Note } from "../backend/data.js" */
/** @import { Conversion } from "../backend/interface.js" */

/**
 * The frame that the thumbnail was made from, which is sharper. If the note has no such frame, the thumbnail itself.
 * @param {Note} note
 * @returns {Conversion}
 */
function stillOf({ path, thumbnail_frame: frame, frame_count }) {
  return { path, to: "png", options: frame < frame_count ? { frame } : { thumbnail: 1 } };
}

/** @param {Listed} note */
export function noteTile(note) {
  const href = route.link({ note: note.path });
  if (note.error !== undefined) {
    return tile({ href, face: errorFace(note.error), title: baseName(note.path), detail: "Cannot be read" });
  }
  const face = pictureFace(stillOf(note));
  face.append(el("span", { class: "length" }, note.has_sound && icon("speaker", "with sound"), clock(note.seconds)));
  const marks = STICKERS.filter((sticker) => note.stickers.includes(sticker)).map((sticker) => icon(sticker, sticker));
  const detail = [day(note.modified), note.duplicate && "copy", note.folder].filter(Boolean).join(" · ");
  const card = tile({ href, face, title: authorName(note.author), detail, marks });
  moveOnHover(card, note.path);
  return card;
}
