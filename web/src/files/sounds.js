// Songs, streams and samples.

import { route } from "../route.js";
import { formatDuration, NUMBER_FORMAT } from "../text.js";
import { el, fill } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { convertedLinks } from "../ui/save_links.js";
import { playSound } from "./audio_player.js";

/** @import { Info } from "../backend/data.js" */
/** @import { ConvertOptions } from "../backend/interface.js" */
/** @import { Place } from "../route.js" */

/** @typedef {{title: string, detail: string, options: ConvertOptions, formats: string[], seconds?: number}} Track */

const SAMPLE_FORMATS = ["wav", "flac"];
const SONG_FORMATS = [...SAMPLE_FORMATS, "midi", "sf2"];

/** @param {Info} info @returns {Track[]} */
export function tracksOf({ name, format, fields }) {
  if (fields?.sequences) {
    return fields.sequences.map(({ number, name, seconds, loop_start, error }) => ({
      title: name ?? `Sequence ${number}`,
      detail: error ?? (typeof loop_start === "number" ? "loops · " : "") + formatDuration(seconds ?? 0),
      options: { sequence: number },
      seconds,
      formats: SONG_FORMATS,
    }));
  }
  if (fields?.waves) {
    return fields.waves.flatMap((wave, number) => {
      if (!wave) return [];
      const detail = `${NUMBER_FORMAT.format(wave.rate)} Hz · ${(wave.samples / wave.rate).toFixed(2)} s`;
      return { title: `Wave ${number}`, detail, options: { wave: number }, formats: SAMPLE_FORMATS };
    });
  }
  const formats = { sseq: SONG_FORMATS, swav: SAMPLE_FORMATS, strm: SAMPLE_FORMATS }[format ?? ""];
  return formats ? [{ title: name, detail: "", options: {}, formats, seconds: format === "sseq" ? fields?.seconds : 0 }] : [];
}

/** A player and its list of tracks. A single track starts at once; otherwise the user picks one. @param {string} path @param {Track[]} tracks @param {Place} place */
export function trackPlayer(path, tracks, place) {
  const audioBox = el("div");
  const title = el("h2", {}, "Choose something to play");
  const saves = el("div", { class: "row" });
  const failure = el("p", { class: "failed", role: "alert" });
  const list = el("ol", { class: "tracks" });

  /** @param {number} index */
  function start(index) {
    const track = tracks[index];
    const sound = { path, to: "wav", options: track.options };
    playSound(audioBox, sound, track.seconds ?? 0, (reason) => (failure.textContent = reason));
    title.textContent = track.title;
    failure.textContent = "";
    fill(saves, ...convertedLinks(path, track.formats, track.options));
    rows.forEach((row, other) => row.setAttribute("aria-current", String(other === index)));
  }

  const rows = tracks.map((track, index) => {
    const row = el("button", { type: "button" }, icon("play"), el("bdi", {}, track.title), el("small", {}, track.detail));
    row.addEventListener("click", () => {
      route.remember({ part: index });
      start(index);
    });
    list.append(el("li", {}, row));
    return row;
  });
  const first = tracks.length === 1 ? 0 : Number(place.part);
  if (first in tracks) start(first);
  return el("div", {}, el("div", { class: "now-playing" }, title, audioBox, failure, saves), tracks.length > 1 && list);
}
