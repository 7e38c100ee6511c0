// Loading converted results into `img`, `video` and `audio` elements, and freeing them afterwards.

import { backend } from "../backend/index.js";
import { messageOf } from "../text.js";
import { fill } from "./dom.js";

/** @import { Conversion, RawFile } from "../backend/interface.js" */
/** @import { Child } from "./dom.js" */

/** @typedef {HTMLImageElement | HTMLMediaElement} MediaElement */

/**
 * For each element, the controllers that free the URL in its `src`, and cancel the request for its next one.
 * @type {WeakMap<MediaElement, {shown?: AbortController, pending?: AbortController}>}
 */
const loads = new WeakMap();

/**
 * Shows a result in an element. What it showed before stays until the new URL is known, and is then freed.
 * Whoever removes the element from the page must call `releaseMedia`.
 * @param {MediaElement} media
 * @param {Conversion | RawFile} file
 * @param {object} [options]
 * @param {(reason: string) => void} [options.onError] Not called once the result has been replaced or released.
 * @param {(warnings: string[]) => void} [options.onWarnings] Called once the result is made, even if it has none.
 * @param {(url: string) => void} [options.setSource] Sets `src`, for a caller that has more to do at that moment.
 * @param {boolean} [options.restart] Plays an animated picture from its start, even if it is shown already.
 */
export async function loadMedia(media, file, { onError, onWarnings, setSource = (url) => (media.src = url), restart } = {}) {
  const controller = new AbortController();
  const { signal } = controller;
  const { shown, pending } = loads.get(media) ?? {};
  pending?.abort();
  loads.set(media, { shown, pending: controller });
  let url;
  try {
    url = await backend.mediaUrl(file, { signal, unique: restart });
  } catch (error) {
    if (!signal.aborted) onError?.(messageOf(error));
    return;
  }
  if (signal.aborted) return;
  loads.set(media, { shown: controller });
  const explain = async () => {
    // A browser does not say why an element failed to load.
    const reason = "to" in file ? await backend.warnings(file, signal).then(() => null, messageOf) : null;
    if (!signal.aborted) onError?.(reason ?? "The file is missing, or this browser cannot show it.");
  };
  if (onError) media.addEventListener("error", explain, { signal });
  setSource(url);
  shown?.abort();
  if (!onWarnings || !("to" in file)) return;
  // If the result cannot be made, the element fails too, and that reports it.
  const warnings = await backend.warnings(file, signal).catch(() => null);
  if (warnings && !signal.aborted) onWarnings(warnings);
}

/** Stops the sound and the loading of an element and of all those inside it, and frees their URLs. @param {Element} root */
export function releaseMedia(root) {
  for (const media of [root, ...root.querySelectorAll("img, audio, video")]) {
    if (!(media instanceof HTMLImageElement || media instanceof HTMLMediaElement)) continue;
    media.removeAttribute("src");
    if (media instanceof HTMLMediaElement) media.load();
    loads.get(media)?.pending?.abort();
    loads.get(media)?.shown?.abort();
    loads.delete(media);
  }
}

/** Like `fill`, for a parent whose present children may hold media. @param {Element} parent @param {...Child} children */
export function releaseAndFill(parent, ...children) {
  releaseMedia(parent);
  fill(parent, ...children);
}
