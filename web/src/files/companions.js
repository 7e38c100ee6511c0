// The palette, tiles, cells, bank or waves that a file is drawn or played with, and the dialog for choosing others.

import { backend } from "../backend/index.js";
import { pickCompanion } from "../open/open_files.js";
import { route } from "../route.js";
import { baseName, counted, DROPPED_NAME, fold, folderOf, isDropped, isInside, NUMBER_FORMAT, pathsTo, shownPath } from "../text.js";
import { panel } from "../ui/details.js";
import { button, el, emptyState, errorState, fill, loadingState, searchBox, textButton } from "../ui/dom.js";
import { onFollow } from "../ui/links.js";
import { releaseAndFill } from "../ui/media.js";
import { shortenedName } from "../ui/names.js";
import { openSheet } from "../ui/sheet.js";
import { tile } from "../ui/tile.js";
import { TileGrid } from "../ui/tile_grid.js";

/** @import { Companions } from "../backend/data.js" */
/** @import { ChosenCompanions } from "../backend/interface.js" */
/** @import { Place } from "../route.js" */

/** @typedef {(chosen: ChosenCompanions, candidate: string) => {preview: HTMLElement, extra?: HTMLElement}} MakePreview Shows the file with these companions. */

/** Each role's label and what its files are called, in the order in which they are shown. @type {Record<string, [string, string]>} */
const ROLES = {
  palette: ["Palette", "palette"],
  tiles: ["Tiles", "tile file"],
  cells: ["Cells", "cell bank"],
  animations: ["Animations", "animation bank"],
  multicells: ["Multi-cells", "multi-cell bank"],
  bank: ["Bank", "instrument bank"],
  waves: ["Waves", "wave archive"],
};

/** @param {Place} place @returns {ChosenCompanions} */
export function chosenCompanions({ palette, tiles, cells, animations, multicells, bank, waves, width, palette_row, palette_at, first_tile }) {
  return { palette, tiles, cells, animations, multicells, bank, waves, width, palette_row, palette_at, first_tile };
}

/**
 * What a file can be given. If a chosen file cannot be used, the choices are those without it, so that it can be changed.
 * @param {string} path
 * @param {Place} place
 * @returns {Promise<Companions>}
 */
export function companionsOf(path, place) {
  // If this fails too, so will drawing or playing the file, which shows the reason.
  return backend.companions(path, chosenCompanions(place)).catch(() => backend.companions(path, {}).catch(() => ({})));
}

/** Where `file` lies as seen from `path`; empty if it is beside it. @param {string} path @param {string} file */
function placeFrom(path, file) {
  if (folderOf(file) === folderOf(path)) return "";
  const fork = pathsTo(folderOf(file)).findLast((folder) => isInside(path, folder)) ?? "";
  const rest = isDropped(file) ? shownPath(folderOf(file)) || DROPPED_NAME : folderOf(file).slice(fork.length).replace(/^\//, "");
  return `in ${rest || baseName(fork) || "the top folder"}`;
}

/** @param {string} heading @param {string} path @param {Companions} companions @param {Place} place @param {MakePreview} makePreview @param {{isKept?: boolean, rest?: import("../ui/dom.js").Child[]}} [more] */
export function companionsPanel(heading, path, companions, place, makePreview, { isKept = false, rest = [] } = {}) {
  const rows = Object.entries(ROLES).filter(([role]) => role in companions).map(([role, [label]]) => {
    const { chosen, outside } = companions[role];
    const current = place[role] ?? chosen ?? outside;
    const open = button(`Choose the ${role}`, current ? shortenedName(baseName(current)) : "Choose…", () => chooseCompanion(path, role, chosen, makePreview));
    open.id = `companion-${role}`;
    const elsewhere = current && current !== outside && placeFrom(path, current);
    const source = place[role] ? "chosen" : current ? (isKept ? "kept" : "automatic") : "none was found automatically";
    return el("div", { class: "field companion" }, el("span", {}, label), open, el("small", {}, [source, elsewhere].filter(Boolean).join(", ")));
  });
  return rows.length > 0 && panel(heading, ...rows, ...rest);
}

/** @param {string} path @param {string} role @param {string | null} automatic @param {MakePreview} makePreview */
export function chooseCompanion(path, role, automatic, makePreview) {
  const noun = ROLES[role][1];
  const others = { ...chosenCompanions(route.place), [role]: undefined };
  const current = route.place[role] ?? automatic;
  /** @type {string[]} */
  let candidates = [];
  let remark = "";
  const search = searchBox("Filter by name", "Filter by name", showMatches);
  const count = el("p", { class: "count", role: "status" });
  const body = el("div", { class: "scrolls" });
  /** @param {string | null} file */
  const choose = (file) => route.amend({ [role]: file, ...(role === "bank" && { waves: null }) });
  const tools = el(
    "div",
    { class: "toolbar" },
    search.element,
    route.place[role] && textButton("Back to automatic", () => choose(null)),
    backend.can.openFiles && textButton("Add a file…", () => pickCompanion(load), "open"),
    count,
  );
  const { signal } = openSheet(`Choose the ${role}`, "picker", tools, body);

  /** @param {string} file */
  function candidateTile(file) {
    const { preview, extra } = makePreview({ ...others, [role]: file }, file);
    const detail = [file === automatic && "automatic", placeFrom(path, file) || "beside it"].filter(Boolean).join(" · ");
    const card = tile({ href: route.link({ [role]: file }), preview, title: baseName(file), detail });
    card.title = shownPath(file);
    card.setAttribute("aria-current", String(file === current));
    return el("div", { class: "selectable" }, onFollow(card, () => choose(file)), extra);
  }

  function showMatches() {
    const words = fold(search.input.value).split(/\s+/);
    const hasWords = (/** @type {string} */ text) => words.every((word) => fold(text).includes(word));
    // A word in an archive's name matches all that is in it, so files that have it in their own names come first.
    const byPath = candidates.filter((file) => hasWords(shownPath(file)));
    const matches = [...new Set([...byPath.filter((file) => hasWords(baseName(file))), ...byPath])];
    const part = matches.length < candidates.length ? `${NUMBER_FORMAT.format(matches.length)} of ` : "";
    count.textContent = `${part}${counted(candidates.length, noun)}, best first${remark}`;
    const none = emptyState("search", `No ${noun} was found`, candidates.length ? "Try another part of its name." : "Add one from your computer.");
    releaseAndFill(body, matches.length ? new TileGrid(`${noun}s`, "small").show(matches, candidateTile) : none);
  }

  async function load() {
    releaseAndFill(body, loadingState(`Looking for every ${noun}…`));
    try {
      const found = await backend.candidates(path, role, others, signal);
      candidates = found.candidates;
      remark = found.is_complete ? "" : "; there are too many files to look through all";
      showMatches();
    } catch (error) {
      fill(body, errorState(`The ${noun}s cannot be listed`, error));
    }
  }

  load();
  search.input.focus();
}
