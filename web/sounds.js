// Songs, streams and samples.
"use strict";

/** @typedef {{title: string, detail: string, options: Params, formats: string[]}} Track */

const SAMPLE_FORMATS = ["wav", "flac"];
const SONG_FORMATS = [...SAMPLE_FORMATS, "midi", "sf2"];

/** @param {Info} info @returns {Track[]} */
function tracksOf({ name, format, fields }) {
  if (fields?.sequences) {
    return fields.sequences.map(({ number, name, seconds, loop_start, error }) => ({
      title: name ?? `Sequence ${number}`,
      detail: error ?? (typeof loop_start === "number" ? "loops · " : "") + clock(seconds ?? 0),
      options: { sequence: number },
      formats: SONG_FORMATS,
    }));
  }
  if (fields?.waves) {
    return fields.waves.flatMap((wave, number) => {
      if (!wave) return [];
      const detail = `${NUMBER.format(wave.rate)} Hz · ${(wave.samples / wave.rate).toFixed(2)} s`;
      return { title: `Wave ${number}`, detail, options: { wave: number }, formats: SAMPLE_FORMATS };
    });
  }
  const formats = { sseq: SONG_FORMATS, swav: SAMPLE_FORMATS, strm: SAMPLE_FORMATS }[format ?? ""];
  return formats ? [{ title: name, detail: "", options: {}, formats }] : [];
}

/** A lone sound starts at once; of several, the one that is clicked. @param {string} path @param {Track[]} tracks @param {Place} place */
function jukebox(path, tracks, place) {
  const audio = el("audio", { controls: true, "aria-label": "Sound" });
  const title = el("h2", {}, "Choose something to play");
  const saves = el("div", { class: "row" });
  const failure = el("p", { class: "failed", role: "alert" });
  onMediaError(audio, (reason) => (failure.textContent = reason));
  const list = el("ol", { class: "tracks" });

  /** @param {number} index */
  function start(index) {
    const track = tracks[index];
    audio.src = convertUrl(path, "wav", track.options);
    // A refusal before the first click leaves the play button, and other failures come as events.
    audio.play().catch(() => {});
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
  return el("div", {}, el("div", { class: "deck" }, title, audio, failure, saves), tracks.length > 1 && list);
}
