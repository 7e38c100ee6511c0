// The choices of a new note. They have the names of the flags of `parapara create`.

import { panel } from "../ui/details.js";
import { el } from "../ui/dom.js";
import { checkField, inputField, menuField } from "../ui/fields.js";

/** @import { Params } from "../query_string.js" */
/** @import { Child } from "../ui/dom.js" */

/** @type {[string, string]} */
const AUTOMATIC = ["", "Automatic"];
const SPEEDS = [30, 20, 12, 6, 4, 2, 1];
const AMOUNT = { type: "range", min: -100, max: 100, step: 5, value: 0 };

/** @param {Child} musicChoice @param {() => void} onChange */
export function makeForm(musicChoice, onChange) {
  const note = {
    to: menuField("Console", [["ppm", "DSi"], ["kwz", "3DS"]]),
    fps: menuField("Speed", [AUTOMATIC, ...SPEEDS.map((fps) => /** @type {[string, string]} */ ([String(fps), `${fps} a second`]))]),
    start: inputField("Start", { type: "number", min: 0, step: "any", placeholder: "0 seconds" }),
    duration: inputField("Duration", { type: "number", min: 0, step: "any", placeholder: "All of it" }),
    auto_fit: checkField("Auto-fit", "Lowers the speed and the detail as far as the console needs", true),
    author: inputField("Author", { type: "text", maxlength: 10, placeholder: "parapara" }),
  };
  const look = {
    dither: menuField("Dither", [AUTOMATIC, ["threshold", "Threshold: flat colours"], ["ordered", "Ordered: a pattern"], ["diffusion", "Diffusion: scattered dots"]]),
    colours: menuField("Colours", [["", "All"], ["black,white", "Black and white"], ["black,white,red", "With red"], ["black,white,blue", "With blue"]]),
    paper: menuField("Paper", [AUTOMATIC, ["white", "White"], ["black", "Black"]]),
    fit: menuField("Fit", [["", "All of the picture"], ["fill", "Fill, and crop"], ["stretch", "Stretch"]]),
    drawing: menuField("Drawing", [AUTOMATIC, ["1", "It is a drawing on paper"], ["0", "It is no drawing"]]),
    brightness: inputField("Brightness", AMOUNT),
    contrast: inputField("Contrast", AMOUNT),
  };
  const sound = {
    volume: inputField("Volume", { type: "range", min: 0, max: 3, step: 0.05, value: 1 }),
    loop_to_audio: checkField("Repeat the picture", "Until the music ends"),
    no_audio: checkField("No sound", ""),
  };
  /** @param {Record<string, {row: HTMLElement}>} fields */
  const rows = (fields) => Object.values(fields).map(({ row }) => row);
  const element = el("div", { class: "fields" }, panel("Look", ...rows(look)), panel("Sound", musicChoice, ...rows(sound)), panel("Note", ...rows(note)));
  // A new start may mean reading the video again, so a number counts only once it is typed in full.
  for (const type of ["input", "change"]) {
    element.addEventListener(type, ({ target }) => (type === "change") === (target instanceof Element && target.matches("[type=number], select")) && onChange());
  }
  return {
    element,
    /** @param {boolean} hasMusic */
    setHasMusic: (hasMusic) => (sound.loop_to_audio.row.hidden = !hasMusic),
    /** Seconds that were chosen for one source mean nothing for another. */
    clearPart: () => (note.start.control.value = note.duration.control.value = ""),
    /** @returns {Params} */
    params: () => Object.fromEntries(Object.entries({ ...note, ...look, ...sound }).map(([name, field]) => [name, field.row.hidden ? null : field.value()])),
  };
}
