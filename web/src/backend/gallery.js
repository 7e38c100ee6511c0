// The backend of `parapara gallery`: a static site, which has only what was converted when it was written.

import { frameAsPng } from "./stored_frames.js";

/** @import { Gallery, Info, StoredFrames } from "./data.js" */
/** @import { Backend, Conversion, RawFile } from "./interface.js" */

/** @returns {Promise<never>} */
async function unavailable() {
  throw new Error("This is not part of the gallery.");
}

/** Runs a script of the site. Unlike `fetch`, that works on a page opened from disk. @param {string} src @returns {Promise<HTMLScriptElement>} */
function runScript(src) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src });
    script.addEventListener("load", () => resolve(script));
    script.addEventListener("error", () => reject(new Error(`The gallery's file ${src.split("?")[0]} is missing.`)));
    for (const type of ["load", "error"]) script.addEventListener(type, () => script.remove());
    document.head.append(script);
  });
}

/**
 * A URL in which a browser can seek. On a host that ignores `Range`, every seek would go back to the start, so there the
 * video is loaded whole.
 * @param {string} url
 * @param {AbortSignal} signal
 */
async function seekable(url, signal) {
  if (location.protocol === "file:") return url;
  const response = await fetch(url, { headers: { Range: "bytes=0-1" }, signal });
  if (response.status !== 200) return url;
  const whole = URL.createObjectURL(await response.blob());
  signal.addEventListener("abort", () => URL.revokeObjectURL(whole));
  return whole;
}

/** @returns {Backend} */
export function galleryBackend() {
  /** @type {Map<string, {info: Info, media: Partial<Record<string, string>>}>} */
  const notes = new Map();
  /** A note has one file in each format, whatever the options ask for. @param {Conversion | RawFile} file */
  const storedUrl = (file) => ("to" in file ? notes.get(file.path)?.media[file.to] : undefined);

  return {
    can: { browseFiles: false, openFiles: false, convert: false, saveToFolder: false },

    root: async () => null,
    async collection() {
      // A host may let browsers keep a file for days, and a returning visitor must still get today's list.
      await runScript(`notes.js?${Date.now()}`);
      const gallery = /** @type {Gallery} */ (window.GALLERY);
      for (const note of gallery.notes) if (note.error === undefined) notes.set(note.path, note);
      return gallery;
    },

    info: async (path) => notes.get(path)?.info ?? unavailable(),
    findDamage: async (paths) => paths.map((path) => ({ path, damage: notes.get(path)?.info.damage ?? "" })).filter(({ damage }) => damage),

    async mediaUrl(file, { signal }) {
      const url = storedUrl(file) ?? (await unavailable());
      return url.endsWith(".mp4") ? seekable(url, signal) : url;
    },

    warnings: async () => [],
    offers: (file) => storedUrl(file) !== undefined,

    async download(file) {
      const url = storedUrl(file);
      const note = notes.get(file.path);
      if (!url || !note || !("to" in file)) return unavailable();
      const stem = note.info.name.replace(/\.[^.]*$/, "");
      const frame = file.options?.frame;
      if (typeof frame === "number" && note.media.frames) {
        const frames = /** @type {StoredFrames} */ (Reflect.get(await runScript(note.media.frames), "frames"));
        return { content: await frameAsPng(frames, frame), fileName: `${stem}.${frame}.png`, warnings: [] };
      }
      if (location.protocol !== "file:" && !(await fetch(url, { method: "HEAD" })).ok) throw new Error(`The gallery's file ${url} is missing.`);
      return { content: url, fileName: `${stem}.${file.to}`, warnings: [] };
    },

    saveMany: unavailable,
    list: unavailable,
    find: unavailable,
    contents: unavailable,
    companions: unavailable,
    candidates: unavailable,
    patchBases: unavailable,
    pairing: unavailable,
    keepPairing: unavailable,
    loadPairings: unavailable,
    pairings: unavailable,
    readText: unavailable,
    readBytes: unavailable,
    addFiles: unavailable,
    findDeleted: unavailable,
  };
}
