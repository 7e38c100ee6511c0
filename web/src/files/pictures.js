// Palettes, tiles, screens, cells and animations.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { baseName, counted, pathsTo } from "../text.js";
import { panel } from "../ui/details.js";
import { button, el, emptyState, errorState, menu } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { loadMedia, releaseAndFill } from "../ui/media.js";
import { convertedLinks } from "../ui/save_links.js";
import { tile, tilePicture } from "../ui/tile.js";
import { TileGrid } from "../ui/tile_grid.js";

/** @import { Companions, Fields, Info } from "../backend/data.js" */
/** @import { Conversion } from "../backend/interface.js" */
/** @import { Place } from "../route.js" */
/** @import { Child } from "../ui/dom.js" */

/** @typedef {{content: Child, saves: Child[], side?: Child}} Preview */

const STILL_BUTTONS = ["png", "pal", "gpl"];
const ANIMATION_BUTTONS = ["gif", "apng", "mp4"];

/** Shows a picture in its usual target format. @param {Info} info @param {Place} place @returns {Promise<Preview>} */
export async function picturePreview(info, place) {
  const { path, name, fields, targets: [to] } = info;
  if (fields?.colours) return { content: swatches(fields.colours), saves: convertedLinks(info, STILL_BUTTONS) };

  // A failure here can be ignored, because drawing the picture will fail too, and show the reason.
  const companions = await backend.companions(path).catch(() => ({}));
  const side = companionsPanel(path, companions, place);
  const chosen = { palette: place.palette, tiles: place.tiles, cells: place.cells };
  const parts = partsOf(fields);
  if (!parts) {
    const saves = convertedLinks(info, STILL_BUTTONS, () => chosen);
    return { content: zoomablePicture({ path, to, options: chosen }, name), saves, side };
  }
  if (!parts.items.length) return { content: emptyState("picture", "Nothing to show", `It has no ${parts.key}s.`), saves: [] };

  const selected = Number(place.part) in parts.items ? Number(place.part) : 0;
  /** @param {number} number */
  const part = (number) => ({ path, to, options: { ...chosen, [parts.key]: number } });
  const grid = new TileGrid(`${parts.key}s`, "small").show(parts.items, (item, number) => {
    const card = tile({ href: route.link({ part: number }), preview: tilePicture(part(number)), ...item });
    card.setAttribute("aria-current", String(number === selected));
    return card;
  });
  return {
    content: el("div", {}, zoomablePicture(part(selected), parts.items[selected].title, parts.key === "animation"), parts.items.length > 1 && grid),
    saves: convertedLinks(info, parts.buttons, () => part(selected).options),
    side,
  };
}

/** The animations or cells of a file, or null if it is one picture. @param {Fields | null} fields */
function partsOf(fields) {
  if (fields?.animations) {
    const items = fields.animations.map(({ name, frames }, number) => ({
      title: name ?? `Animation ${number}`,
      detail: counted(frames.length, "frame"),
    }));
    return { key: "animation", buttons: ANIMATION_BUTTONS, items };
  }
  if (!fields?.cells) return null;
  const items = fields.cells.map(({ objects }, number) => ({ title: `Cell ${number}`, detail: counted(objects.length, "object") }));
  return { key: "cell", buttons: STILL_BUTTONS, items };
}

/** A picture enlarged by a whole number, starting with the largest that fits. @param {Conversion} picture @param {string} name */
function zoomablePicture(picture, name, moves = false) {
  const image = el("img", { class: "crisp", alt: name, draggable: "false" });
  const board = el("div", { class: "board", tabindex: 0, role: "group", "aria-label": "Picture" }, image);
  const label = el("span", { class: "count", role: "status" });
  let zoom = 1;
  /** @param {number} wanted */
  const setZoom = (wanted) => {
    zoom = Math.max(1, Math.min(16, Math.floor(wanted)));
    image.width = image.naturalWidth * zoom;
    label.textContent = `${image.naturalWidth} × ${image.naturalHeight}, at ${zoom}×`;
  };
  image.addEventListener("load", () => {
    setZoom(Math.min(8, (board.clientWidth - 16) / image.naturalWidth, (board.clientHeight - 16) / image.naturalHeight));
  }, { once: true });
  /** @param {string} reason */
  const onError = (reason) => releaseAndFill(element, errorState("This cannot be drawn", reason));
  const replay = moves && button("Play again", icon("loop"), () => loadMedia(image, picture, { onError, restart: true }));
  const zoomOut = button("Zoom out", "−", () => setZoom(zoom - 1));
  const zoomIn = button("Zoom in", "+", () => setZoom(zoom + 1));
  const element = el("div", { class: "zoomable" }, board, el("div", { class: "row" }, label, replay, zoomOut, zoomIn));
  loadMedia(image, picture, { onError });
  return element;
}

/** @param {string[]} colours */
function swatches(colours) {
  const readout = el("p", { class: "count" }, counted(colours.length, "colour"));
  const list = el("div", { class: "swatches" });
  colours.forEach((colour, index) => {
    const title = `Row ${index >> 4}, colour ${index & 15}: ${colour}`;
    const swatch = list.appendChild(el("span", { role: "img", "aria-label": title, title }));
    swatch.style.background = colour;
    swatch.addEventListener("pointerenter", () => (readout.textContent = title));
  });
  return el("div", {}, list, readout);
}

/** Menus of the palette, tiles and cells to draw a picture with. @param {string} picture @param {Companions} companions @param {Place} place */
function companionsPanel(picture, companions, place) {
  /** @param {string} path */
  const folderOf = (path) => pathsTo(path).at(-2) ?? "";
  /** Adds the folder if it is not the picture's own, because members of different archives often share a name. @param {string} path */
  const shortName = (path) => baseName(path) + (folderOf(path) === folderOf(picture) ? "" : ` in ${baseName(folderOf(path))}`);
  const pickers = Object.entries(companions).map(([role, { chosen, candidates }]) => {
    const label = role[0].toUpperCase() + role.slice(1);
    const automatic = chosen === null ? "None found" : `${shortName(chosen)} (automatic)`;
    const others = candidates.filter((path) => path !== chosen || path === place[role]);
    const select = menu(
      label,
      ["", ...others].map((path) => [path, path ? shortName(path) : automatic]),
      (path) => route.amend({ [role]: path || null }),
    );
    select.id = `companion-${role}`;
    select.value = place[role] ?? "";
    return el("label", { class: "field" }, label, select);
  });
  return pickers.length > 0 && panel("Drawn with", ...pickers);
}
