// Palettes, tiles, screens, cells, animations and ordinary pictures.

import { route } from "../route.js";
import { convertedButtons } from "../save/save_buttons.js";
import { counted } from "../text.js";
import { el, emptyState, fill, textButton } from "../ui/dom.js";
import { onFollow } from "../ui/links.js";
import { tile, tilePicture } from "../ui/tile.js";
import { TileGrid } from "../ui/tile_grid.js";
import { chooseCompanion, chosenCompanions, companionsOf, companionsPanel } from "./companions.js";
import { pairingControls, pairingOf } from "./pairings.js";
import { zoomablePicture } from "./zoomable.js";

/** @import { Fields, Info } from "../backend/data.js" */
/** @import { ChosenCompanions } from "../backend/interface.js" */
/** @import { Place } from "../route.js" */
/** @import { MakePreview } from "./companions.js" */
/** @import { Preview } from "./file_page.js" */

const STILL_FORMATS = ["png", "pal", "gpl"];
const ANIMATION_FORMATS = ["gif", "apng", "mp4"];

/** A PNG, GIF or JPEG. @param {Info} info @returns {Preview} */
export function imagePreview({ path, name }) {
  const picture = zoomablePicture(false, () => {});
  picture.show({ path, decompressed: false }, name);
  return { content: picture.element };
}

/** Shows a picture in its usual target format. @param {Info} info @param {Place} firstPlace @returns {Promise<Preview>} */
export async function picturePreview(info, firstPlace) {
  const { path, name, fields, targets: [to] } = info;
  if (fields?.colours) return { content: swatches(fields.colours), saves: convertedButtons(info, STILL_FORMATS) };
  const parts = partsOf(fields);
  if (parts && !parts.items.length) return { content: emptyState("picture", "Nothing to show", `It has no ${parts.key}s.`) };

  let selected = 0;
  /** @type {ChosenCompanions | undefined} */
  let chosen;
  /** @param {number} number @param {ChosenCompanions} [companions] */
  const drawn = (number, companions = chosen) => ({ path, to, options: { ...companions, ...(parts && { [parts.key]: number }) } });
  const saves = el("div", { class: "contents" }, ...convertedButtons(info, parts?.formats ?? STILL_FORMATS, () => drawn(selected).options));
  const picture = zoomablePicture(parts?.key === "animation", (isDrawn) => (saves.hidden = !isDrawn));
  const side = el("div", { class: "contents" });
  const grid = parts && parts.items.length > 1 && new TileGrid(`${parts.key}s`, "small");

  /** @param {{title: string, detail: string}} item @param {number} number */
  function partTile(item, number) {
    const card = tile({ href: route.link({ part: number }), preview: tilePicture(drawn(number)), ...item });
    card.setAttribute("aria-current", String(number === selected));
    return onFollow(card, () => route.amend({ part: number }));
  }

  /** While another companion is missing, a candidate can only be shown by itself. @type {MakePreview} */
  const previewWith = (companions, candidate) => ({ preview: tilePicture(drawn(selected, companions), { path: candidate, to: "png" }) });

  /** @param {Place} place */
  async function update(place) {
    selected = parts && Number(place.part) in parts.items ? Number(place.part) : (parts?.first ?? 0);
    const hasOthers = JSON.stringify(chosenCompanions(place)) !== JSON.stringify(chosen);
    const own = (chosen = hasOthers ? chosenCompanions(place) : chosen);
    picture.show(drawn(selected), parts?.items[selected].title ?? name);
    if (grid) grid.forEachShown((cell, number) => cell.firstElementChild?.setAttribute("aria-current", String(number === selected)));
    if (!hasOthers) return;
    if (grid) grid.show(parts.items, partTile);
    const [companions, pairing] = await Promise.all([companionsOf(path, place), pairingOf(path, place)]);
    if (own !== chosen) return;
    const focused = side.querySelector(":focus")?.id;
    fill(side, companionsPanel("Drawn with", path, companions, place, previewWith, { isKept: pairing?.is_kept, rest: pairingControls(path, pairing, place) }));
    const missing = ["multicells", "animations", "cells", "tiles"].find((role) => role in companions && !(place[role] ?? companions[role].chosen ?? companions[role].outside));
    fill(picture.remedy, missing && textButton(`Choose the ${missing}…`, () => chooseCompanion(path, missing, null, previewWith)));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  await update(firstPlace);
  return { content: el("div", {}, picture.element, grid), saves: [saves], side: el("div", { class: "contents" }, side, picture.warnings), update };
}

/** The animations or cells of a file, or null if it is one picture. `first` is the first that is not empty. @param {Fields | null} fields */
function partsOf(fields) {
  if (fields?.animations) {
    const items = fields.animations.map(({ name, frames }, number) => ({
      title: name ?? `Animation ${number}`,
      detail: counted(frames.length, "frame"),
    }));
    return { key: "animation", formats: ANIMATION_FORMATS, items, first: 0 };
  }
  if (fields?.multicells) {
    const items = fields.multicells.map(({ nodes }, number) => ({ title: `Multi-cell ${number}`, detail: counted(nodes.length, "part") }));
    return { key: "cell", formats: STILL_FORMATS, items, first: 0 };
  }
  if (!fields?.cells) return null;
  const items = fields.cells.map(({ objects }, number) => ({ title: `Cell ${number}`, detail: counted(objects.length, "object") }));
  return { key: "cell", formats: STILL_FORMATS, items, first: Math.max(0, fields.cells.findIndex(({ objects }) => objects.length)) };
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
