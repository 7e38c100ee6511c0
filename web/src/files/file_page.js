// The preview of one file or folder, with its heading and its details.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { notePage } from "../notes/note_page.js";
import { findDeletedButton } from "../open/deleted_notes.js";
import { fileLink } from "../route.js";
import { rawButtons, savePanel } from "../save/save_buttons.js";
import { saveFolder } from "../save/save_dialog.js";
import { baseName, DROPPED_NAME, formatSize, isDropped, pathsTo, shownPath } from "../text.js";
import { checkPanel, detailsPanel } from "../ui/details.js";
import { el, emptyState, errorState, textButton } from "../ui/dom.js";
import { segments } from "../ui/links.js";
import { wrappingName } from "../ui/names.js";
import { notice } from "../ui/notices.js";
import { TileGrid } from "../ui/tile_grid.js";
import { entryTile } from "./entry_tile.js";
import { fontPreview } from "./fonts.js";
import { hexView } from "./hex_view.js";
import { messagesPreview } from "./messages.js";
import { showPairings } from "./pairings.js";
import { patchPreview } from "./patches.js";
import { imagePreview, picturePreview } from "./pictures.js";
import { bankPanels, soundPreview } from "./sounds.js";
import { texturePreview } from "./textures.js";
import { tracksOf } from "./tracks.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Place } from "../route.js" */
/** @import { Child } from "../ui/dom.js" */

/**
 * @typedef {object} Preview
 * @property {Child} content
 * @property {Child[]} [saves]
 * @property {Child} [side]
 * @property {(place: Place) => unknown} [update] Shows another part or companion. Without it, the page is made again.
 */

/** @param {string} path */
export function nameOf(path) {
  return baseName(shownPath(path)) || (isDropped(path) ? DROPPED_NAME : collection.name);
}

/** @param {Info} info @param {Place} place */
function heading(info, place) {
  const { path, title, kind, size, compression, has_members } = info;
  // Of the service's own folders above a dropped file, only the outermost is shown.
  const folders = pathsTo(path).slice(0, -1).filter((folder, depth) => depth === 0 || shownPath(folder));
  const above = path && !isDropped(path) ? ["", ...folders] : folders;
  const crumbs = above.map((folder) => el("a", { href: fileLink(folder) }, wrappingName(nameOf(folder))));
  const isFile = kind !== "folder";
  const about = [title, compression?.toUpperCase(), isFile && size !== null && formatSize(size)].filter(Boolean).join(" · ");
  const hasTracks = tracksOf(info).length > 0;
  const hasPreview = !info.error && (hasTracks || has_members || info.is_image || info.is_patch || kind === "picture" || kind === "text");
  const tabs = [
    { label: "Preview", changes: { bytes: null, members: null }, isCurrent: !place.bytes && !place.members },
    has_members && hasTracks && { label: "Files", changes: { bytes: null, members: 1 }, isCurrent: !place.bytes && Boolean(place.members) },
    { label: "Bytes", changes: { bytes: 1, members: null }, isCurrent: Boolean(place.bytes) },
  ];
  const canSaveAll = !info.error && (has_members || info.part || Boolean(info.fields?.glyph_count) || tracksOf(info).length > 1);
  const actions = el(
    "div",
    { class: "row" },
    canSaveAll && textButton("Save all…", () => saveFolder({ ...info, name: nameOf(path) }), "save"),
    !info.error && has_members && !hasTracks && info.kind !== "note" && textButton("Pairings…", showPairings),
    info.may_hold_deleted && findDeletedButton(info),
    isFile && (hasPreview || kind === "note") && segments(tabs.filter((tab) => tab !== false)),
  );
  const names = el("div", {}, el("h1", { tabindex: -1 }, wrappingName(nameOf(path))), el("p", {}, about));
  return el("header", {}, el("nav", { class: "crumbs", "aria-label": "Path" }, ...crumbs), names, actions);
}

/** @param {Info} info @param {Place} place @param {AbortSignal} signal Aborts when the page is left. */
export async function filePage(info, place, signal) {
  const top = heading(info, place);
  if (info.kind === "note" && !place.bytes) return { parts: [top, el("div", { class: "player-holder" }, notePage(info))] };
  const { content, saves = [], side, update } = await preview(info, place, signal);
  if (info.kind === "folder") return { parts: [top, content], update: () => {} };
  const faults = info.check?.faults.filter(({ severity }) => severity !== "warning").map(({ message }) => message) ?? [info.damage ?? ""];
  const trouble = info.error ? errorState("This file cannot be read", info.error) : info.damage && notice("bad", "This file is damaged", faults);
  const body = el("div", {}, trouble, (!info.error || info.size !== 0) && content);
  const aside = el("aside", {}, side, savePanel([...saves, ...rawButtons(info)]), checkPanel(info), detailsPanel(info));
  return { parts: [top, el("div", { class: "file-page" }, body, aside)], update };
}

/** @param {Info} info @param {Place} place @param {AbortSignal} signal @returns {Promise<Preview>} */
async function preview(info, place, signal) {
  if (info.kind === "folder") return { content: await memberGrid(info.path) };
  if (!place.bytes && !info.error) {
    const tracks = tracksOf(info);
    if (tracks.length && !(info.has_members && place.members)) return soundPreview(info, tracks, place, signal);
    if (info.has_members) return { content: await memberGrid(info.path).catch((error) => !info.damage && errorState("Its files cannot be listed", error)) };
    if (info.is_patch) return { content: await patchPreview(info, signal) };
    if (info.is_image) return imagePreview(info);
    if (info.kind === "text") return messagesPreview(info, signal);
    if (info.fields?.textures) return texturePreview(info, info.fields.textures, place);
    if (info.fields?.glyph_count !== undefined) return fontPreview(info, place);
    if (info.kind === "picture" && info.targets.length) return picturePreview(info, place);
  }
  // Only the usual target counts here. A song can become an SF2 too, but has that button in its player.
  const isBank = info.targets[0] === "sf2" && !info.error;
  return { content: hexView(info, place), ...(isBank && (await bankPanels(info, place))) };
}

/** @param {string} path */
async function memberGrid(path) {
  const entries = await backend.list(path);
  if (!entries.length) return emptyState("folder", "Nothing in here", "It holds no files.");
  return new TileGrid("Contents", "small").show(entries, entryTile);
}
