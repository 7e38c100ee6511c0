// What there is to play in a sound file.

import { formatDuration, NUMBER_FORMAT } from "../text.js";

/** @import { Info, Sequence } from "../backend/data.js" */
/** @import { ConvertOptions } from "../backend/interface.js" */

/**
 * @typedef {object} Track
 * @property {string} title
 * @property {string} detail
 * @property {ConvertOptions} options
 * @property {number} [seconds] For a song, how long it is at least, or Infinity if that is not known yet.
 * @property {string} [error] Why it cannot be played.
 * @property {string} [damage] Why some of it is silent.
 */

/** Every browser can play it. */
export const PLAYED_FORMAT = "wav";

/** @param {Sequence} sequence @returns {Track} */
function songTrack({ number, name, seconds, loop_start, error, damage }) {
  const length = seconds === undefined ? "" : (typeof loop_start === "number" ? "loops · " : "") + formatDuration(seconds);
  return { title: name ?? `Sequence ${number}`, detail: length, options: { sequence: number }, seconds: seconds ?? Infinity, error, damage };
}

/** @param {Info} info @returns {Track[]} */
export function tracksOf({ name, kind, targets, fields }) {
  if (kind !== "sound" || !targets.includes(PLAYED_FORMAT)) return [];
  if (fields?.sequences) return fields.sequences.map(songTrack);
  if (fields?.effects) {
    return fields.effects.flatMap((effect, number) => {
      if (!effect) return [];
      return { title: fields.effect_names?.[number] || `Effect ${number}`, detail: `bank ${effect.bank}`, options: { sequence: number } };
    });
  }
  if (fields?.waves) {
    return fields.waves.flatMap((wave, number) => {
      if (!wave) return [];
      const detail = wave.error ? "" : `${NUMBER_FORMAT.format(wave.rate)} Hz · ${(wave.samples / wave.rate).toFixed(2)} s`;
      return { title: `Wave ${number}`, detail, options: { wave: number }, error: wave.error };
    });
  }
  return [{ title: name, detail: "", options: {}, seconds: fields?.seconds }];
}
