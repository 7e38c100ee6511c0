// The tile of a file or folder in a grid.

import { fileLink } from "../route.js";
import { formatSize } from "../text.js";
import { el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { moveOnHover, tile, tileError, tilePicture } from "../ui/tile.js";

/** @import { Entry } from "../backend/data.js" */
/** @import { Conversion } from "../backend/interface.js" */

/** @param {Entry} entry */
export function entryTile({ path, name, kind, format, part, compression, size, error, is_image }) {
  const bytes = kind !== "folder" && size !== null && formatSize(size);
  const detail = [format?.toUpperCase(), compression !== format && compression, bytes].filter(Boolean).join(" · ");
  const plain = el("span", { class: `tile-preview plain kind-${kind}` }, icon(kind));
  const picture = is_image ? { path, decompressed: false } : previewOf(path, kind, part);
  const preview = error ? tileError(error) : picture ? tilePicture(picture, undefined, { marksDoubt: kind === "picture" }) : plain;
  const card = tile({ href: fileLink(path), preview, title: name, detail: detail || kind });
  if (kind === "note") moveOnHover(card, path);
  return card;
}

/** @param {string} path @param {Entry["kind"]} kind @param {Entry["part"]} part @returns {Conversion | null} */
function previewOf(path, kind, part) {
  if (kind === "note") return { path, to: "png", options: { thumbnail: 1 } };
  if (part === "animation") return { path, to: "gif", options: { animation: 0 } };
  if (part === "texture") return { path, to: "png", options: { texture: "#0" } };
  return kind === "picture" ? { path, to: "png", options: { cell: part === "cell" ? 0 : null } } : null;
}
