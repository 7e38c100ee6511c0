// The tiles of grids: a picture over two lines of text.

import { backend } from "../backend/index.js";
import { messageOf } from "../text.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";
import { loadMedia, releaseMedia } from "./media.js";

/** @import { Conversion } from "../backend/interface.js" */
/** @import { Child } from "./dom.js" */

/**
 * @param {object} parts
 * @param {string} [parts.href]
 * @param {HTMLElement} parts.face
 * @param {string} parts.title
 * @param {string} parts.detail
 * @param {Child[]} [parts.marks]
 */
export function tile({ href, face, title, detail, marks = [] }) {
  const heading = el("span", { class: "tile-title" }, el("bdi", { title }, title), ...marks);
  const caption = el("span", { class: "caption" }, heading, el("span", { class: "tile-detail" }, detail));
  return el("a", { class: "tile", href, tabindex: 0 }, face, caption);
}

/** @param {string} message */
export function errorFace(message) {
  return el("span", { class: "face failed", title: messageOf(message) }, icon("warning"), el("span", {}, messageOf(message)));
}

/** @param {Conversion} picture */
export function pictureFace(picture) {
  const image = el("img", { alt: "", loading: "lazy", decoding: "async", draggable: "false" });
  const face = el("span", { class: "face" }, image);
  // Dropping pixels to shrink a picture would turn its dithering into stripes.
  image.addEventListener("load", () => {
    image.classList.toggle("crisp", image.width * devicePixelRatio >= image.naturalWidth * 1.5);
  });
  loadMedia(image, picture, {
    onError(reason) {
      releaseMedia(face);
      face.replaceWith(errorFace(reason));
    },
  });
  return face;
}

/**
 * Lays the animation over the still while the tile is pointed at.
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
    const still = card.querySelector(".face > img");
    if (!still?.isConnected) return;
    // It joins the tile before it has loaded, so that releasing the tile releases it too.
    moving.hidden = true;
    still.after(moving);
    loadMedia(moving, { path, to: "gif" });
  };
  const start = () => {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    clearTimeout(timer);
    // A pointer that only crosses the tile should cost no render.
    timer = setTimeout(load, 90);
  };
  moving.addEventListener("load", () => {
    moving.hidden = false;
    // A click may follow, and the player then starts sooner.
    backend.prefetch({ path, to: "mp4" });
  });
  card.addEventListener("pointerenter", start);
  card.addEventListener("focus", () => card.matches(":focus-visible") && start());
  for (const type of ["pointerleave", "blur", "click"]) card.addEventListener(type, stop);
}
