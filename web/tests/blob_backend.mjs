// Runs in the browser in place of src/backend/index.js. It uses the parts of the interface that neither real backend does:
// results arrive late, as `blob:` URLs that must be freed, and a saved file is made on demand.

import { httpBackend } from "../src/backend/http.js";

/** @import { Backend } from "../src/backend/interface.js" */

const DELAY_MS = 100;

/** The URLs that have not been freed. @type {Set<string>} */
const liveUrls = new Set();
Object.assign(window, { liveUrls });

/** @param {string} url */
async function fetchSlowly(url) {
  await new Promise((resume) => setTimeout(resume, DELAY_MS));
  const response = await fetch(url);
  if (!response.ok) throw new Error((await response.json()).error);
  return response.blob();
}

/** @type {Backend} */
export const backend = {
  ...httpBackend,

  async mediaUrl(conversion, { signal }) {
    const blob = await fetchSlowly(await httpBackend.mediaUrl(conversion, { signal }));
    signal.throwIfAborted();
    const url = URL.createObjectURL(blob);
    liveUrls.add(url);
    signal.addEventListener("abort", () => {
      URL.revokeObjectURL(url);
      liveUrls.delete(url);
    });
    return url;
  },

  async download(file) {
    const { content, warnings } = await httpBackend.download(file);
    return { content: await fetchSlowly(String(content)), fileName: "made on demand.bin", warnings };
  },
};
