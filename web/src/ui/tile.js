// The tiles of grids: a picture over two lines of text.

import { backend } from "../backend/index.js";
import { messageOf } from "../text.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";
import { loadMedia, releaseMedia } from "./media.js";
import { shortenedName } from "./names.js";

/** @import { Conversion, RawFile } from "../backend/interface.js" */
/** @import { Child } from "./dom.js" */

/** The wait before a tile starts to move, so that a pointer that only crosses it starts no conversion. */
const HOVER_DELAY_MS = 90;

/**
 * @param {object} parts
 * @param {string} [parts.href]
 * @param {HTMLElement} parts.preview
 * @param {string} parts.title
 * @param {string} parts.detail
 * @param {Child[]} [parts.marks]
 */
export function tile({ href, preview, title, detail, marks = [] }) {
  const heading = el("span", { class: "tile-title" }, shortenedName(title), ...marks);
  const caption = el("span", { class: "caption" }, heading, el("span", { class: "tile-detail", title: detail }, detail));
  return el("a", { class: "tile", href }, preview, caption);
}

/** @param {string} message */
export function tileError(message) {
  return el("span", { class: "tile-preview failed", title: messageOf(message) }, icon("warning"), el("span", {}, messageOf(message)));
}

/** @param {Conversion | RawFile} picture @param {Conversion} [fallback] Shown instead if the picture cannot be made.
 * With `marksDoubt`, a picture that has warnings gets a mark. */
export function tilePicture(picture, fallback, { marksDoubt = false } = {}) {
  const image = el("img", { alt: "", loading: "lazy", decoding: "async", draggable: "false" });
  const preview = el("span", { class: "tile-preview" }, image);
  // Only an enlarged picture gets sharp pixels. Without smoothing, shrinking turns dithering into stripes.
  image.addEventListener("load", () => {
    image.classList.toggle("crisp", image.width * devicePixelRatio >= image.naturalWidth * 1.5);
  });
  /** @param {string[]} warnings */
  const mark = (warnings) => warnings.length > 0 && preview.append(el("span", { class: "damage doubt", title: warnings.map(messageOf).join("\n") }, icon("warning"), "Doubtful"));
  loadMedia(image, picture, {
    onWarnings: marksDoubt ? mark : undefined,
    onError(reason) {
      releaseMedia(preview);
      const marks = [...preview.querySelectorAll(".damage")];
      const substitute = fallback ? tilePicture(fallback) : tileError(reason);
      substitute.append(...marks);
      preview.replaceWith(substitute);
    },
  });
  return preview;
}

/**
 * Plays a note's GIF over its still picture while the tile has the pointer or the keyboard focus.
 * @param {HTMLElement} card
 * @param {string} path
 */
export function moveOnHover(card, path) {
  const moving = el("img", { class: "moving", alt: "", draggable: "false" });
  let timer = 0;
  const stop = () => {
    clearTimeout(timer);
    releaseMedia(moving);
    moving.remove();
  };
  const load = () => {
    const still = card.querySelector(".tile-preview > img");
    if (!still?.isConnected) return;
    // It joins the tile before it has loaded, so that releasing the tile releases it too.
    moving.hidden = true;
    still.after(moving);
    loadMedia(moving, { path, to: "gif" });
  };
  const start = () => {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    clearTimeout(timer);
    timer = setTimeout(load, HOVER_DELAY_MS);
  };
  moving.addEventListener("load", () => {
    moving.hidden = false;
    // A click may follow, and the player then starts sooner. If this fails, the player will say so.
    backend.warnings({ path, to: "mp4" }).catch(() => {});
  });
  card.addEventListener("pointerenter", start);
  card.addEventListener("focus", () => card.matches(":focus-visible") && start());
  for (const type of ["pointerleave", "blur", "click"]) card.addEventListener(type, stop);
}
