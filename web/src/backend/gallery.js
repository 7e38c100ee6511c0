// The backend of `parapara gallery`: a static site, which has only what was converted when it was written.

import { baseName } from "../text.js";

/** @import { Gallery } from "./data.js" */
/** @import { Backend, Conversion } from "./interface.js" */

/** @returns {Promise<never>} */
async function unavailable() {
  throw new Error("This is not part of the gallery.");
}

/** @param {Gallery} gallery What notes.js holds. @returns {Backend} */
export function galleryBackend(gallery) {
  const notes = new Map(gallery.notes.filter((note) => note.error === undefined).map((note) => [note.path, note]));
  /** A note has one file in each format, whatever the options ask for. @param {Conversion} conversion */
  const storedUrl = ({ path, to }) => notes.get(path)?.media[to];

  return {
    can: { browseFiles: false, openFiles: false, hideLayers: false },

    collection: async () => gallery,
    info: async (path) => notes.get(path)?.info ?? unavailable(),

    mediaUrl: async (conversion) => storedUrl(conversion) ?? unavailable(),
    explainFailure: async () => null,
    prefetch() {},

    download(file) {
      if (!("to" in file)) return null;
      const url = storedUrl(file);
      const fileName = `${baseName(file.path).replace(/\.[^.]*$/, "")}.${file.to}`;
      // On a page opened from disk, a browser shows the file instead of saving it. A new tab keeps the gallery open.
      return url ? { url, fileName, newTab: location.protocol === "file:" } : null;
    },

    list: unavailable,
    companions: unavailable,
    readBytes: unavailable,
    openFile: unavailable,
    rootOf: () => "",
  };
}
