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

/** @typedef {{title: string, detail: string, options: ConvertOptions, seconds?: number}} Track */

/** Every browser can play it. */
const PLAYED_FORMAT = "wav";
const SOUND_BUTTONS = ["wav", "flac", "midi", "sf2"];

/** What there is to play in a file. Only a song has `seconds`. @param {Info} info @returns {Track[]} */
export function tracksOf({ name, kind, targets, fields }) {
  // Each effect of a sequence archive can be converted, but the page has no list of them.
  if (kind !== "sound" || !targets.includes(PLAYED_FORMAT) || fields?.effects) return [];
  if (fields?.sequences) {
    return fields.sequences.map(({ number, name, seconds, loop_start, error }) => ({
      title: name ?? `Sequence ${number}`,
      detail: error ?? (typeof loop_start === "number" ? "loops · " : "") + formatDuration(seconds ?? 0),
      options: { sequence: number },
      seconds,
    }));
  }
  if (fields?.waves) {
    return fields.waves.flatMap((wave, number) => {
      if (!wave) return [];
      const detail = `${NUMBER_FORMAT.format(wave.rate)} Hz · ${(wave.samples / wave.rate).toFixed(2)} s`;
      return { title: `Wave ${number}`, detail, options: { wave: number } };
    });
  }
  return [{ title: name, detail: "", options: {}, seconds: fields?.seconds }];
}

/** A player and its list of tracks. A single track starts at once; otherwise the user picks one. @param {Info} info @param {Track[]} tracks @param {Place} place */
export function trackPlayer(info, tracks, place) {
  const audioBox = el("div");
  const title = el("h2", {}, "Choose something to play");
  const saves = el("div", { class: "row" });
  const failure = el("p", { class: "failed", role: "alert" });
  const list = el("ol", { class: "tracks" });

  /** @param {number} index */
  function start(index) {
    const track = tracks[index];
    const sound = { path: info.path, to: PLAYED_FORMAT, options: track.options };
    playSound(audioBox, sound, track.seconds ?? 0, (reason) => (failure.textContent = reason));
    title.textContent = track.title;
    failure.textContent = "";
    fill(saves, ...convertedLinks(info, SOUND_BUTTONS, () => track.options));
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
