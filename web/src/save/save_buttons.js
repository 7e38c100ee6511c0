// Buttons that save one file, as it is or converted.

import { backend } from "../backend/index.js";
import { startDownload } from "../start_download.js";
import { messageOf } from "../text.js";
import { panel } from "../ui/details.js";
import { el, textButton } from "../ui/dom.js";
import { notifyHere } from "../ui/notices.js";

/** @import { Entry, Info } from "../backend/data.js" */
/** @import { Conversion, ConvertOptions, RawFile } from "../backend/interface.js" */
/** @import { Child } from "../ui/dom.js" */

/** Saves a file, and says so if it has warnings. @param {Conversion | RawFile} file @param {AbortSignal} [signal] */
export async function saveFile(file, signal) {
  const { content, fileName, warnings } = await backend.download(file, signal);
  startDownload(content, fileName);
  if (warnings.length) notifyHere("Saved, but something in it is missing or wrong", warnings.toReversed(), "odd");
}

/**
 * False if the backend does not offer the file.
 * @param {string} label
 * @param {() => Conversion | RawFile} currentFile Called again at each use, because it may depend on a player's frame.
 */
export function saveButton(label, currentFile) {
  const save = async () => {
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    await saveFile(currentFile()).catch((error) => notifyHere(`${label} was not saved`, [messageOf(error)]));
    element.ariaBusy = null;
  };
  const element = textButton(label, save, "save");
  element.classList.add("save");
  element.ariaLabel = `Save ${label}`;
  return backend.offers(currentFile()) && element;
}

/**
 * A button for each of a view's formats that the file can be converted to.
 * @param {Info} info
 * @param {string[]} formats
 * @param {(to: string) => ConvertOptions} [optionsFor] Called again at each use of a button.
 */
export function convertedButtons({ path, targets }, formats, optionsFor) {
  const offered = formats.filter((to) => targets.includes(to));
  return offered.map((to) => saveButton(to.toUpperCase(), () => ({ path, to, options: optionsFor?.(to) })));
}

/** @param {Entry} entry */
export function rawButtons({ path, compression, kind }) {
  if (kind === "folder") return [];
  return [
    saveButton("Original", () => ({ path, decompressed: false })),
    compression && saveButton("Decompressed", () => ({ path, decompressed: true })),
  ];
}

/** @param {Child[]} buttons */
export function savePanel(buttons) {
  return buttons.some(Boolean) && panel("Save", el("div", { class: "row" }, ...buttons));
}
