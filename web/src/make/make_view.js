// Makes a note from pictures, a GIF or a video.

import { pickFiles } from "../open/dropped_files.js";
import { startDownload } from "../start_download.js";
import { counted, messageOf } from "../text.js";
import { button, el, fill, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { wrappingName } from "../ui/names.js";
import { notice, notify, showToast } from "../ui/notices.js";
import { makeForm } from "./make_form.js";
import { picturesAmong, roleOf } from "./materials.js";
import { Preview } from "./preview.js";
import { Workshop } from "./workshop.js";

/** @import { Maker } from "../backend/interface.js" */
/** @import { MadeNote } from "./made_note.js" */

const UNSIGNED = "Only a console can sign a note, and it refuses one that is not signed. This note will play on computers: in parapara, and in other Flipnote players.";

/** @param {MadeNote} note */
function summary({ frames, fps, meter }) {
  const length = el("p", { class: "summary" }, `${counted(frames, "frame")} at ${fps} a second, ${(frames / fps).toFixed(1)} s`);
  if (meter === null) return [length];
  const gauge = el("meter", { value: meter, high: 0.999, optimum: 0, "aria-label": "Memory meter" });
  return [length, el("label", { class: meter > 1 ? "memory bad" : "memory" }, "Memory", gauge, `${Math.ceil(100 * meter)}%`)];
}

/** @param {Maker} maker */
export function makeView(maker) {
  const [preview, title, status, notices, musicChoice] = [new Preview(), el("h1", { tabindex: -1 }), el("div", { class: "status", role: "status" }), el("div", { class: "notices" }), el("div", { class: "row" })];
  const form = makeForm(musicChoice, () => workshop.update());
  /** The note as the form has it, if that is made and fits. @type {MadeNote | undefined} */
  let ready;
  const save = textButton("Save the note", () => ready && startDownload(new Blob([ready.file]), `${workshop.files[0].name.replace(/\.[^.]*$/, "")}.${form.params().to}`), "save");
  save.classList.add("primary");
  /** @param {MadeNote} [note] */
  const setReady = (note) => (save.disabled = !(ready = note));

  const workshop = new Workshop(maker, {
    params: form.params,
    time: () => preview.time,
    onBusy(doing, share) {
      setReady();
      fill(status, el("p", {}, doing), el("progress", { value: share, "aria-label": "Progress" }));
    },
    onGlimpse(glimpse, start) {
      preview.element.hidden = false;
      preview.show(glimpse, start);
    },
    onNote(note) {
      const isOver = note.over_limits.length > 0;
      setReady(isOver ? undefined : note);
      preview.element.hidden = false;
      preview.show(note);
      fill(status, ...summary(note));
      const over = isOver && notice("bad", "It is too much for a console. Turn on “Auto-fit”, or choose a shorter duration.", note.over_limits.map((limit) => limit.split(/ \(|;/)[0]));
      fill(notices, over, note.warnings.length > 0 && notice("odd", "What was guessed or changed", note.warnings));
    },
    onError(error) {
      setReady();
      fill(status);
      fill(notices, notice("bad", "The note cannot be made", [messageOf(error)]));
    },
  });

  /** @param {File | null} file */
  async function setMusic(file) {
    try {
      await workshop.setMusic(file);
    } catch (error) {
      return notify("The music was not added", [messageOf(error)]);
    }
    form.setHasMusic(Boolean(file));
    const choose = textButton(file ? "Other music…" : "Add music…", () => pickFiles(false, ({ files }) => files.length && setMusic(files[0].file)), "music");
    fill(musicChoice, choose, file && el("span", {}, wrappingName(file.name)), file && button("Remove the music", icon("close"), () => setMusic(null)));
    // The box for repeating has come or gone.
    workshop.update();
  }

  /** New pictures replace the old ones, and a sound or another note becomes the music. @param {File[]} files */
  function take(files) {
    const [pictures, music] = [picturesAmong(files), files.find((file) => ["sound", "note"].includes(roleOf(file) ?? ""))];
    const unused = files.filter((file) => file !== music && !pictures.includes(file)).map(({ name }) => name);
    if (unused.length) notify(`${counted(unused.length, "file")} cannot go into the note`, unused, "odd");
    else showToast();
    if (music) setMusic(music);
    if (!pictures.length) return;
    fill(title, pictures.length > 1 ? counted(pictures.length, "file") : wrappingName(pictures[0].name));
    if (workshop.files.length) form.clearPart();
    fill(notices);
    [start.hidden, bench.hidden, preview.element.hidden, preview.time] = [true, false, true, 0];
    preview.setPlaying(true);
    workshop.setFiles(pictures);
  }

  /** @param {string} label */
  const chooser = (label) => textButton(label, () => pickFiles(false, ({ files }) => take(files.map(({ file }) => file))), "picture");
  const start = el(
    "div",
    { class: "welcome" },
    el("header", {}, el("h1", {}, "Make a Flipnote"), el("p", {}, UNSIGNED)),
    el("section", { class: "drop-target" }, icon("pencil"), el("h2", {}, "Drop pictures, a GIF or a video here"), chooser("Choose pictures or a video"), el("small", {}, "Pictures follow the order of their names. Drop a song too for music.")),
  );
  const saving = el("div", { class: "saving" }, save, notice("odd", "A console refuses this note", [UNSIGNED]));
  const heading = el("header", { class: "row" }, title, chooser("Other pictures…"));
  const bench = el("div", { class: "make-page", hidden: true }, el("div", {}, heading, preview.element, status, notices, saving), el("aside", {}, form.element));
  setMusic(null);

  const element = el("div");
  return {
    element,
    screenOf: () => "make",
    update() {
      if (element.hasChildNodes()) return;
      fill(element, start, bench);
      preview.setPlaying(true);
    },
    leave() {
      fill(element);
      preview.setPlaying(false);
    },
    take,
  };
}
