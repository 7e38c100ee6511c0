// Links that save a file, as it is or converted.

import { backend } from "../backend/index.js";
import { messageOf } from "../text.js";
import { panel } from "./details.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Entry, Info } from "../backend/data.js" */
/** @import { Conversion, ConvertOptions, RawFile } from "../backend/interface.js" */
/** @import { Child } from "./dom.js" */

/** A browser does not say when it has started to read a saved blob, so its URL is kept for this long. */
const BLOB_LIFETIME_MS = 60_000;
const NOTE_BUTTONS = ["mp4", "gif", "png"];
const NOTE_SOUND_BUTTONS = ["wav"];

/**
 * Null if the backend does not offer the file.
 * @param {string} label
 * @param {() => Conversion | RawFile} currentFile Called again at each use, because it may depend on a player's frame.
 */
function saveLink(label, currentFile) {
  const link = el("a", { class: "button", href: "#", download: true, "aria-label": `Save ${label}` }, icon("save"), label);
  const refresh = () => {
    const download = backend.download(currentFile());
    if (download && "url" in download) {
      link.href = download.url;
      link.download = download.fileName ?? "";
      if (download.newTab) link.target = "_blank";
    }
    return download;
  };
  link.addEventListener("contextmenu", refresh);
  link.addEventListener("click", (event) => {
    const download = refresh();
    if (download && "url" in download) return;
    event.preventDefault();
    download?.make().then(saveFile, (error) => link.after(el("p", { class: "failed", role: "alert" }, messageOf(error))));
  });
  return refresh() && link;
}

/** @param {File} file */
function saveFile(file) {
  const url = URL.createObjectURL(file);
  el("a", { href: url, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFETIME_MS);
}

/**
 * A link for each of a view's buttons that the file can be converted to.
 * @param {Info} info
 * @param {string[]} buttons The formats that the view has buttons for, in their order.
 * @param {(to: string) => ConvertOptions} [optionsFor] Called again at each use of a link.
 */
export function convertedLinks({ path, targets }, buttons, optionsFor) {
  const offered = buttons.filter((to) => targets.includes(to));
  return offered.map((to) => saveLink(to.toUpperCase(), () => ({ path, to, options: optionsFor?.(to) })));
}

/** @param {Entry} entry */
export function rawLinks({ path, compression, kind }) {
  if (kind === "folder") return [];
  return [
    saveLink("Original", () => ({ path, decompressed: false })),
    compression && saveLink("Decompressed", () => ({ path, decompressed: true })),
  ];
}

/** @param {Child[]} links */
export function savePanel(links) {
  return links.some(Boolean) && panel("Save", el("div", { class: "row" }, ...links));
}

/** @param {Info} info @param {() => {frame: number, hide: string | null}} shown What the player shows at the moment. */
export function noteSavePanel(info, shown) {
  const pictures = convertedLinks(info, NOTE_BUTTONS, (to) => {
    const { frame, hide } = shown();
    return { hide, frame: to === "png" ? frame : null };
  });
  const sound = info.fields?.tracks?.length ? convertedLinks(info, NOTE_SOUND_BUTTONS) : [];
  return savePanel([...pictures, ...sound, ...rawLinks(info)]);
}
