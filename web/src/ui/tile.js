// The tiles of grids: a picture over two lines of text.

import { convertUrl, onMediaError, request } from "../backend/http.js";
import { messageOf } from "../text.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Note } from "../backend/types.js" */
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

/** @param {string} url */
export function pictureFace(url) {
  const image = el("img", { alt: "", loading: "lazy", decoding: "async", draggable: "false", src: url });
  const face = el("span", { class: "face" }, image);
  // Dropping pixels to shrink a picture would turn its dithering into stripes.
  image.addEventListener("load", () => {
    image.classList.toggle("crisp", image.width * devicePixelRatio >= image.naturalWidth * 1.5);
  });
  onMediaError(image, (reason) => face.replaceWith(errorFace(reason)));
  return face;
}

/**
 * Lays the animation over the still while the tile is pointed at.
 * @param {HTMLElement} card
 * @param {string} path
 * @param {Note["media"]} [media]
 */
export function moveOnHover(card, path, media) {
  const moving = el("img", { class: "moving", alt: "", draggable: "false" });
  let timer = 0;
  const stop = () => {
    clearTimeout(timer);
    moving.removeAttribute("src");
    moving.remove();
  };
  const start = () => {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    clearTimeout(timer);
    // A pointer that only crosses the tile should cost no render.
    timer = setTimeout(() => (moving.src = media?.gif ?? convertUrl(path, "gif")), 90);
  };
  moving.addEventListener("load", () => {
    card.querySelector(".face > img")?.after(moving);
    // A click may follow, so the server makes the video now. If that fails, the player will say why.
    if (!media) request(convertUrl(path, "mp4"), { method: "HEAD" }).catch(() => {});
  });
  card.addEventListener("pointerenter", start);
  card.addEventListener("focus", () => card.matches(":focus-visible") && start());
  for (const type of ["pointerleave", "blur", "click"]) card.addEventListener(type, stop);
}
