// The dialogs that save many files at once, and that fit one note for sharing.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { isDropped, isInside, messageOf } from "../text.js";
import { el, fill, loadingState, textButton } from "../ui/dom.js";
import { notice, notify } from "../ui/notices.js";
import { openSheet } from "../ui/sheet.js";
import { saveFile } from "./save_buttons.js";
import { EVERYTHING, NOTE_FORMATS, ONE_NOTE_FORMATS, PICTURE_FORMATS, saveForm, SOUND_FORMATS, STORED_FILES, TEXT_FORMATS } from "./save_form.js";
import { progressView, reportView } from "./save_report.js";

/** @import { Info } from "../backend/data.js" */
/** @import { ConvertOptions, SaveJob } from "../backend/interface.js" */
/** @import { Scope } from "./save_form.js" */

/** @typedef {ReturnType<typeof saveForm>} Form */

class SaveDialog {
  #body = el("div", { class: "scrolls" }, loadingState());
  #footer = el("footer");

  /** @param {string} title */
  constructor(title) {
    this.sheet = openSheet(title, "save-dialog", this.#body, this.#footer);
  }

  /** Shows the form until `save` succeeds. Cancelling or a failure comes back to it. @param {Form} form @param {(signal: AbortSignal) => Promise<void>} save */
  ask(form, save) {
    /** @param {HTMLElement} [outcome] */
    const showForm = (outcome) => {
      fill(this.#body, outcome, form.element);
      this.#setButton("Save", run).classList.add("primary");
    };
    const run = async () => {
      const cancel = new AbortController();
      const signal = AbortSignal.any([cancel.signal, this.sheet.signal]);
      fill(this.#body, loadingState("Saving…"));
      this.#setButton("Cancel", () => cancel.abort());
      addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
      // A stray key must not throw away a long job.
      this.sheet.element.addEventListener("keydown", (event) => event.key === "Escape" && event.preventDefault(), { signal });
      try {
        await save(signal);
      } catch (error) {
        // Closing the browser's dialog for a folder gives such an error too.
        const isCancelled = signal.aborted || (error instanceof DOMException && error.name === "AbortError");
        if (this.sheet.signal.aborted) notify("Saving was cancelled", [], "odd");
        showForm(isCancelled ? el("p", { role: "status" }, "Saving was cancelled.") : notice("bad", "Saving failed", [messageOf(error)]));
      }
      cancel.abort();
    };
    showForm();
  }

  /** @param {SaveJob} job @param {AbortSignal} signal */
  async saveMany(job, signal) {
    const progress = progressView();
    fill(this.#body, progress.element);
    fill(this.#body, reportView(await backend.saveMany(job, { signal, onProgress: progress.update })));
    this.#setButton("Done", this.sheet.close);
  }

  /** @param {unknown} error */
  fail(error) {
    fill(this.#body, notice("bad", "Its files cannot be listed", [messageOf(error)]));
  }

  /** @param {string} label @param {() => void} action */
  #setButton(label, action) {
    const only = textButton(label, action);
    fill(this.#footer, only);
    only.focus();
    return only;
  }
}

/** @param {string[]} paths */
function oldestFirst(paths) {
  const dates = new Map(collection.notes.map((note) => [note.path, note.error === undefined ? note.modified : "9"]));
  return paths.toSorted((a, b) => (dates.get(a) ?? "").localeCompare(dates.get(b) ?? ""));
}

/** @param {Scope[]} scopes Their paths are in the order of the grid. */
export function saveNotes(scopes) {
  const [dialog, form] = [new SaveDialog("Save notes"), saveForm(scopes, NOTE_FORMATS, { canOrder: true })];
  dialog.ask(form, (signal) => {
    const { paths, options, toFolder, keepsOrder } = form.read();
    return dialog.saveMany({ paths: keepsOrder ? paths : oldestFirst(paths), name: stemOf(collection.name), options, toFolder }, signal);
  });
}

/** Offers what a folder or a container holds. @param {Info} info */
export async function saveFolder({ path, name, kind }) {
  const dialog = new SaveDialog(`Save all of ${name}`);
  const contents = await backend.contents(path, dialog.sheet.signal).catch((error) => dialog.fail(error));
  if (!contents) return;
  const { pictures, sounds, texts, is_complete } = contents;
  // The viewed folder does not hold what was dropped, though its path is empty.
  const notes = collection.notes.map((note) => note.path).filter((note) => isInside(note, path) && isDropped(note) === isDropped(path));
  const kinds = [notes.length > 0 && NOTE_FORMATS, (pictures > 0 || !is_complete) && PICTURE_FORMATS, (sounds > 0 || !is_complete) && SOUND_FORMATS, (texts > 0 || !is_complete) && TEXT_FORMATS];
  const present = kinds.filter((formats) => formats !== false);
  const hasMore = present.length > 1 || contents.notes > notes.length;
  const form = saveForm([{ label: name, paths: () => [path] }], [...present.flat(), ...(hasMore ? [EVERYTHING] : []), STORED_FILES]);
  dialog.ask(form, (signal) => {
    const { paths, options, toFolder } = form.read();
    return dialog.saveMany({ paths: options.join ? oldestFirst(notes) : paths, name: kind === "folder" ? name : stemOf(name), options, toFolder }, signal);
  });
}

/** @param {string} path @param {ConvertOptions} shown The layers that the player shows, and whether it shows what is left. */
export function shareNote(path, shown) {
  const [dialog, form] = [new SaveDialog("Save for sharing"), saveForm([{ label: path, paths: () => [path] }], ONE_NOTE_FORMATS, { share: true })];
  dialog.ask(form, async (signal) => {
    const { to = "mp4", ...options } = form.read().options;
    await saveFile({ path, to, options: { ...options, ...shown } }, signal);
    dialog.sheet.close();
  });
}

/** @param {string} name */
function stemOf(name) {
  return name.replace(/(?<=.)(\.tar)?\.\w{1,4}$/, "") || "Flipnotes";
}
