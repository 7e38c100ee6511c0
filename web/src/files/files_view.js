// The Files view: the tree, and beside it a preview of the chosen file.

import { backend } from "../backend/index.js";
import { notePage } from "../notes/player.js";
import { fileLink, route } from "../route.js";
import { baseName, formatSize, pathsTo } from "../text.js";
import { checkPanel, detailsPanel } from "../ui/details.js";
import { el, emptyState, errorState, fill, loadingState } from "../ui/dom.js";
import { releaseAndFill, releaseMedia } from "../ui/media.js";
import { convertedLinks, rawLinks, savePanel } from "../ui/save_links.js";
import { TileGrid } from "../ui/tile_grid.js";
import { entryTile } from "./entry_tile.js";
import { hexView } from "./hex_view.js";
import { picturePreview } from "./pictures.js";
import { trackPlayer, tracksOf } from "./sounds.js";
import { FileTree } from "./tree.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Place } from "../route.js" */
/** @import { Preview } from "./pictures.js" */

/** The formats that have a button beside the bytes, for files that the page has no preview of. */
const HEX_VIEW_BUTTONS = ["sf2"];

/** @param {Info} root */
export function filesView(root) {
  const tree = new FileTree();
  tree.addRoot(root);
  const pane = el("div", { class: "pane" });
  const element = el("div", { class: "files" }, el("nav", { "aria-label": "File tree" }, tree.element), pane);
  /** Counts the updates, so that a slow one can tell that a later one has replaced it. */
  let visit = 0;
  /** The last file's info, kept so that choosing another cell or palette does not request it again. */
  let latest = root;

  /** @param {Place} place */
  async function update(place) {
    const thisVisit = ++visit;
    const path = place.file ?? "";
    const focused = pane.contains(document.activeElement) ? document.activeElement : null;
    releaseAndFill(pane, loadingState());
    const revealed = tree.reveal(path);
    try {
      const info = [root, latest].find((known) => known.path === path) ?? (await backend.info(path));
      latest = info;
      const page = await filePage(info, place, () => thisVisit === visit);
      if (thisVisit !== visit) return releaseMedia(page);
      const heading = fileHeading(info, root.name, place);
      fill(pane, heading, page);
      if (focused) (document.getElementById(focused.id) ?? heading.querySelector("h1"))?.focus({ preventScroll: true });
      route.restoreScroll();
      // After a reload, the tree no longer has a dropped file, so it is added as a root again.
      if (await revealed) return;
      tree.addRoot(info);
      if (thisVisit === visit) tree.reveal(path);
    } catch (error) {
      if (thisVisit === visit) fill(pane, errorState(`${baseName(path) || root.name} cannot be opened`, error));
    }
  }

  function leave() {
    visit++;
    releaseAndFill(pane);
  }

  return { element, update, leave, tree };
}

/** @param {Info} info @param {string} rootName @param {Place} place */
function fileHeading({ path, name, title, kind, size, compression }, rootName, place) {
  const steps = path ? ["", ...pathsTo(path).slice(0, -1)] : [];
  // The folders above a dropped file are the backend's own, and are not shown.
  const above = steps.filter((step) => step.startsWith(backend.rootOf(path)));
  const crumbs = above.map((step) => el("a", { href: fileLink(step) }, el("bdi", {}, baseName(step) || rootName)));
  const isFile = kind !== "folder";
  const about = [title, compression?.toUpperCase(), isFile && size !== null && formatSize(size)].filter(Boolean).join(" · ");
  /** @param {string} label @param {string | null} bytes */
  const mode = (label, bytes) =>
    el("a", { href: route.link({ bytes }), "aria-current": String(Boolean(bytes) === Boolean(place.bytes)) }, label);
  return el(
    "header",
    {},
    el("nav", { class: "crumbs", "aria-label": "Path" }, ...crumbs),
    el("div", {}, el("h1", { tabindex: -1 }, name), el("p", {}, about)),
    isFile && kind !== "other" && el("div", { class: "segments" }, mode("Preview", null), mode("Bytes", "1")),
  );
}

/** @param {Info} info @param {Place} place @param {() => boolean} stillWanted */
async function filePage(info, place, stillWanted) {
  if (info.kind === "note" && !info.error && !place.bytes) return stillWanted() ? notePage(info) : el("div");
  const { content, saves, side } = await preview(info, place);
  const body = el("div", {}, info.error && errorState("This file cannot be read", info.error), (!info.error || info.size !== 0) && content);
  if (info.kind === "folder") return body;
  const aside = el("aside", {}, side, savePanel([...saves, ...rawLinks(info)]), checkPanel(info), detailsPanel(info));
  return el("div", { class: "file-page" }, body, aside);
}

/** @param {Info} info @param {Place} place @returns {Promise<Preview>} */
async function preview(info, place) {
  if (info.kind === "folder") return { content: await memberGrid(info.path), saves: [] };
  if (!place.bytes && !info.error) {
    const tracks = tracksOf(info);
    if (tracks.length) return { content: trackPlayer(info, tracks, place), saves: [] };
    if (info.has_members) return { content: await memberGrid(info.path), saves: [] };
    if (info.kind === "picture" && info.targets.length) return picturePreview(info, place);
  }
  // Only the usual target counts here. A song can become an SF2 too, but has that button in its player.
  const buttons = HEX_VIEW_BUTTONS.filter((to) => to === info.targets[0]);
  return { content: hexView(info, place), saves: convertedLinks(info, buttons) };
}

/** @param {string} path */
async function memberGrid(path) {
  const entries = await backend.list(path);
  if (!entries.length) return emptyState("folder", "Nothing in here", "Drop a file on this page to open it.");
  return new TileGrid("Contents", "small").show(entries, entryTile);
}
