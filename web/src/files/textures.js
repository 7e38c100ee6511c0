// The textures of a texture file or a model.

import { route } from "../route.js";
import { convertedButtons } from "../save/save_buttons.js";
import { panel } from "../ui/details.js";
import { el, emptyState, menu } from "../ui/dom.js";
import { onFollow } from "../ui/links.js";
import { tile, tilePicture } from "../ui/tile.js";
import { TileGrid } from "../ui/tile_grid.js";
import { zoomablePicture } from "./zoomable.js";

/** @import { Info, Texture } from "../backend/data.js" */
/** @import { Place } from "../route.js" */
/** @import { Preview } from "./file_page.js" */

/** @type {Record<string, string>} */
const REASONS = { material: "by its material", name: "by its name", only: "the only one", guess: "a guess" };

/** @param {Info} info @param {Texture[]} textures @param {Place} firstPlace @returns {Preview} */
export function texturePreview(info, textures, firstPlace) {
  if (!textures.length) return { content: emptyState("picture", "No textures", "A model may take them from a texture file. Its shape is not drawn here.") };
  let selected = 0;
  /** @type {string | undefined} */
  let palette;
  // Names can occur twice, so numbers are sent.
  const drawn = (/** @type {number} */ number, /** @type {string | undefined} */ own = undefined) => ({ path: info.path, to: "png", options: { texture: `#${number}`, texture_palette: own } });
  const saves = el("div", { class: "contents" }, ...convertedButtons(info, ["png"], () => drawn(selected, palette).options));
  const picture = zoomablePicture(false, (isDrawn) => (saves.hidden = !isDrawn));
  const names = (info.fields?.palettes ?? []).map(({ name }, number) => /** @type {[string, string]} */ ([`#${number}`, name]));
  const choice = menu("Palette", [["", ""], ...names], (value) => route.amend({ texture_palette: value || null }));
  const side = panel("Drawn with", el("label", { class: "field" }, "Palette", choice));
  const grid = textures.length > 1 && new TileGrid("textures", "small");

  /** @param {Texture} texture @param {number} number */
  function textureTile({ name, width, height, format }, number) {
    const changes = { part: number, texture_palette: null };
    const preview = tilePicture(drawn(number), undefined, { marksDoubt: true });
    const card = tile({ href: route.link(changes), preview, title: name, detail: `${width} × ${height} · ${format}` });
    card.setAttribute("aria-current", String(number === selected));
    return onFollow(card, () => route.amend(changes));
  }

  /** @param {Place} place */
  function update(place) {
    selected = Number(place.part) in textures ? Number(place.part) : 0;
    const texture = textures[selected];
    palette = texture.palette === null ? undefined : place.texture_palette;
    side.hidden = texture.palette === null;
    choice.options[0].text = `${texture.palette} (${REASONS[texture.paired_by ?? ""]})`;
    choice.value = palette ?? "";
    picture.show(drawn(selected, palette), texture.name);
    if (grid) grid.forEachShown((cell, number) => cell.firstElementChild?.setAttribute("aria-current", String(number === selected)));
  }

  update(firstPlace);
  if (grid) grid.show(textures, textureTile);
  return { content: el("div", {}, picture.element, grid), saves: [saves], side: el("div", { class: "contents" }, side, picture.warnings), update };
}
