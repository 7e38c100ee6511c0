// The tiles of grids: a picture over two lines of text.
"use strict";

/**
 * @param {object} parts
 * @param {string} [parts.href]
 * @param {HTMLElement} parts.face
 * @param {string} parts.title
 * @param {string} parts.detail
 * @param {Child[]} [parts.marks]
 */
function tile({ href, face, title, detail, marks = [] }) {
  const heading = el("span", { class: "tile-title" }, el("bdi", { title }, title), ...marks);
  const caption = el("span", { class: "caption" }, heading, el("span", { class: "tile-detail" }, detail));
  return el("a", { class: "tile", href, tabindex: 0 }, face, caption);
}

/** @param {string} message */
function errorFace(message) {
  return el("span", { class: "face failed", title: messageOf(message) }, icon("warning"), el("span", {}, messageOf(message)));
}

/** @param {string} url */
function pictureFace(url) {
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
function moveOnHover(card, path, media) {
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

/** The thumbnail's frame at full size. A note may name a frame that it lacks. @param {Note} note */
function stillUrl({ media, path, thumbnail_frame: frame, frame_count }) {
  return media?.png ?? convertUrl(path, "png", frame < frame_count ? { frame } : { thumbnail: 1 });
}

/** @param {Listed} note */
function noteTile(note) {
  const href = route.link({ note: note.path });
  if (note.error !== undefined) {
    return tile({ href, face: errorFace(note.error), title: baseName(note.path), detail: "Cannot be read" });
  }
  const face = pictureFace(stillUrl(note));
  face.append(el("span", { class: "length" }, note.has_sound && icon("speaker", "with sound"), clock(note.seconds)));
  const marks = STICKERS.filter((sticker) => note.stickers.includes(sticker)).map((sticker) => icon(sticker, sticker));
  const detail = [day(note.modified), note.duplicate && "copy", note.folder].filter(Boolean).join(" · ");
  const card = tile({ href, face, title: authorName(note.author), detail, marks });
  moveOnHover(card, note.path, note.media);
  return card;
}

/** @param {Entry} entry */
function entryTile({ path, name, kind, format, compression, size, error }) {
  const bytes = kind !== "folder" && size !== null && fileSize(size);
  const detail = [format?.toUpperCase(), compression !== format && compression, bytes].filter(Boolean).join(" · ");
  const plain = el("span", { class: `face plain kind-${kind}` }, icon(kind));
  const preview = previewUrl(path, kind, format);
  const face = error ? errorFace(error) : preview ? pictureFace(preview) : plain;
  const card = tile({ href: fileLink(path), face, title: name, detail: detail || kind });
  if (kind === "note") moveOnHover(card, path);
  return card;
}

/** @param {string} path @param {Entry["kind"]} kind @param {string | null} format */
function previewUrl(path, kind, format) {
  if (kind === "note") return convertUrl(path, "png", { thumbnail: 1 });
  if (format === "nanr") return convertUrl(path, "gif", { animation: 0 });
  return kind === "picture" ? convertUrl(path, "png", { cell: format === "ncer" ? 0 : null }) : null;
}
