// The form that asks what to save, in what format, and how to fit it for sharing.

import { backend } from "../backend/index.js";
import { el } from "../ui/dom.js";
import { checkField, menuField } from "../ui/fields.js";

/** @import { SaveOptions } from "../backend/interface.js" */

/** @typedef {"share" | "canvas" | "min_seconds" | "loudness" | "no_tags" | "salvage" | "order"} Choice */
/** @typedef {{label: string, options: SaveOptions, choices: Choice[]}} Format */
/** @typedef {{label: string, paths: () => string[]}} Scope */

/** @type {Choice[]} */
const VIDEO_CHOICES = ["share", "canvas", "min_seconds", "loudness", "no_tags"];
/** @type {Choice[]} */
const GIF_CHOICES = ["canvas", "min_seconds", "no_tags"];

/** @type {Format[]} */
export const ONE_NOTE_FORMATS = [
  { label: "Video (MP4)", options: { to: "mp4" }, choices: VIDEO_CHOICES },
  { label: "GIF", options: { to: "gif" }, choices: GIF_CHOICES },
];

/** @type {Format[]} */
export const NOTE_FORMATS = [
  { label: "A video of each note (MP4)", options: { only: "notes", to: "mp4" }, choices: [...VIDEO_CHOICES, "salvage"] },
  { label: "One video of all the notes (MP4)", options: { to: "mp4", join: 1 }, choices: ["order", ...VIDEO_CHOICES, "salvage"] },
  { label: "A GIF of each note", options: { only: "notes", to: "gif" }, choices: [...GIF_CHOICES, "salvage"] },
  { label: "Every frame (PNG)", options: { only: "notes", to: "png" }, choices: ["no_tags", "salvage"] },
  { label: "The sound of each note (WAV)", options: { only: "notes", to: "wav" }, choices: ["loudness", "no_tags", "salvage"] },
  { label: "The notes themselves", options: { only: "notes", stored: 1 }, choices: [] },
];

/** @type {Format[]} */
export const PICTURE_FORMATS = [{ label: "Pictures and animations (PNG and GIF)", options: { only: "pictures" }, choices: [] }];

/** @type {Format[]} */
export const SOUND_FORMATS = [
  { label: "Songs and samples (WAV)", options: { only: "sound", to: "wav" }, choices: ["loudness"] },
  { label: "Songs and samples (FLAC)", options: { only: "sound", to: "flac" }, choices: ["loudness"] },
  { label: "The notes of songs (MIDI)", options: { only: "sound", to: "midi" }, choices: [] },
];

/** @type {Format[]} */
export const TEXT_FORMATS = [
  { label: "Messages, for translators' tools (PO)", options: { only: "text", to: "po" }, choices: [] },
  { label: "Messages, for a spreadsheet (CSV)", options: { only: "text", to: "csv" }, choices: [] },
];

/** @type {Format} */
export const EVERYTHING = { label: "Everything, each in its usual format", options: {}, choices: ["salvage"] };
/** @type {Format} */
export const STORED_FILES = { label: "The files as they are stored", options: { stored: 1 }, choices: [] };

/**
 * @param {Scope[]} scopes The first is chosen at the start.
 * @param {Format[]} formats
 * @param {{canOrder?: boolean, share?: boolean}} [start] With `canOrder`, a joined video can keep the order of the grid.
 */
export function saveForm(scopes, formats, { canOrder = false, share = false } = {}) {
  const scope = menuField("Which", scopes.map(({ label }, index) => [String(index), label]));
  const format = menuField("Save as", formats.map(({ label }, index) => [String(index), label]));
  const fields = {
    order: menuField("Order", [["", "Oldest first"], ["shown", "As in the grid"]]),
    canvas: menuField("Shape", [["", "As drawn"], ["16:9", "Wide, with bars (16:9)"], ["9:16", "Tall, with bars (9:16)"], ["1:1", "Square, with bars"]]),
    min_seconds: menuField("Repeat", [["", "Only if needed"], ...[3, 5, 10, 30].map((seconds) => /** @type {[string, string]} */ ([String(seconds), `Until it lasts ${seconds} seconds`]))]),
    loudness: menuField("Loudness", [["", "The usual"], ["-14", "Loud (−14 LUFS)"], ["-16", "Even (−16 LUFS)"], ["-23", "Quiet (−23 LUFS)"]]),
    share: checkField("Ready to share", "At least 3 seconds, at least 24 frames a second, and an even loudness", share),
    no_tags: checkField("Leave out names and dates", "Those inside each file. The names of files stay."),
    salvage: checkField("Save what is left of damaged notes", "Each loss is listed afterwards", true),
  };
  /** @type {[string, string][]} */
  const places = backend.can.saveToFolder ? [["folder", "A folder that you choose"], ["", "A zip file"]] : [["", "A zip file"]];
  const into = menuField("Into", places);
  const folderHint = el("small", {}, "A browser refuses some folders, such as Downloads itself. Make a new folder there instead.");
  const chosenFormat = () => formats[Number(format.value())];
  /** @param {string} name */
  const applies = (name) => chosenFormat().choices.some((choice) => choice === name) && (name !== "order" || canOrder);
  const showFields = () => {
    for (const [name, { row }] of Object.entries(fields)) row.hidden = !applies(name);
    into.row.hidden = formats === ONE_NOTE_FORMATS || Boolean(chosenFormat().options.join);
    folderHint.hidden = into.row.hidden || !into.value();
  };
  for (const { control } of [format, into]) control.addEventListener("change", showFields);
  showFields();

  return {
    element: el("div", { class: "fields" }, scopes.length > 1 && scope.row, format.row, into.row, folderHint, ...Object.values(fields).map(({ row }) => row)),
    /** @returns {{paths: string[], options: SaveOptions, toFolder: boolean, keepsOrder: boolean}} */
    read() {
      const values = Object.entries(fields).filter(([name]) => applies(name)).map(([name, { value }]) => [name, value()]);
      const { order, ...chosen } = Object.fromEntries(values);
      const [paths, options] = [scopes[Number(scope.value())].paths(), { ...chosenFormat().options, ...chosen }];
      return { paths, options, toFolder: Boolean(into.value()), keepsOrder: Boolean(order) };
    },
  };
}
