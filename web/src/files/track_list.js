// The list of a file's songs, effects or waves, with a filter.

import { route } from "../route.js";
import { counted, fold, NUMBER_FORMAT } from "../text.js";
import { el, fill, searchBox } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { wrappingName } from "../ui/names.js";

/** @import { Track } from "./tracks.js" */

/** @param {Track[]} tracks @param {(index: number) => void} play */
export function trackList(tracks, play) {
  const rows = tracks.map((track, index) => {
    const detail = el("small");
    const row = el("button", { type: "button" }, icon("play"), wrappingName(track.title), detail);
    row.addEventListener("click", () => play(index));
    return { row, detail, item: el("li", {}, row), searched: fold(`${track.title} ${track.options.sequence ?? ""}`) };
  });
  const count = el("span", { class: "count", role: "status" });
  const search = searchBox("Filter the list", "Filter by name or number", (text) => {
    route.remember({ filter: text || null });
    filter();
  });

  function filter() {
    const words = fold(search.input.value).split(/\s+/);
    for (const { item, searched } of rows) item.hidden = !words.every((word) => searched.includes(word));
    const shown = rows.filter(({ item }) => !item.hidden).length;
    count.textContent = (shown < rows.length ? `${NUMBER_FORMAT.format(shown)} of ` : "") + counted(rows.length, "track");
  }

  /** @param {Track[]} described The same tracks, of which more may be known now. */
  function describe(described) {
    described.forEach(({ detail, error, damage }, index) => {
      const { row, detail: small } = rows[index];
      fill(small, error ? "cannot be read" : damage ? "damaged" : detail);
      small.classList.toggle("failed", Boolean(error ?? damage));
      Object.assign(row, { disabled: Boolean(error), title: error ?? damage ?? "" });
    });
  }

  search.input.value = route.place.filter ?? "";
  describe(tracks);
  filter();
  return {
    tools: el("div", { class: "row" }, search.element, count),
    element: el("ol", { class: "tracks" }, ...rows.map(({ item }) => item)),
    describe,
    /** @param {number} index */
    mark: (index) => rows.forEach(({ row }, other) => row.setAttribute("aria-current", String(other === index))),
  };
}
