// The backend of `parapara view`: every answer comes from the server, whose routes are in docs/page.md.

import { queryString } from "../query_string.js";
import { startDownload } from "../start_download.js";
import { messageOf, pathsTo } from "../text.js";

/** @import { Params } from "../query_string.js" */
/** @import { Added, Backend, Conversion, JobUse, NewFile, RawFile } from "./interface.js" */

const PROGRESS_INTERVAL_MS = 100;
/** A browser opens six connections, and the page's pictures need some of them. */
const UPLOADS_AT_ONCE = 4;

/** @param {string} route @param {Params} params */
function apiUrl(route, params) {
  return `api/${route}?${queryString(params)}`;
}

/** @param {Conversion} conversion */
function paramsOf({ path, to, options }) {
  return { p: path, to, ...options };
}

/** @param {Conversion | RawFile} file @param {Params} [extra] */
function fileUrl(file, extra) {
  if ("to" in file) return apiUrl("convert", { ...paramsOf(file), ...extra });
  return apiUrl("raw", { p: file.path, unpacked: file.decompressed ? 1 : null, ...extra });
}

/** Like `fetch`, but an error status rejects with the server's message. @param {string} url @param {RequestInit} [options] */
async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
    options?.signal?.throwIfAborted();
    throw new Error("parapara does not answer. Is “parapara view” still running?");
  });
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({}));
  throw new Error(failure.error ?? `The server answered with status ${response.status}.`);
}

/** @param {string} route @param {Params} [params] @param {RequestInit} [options] */
async function requestJson(route, params = {}, options = {}) {
  return (await request(apiUrl(route, params), options)).json();
}

/** @param {string} route @param {NewFile} added @param {number} [drop] @param {AbortSignal} [signal] @returns {Promise<{path: string, drop: number}>} */
async function upload(route, { file, folder }, drop, signal) {
  // Sending a file that cannot be read would fail as if the server had stopped.
  await file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Error("the browser cannot read it");
  });
  return requestJson(route, { name: file.name, folder, drop }, { method: "POST", body: file, signal });
}

/** Asks for a job's progress until it ends. @param {string} route @param {Params} params @param {string[]} paths @param {JobUse} use */
async function runJob(route, params, paths, { signal, onProgress }) {
  const outcome = requestJson(route, params, { method: "POST", body: JSON.stringify(paths), signal });
  const ended = outcome.then(() => true, () => true);
  while (!(await Promise.race([ended, new Promise((resume) => setTimeout(resume, PROGRESS_INTERVAL_MS))]))) {
    // This fails just before the job has started and just after it has ended.
    const progress = await requestJson("save/progress", { job: params.job }, { signal }).catch(() => null);
    if (progress) onProgress(progress);
  }
  return outcome;
}

/** When the pairings last changed. It goes into the addresses of pictures, since a page reuses what an address once gave. @type {number | undefined} */
let pairedAt;

/** @param {string} route @param {Params} params @param {string} [body] */
async function changePairings(route, params, body) {
  const kept = await requestJson(route, params, { method: "POST", body });
  pairedAt = Date.now();
  return kept;
}

/** @type {Backend} */
export const httpBackend = {
  can: { browseFiles: true, openFiles: true, convert: true, saveToFolder: false },

  root: () => httpBackend.info("", { outline: true }),
  collection: () => requestJson("notes"),
  info: (path, { outline, signal } = {}) => requestJson("info", { p: path, outline: outline ? 1 : null }, { signal }),
  findDamage: async (paths) => (await requestJson("damage", {}, { method: "POST", body: JSON.stringify(paths) })).damaged,
  list: async (path) => (await requestJson("list", { p: path })).entries,
  find: (query) => requestJson("find", { q: query }),
  contents: (path, signal) => requestJson("contents", { p: path }, { signal }),
  companions: (path, chosen) => requestJson("companions", { p: path, ...chosen }),
  candidates: (path, role, chosen, signal) => requestJson("candidates", { p: path, role, ...chosen }, { signal }),
  patchBases: async (path, signal) => (await requestJson("patch/bases", { p: path }, { signal })).entries,
  pairing: (path, chosen) => requestJson("pairing", { p: path, ...chosen }),
  keepPairing: (path, chosen) => changePairings("pairing", { p: path, ...(chosen ?? { forget: 1 }) }),
  loadPairings: (text) => changePairings("pairings", {}, text),
  pairings: async (signal) => (await request(apiUrl("pairings", {}), { signal })).blob(),

  // The element streams the result from the server, so there is nothing to free. The server ignores `at`.
  mediaUrl: async (file, { unique }) => fileUrl(file, { at: unique ? Date.now() : pairedAt }),
  warnings: async (conversion, signal) => (await requestJson("outcome", paramsOf(conversion), { signal })).warnings,
  offers: () => true,

  async download(file, signal) {
    if ("patch" in file) {
      const params = { p: file.path, patch: file.patch };
      return { content: apiUrl("patched", params), fileName: "", warnings: (await requestJson("patch/outcome", params, { signal })).warnings };
    }
    // A browser would save the server's error as if it were the file, so the file is tried first.
    const warnings = "to" in file ? await this.warnings(file, signal) : [];
    if (!("to" in file)) await (await request(fileUrl(file), { signal })).body?.cancel();
    return { content: fileUrl(file, { download: 1 }), fileName: "", warnings };
  },

  saveMany({ paths, name, options }, { signal, onProgress }) {
    const job = crypto.randomUUID();
    let isDownloading = false;
    return runJob("save", { job, name, ...options }, paths, {
      signal,
      onProgress(progress) {
        onProgress(progress);
        if (!progress.written || isDownloading) return;
        isDownloading = true;
        startDownload(apiUrl("save/download", { job }), "");
      },
    });
  },

  findDeleted: (path, name, use) => runJob("recover", { job: crypto.randomUUID(), name }, [path], use),

  readText: async (file, signal) => (await request(fileUrl(file), { signal })).text(),

  async readBytes(file, offset, length) {
    const response = await request(fileUrl(file, { offset, length }));
    return new Uint8Array(await response.arrayBuffer());
  },

  maker: {
    add: async (file, signal) => (await upload("make/drop", { file, folder: "" }, undefined, signal)).path,
    // What cannot be deleted now goes when the server ends.
    forget: (paths) => void (paths.length && requestJson("make/forget", {}, { method: "POST", body: JSON.stringify(paths) }).catch(() => {})),
    make: async (paths, params, signal) => new Uint8Array(await (await request(apiUrl("make", params), { method: "POST", body: JSON.stringify(paths), signal })).arrayBuffer()),
  },

  async addFiles(files, { signal, onProgress }) {
    /** @type {Added} */
    const added = { root: null, count: 0, failures: [] };
    // The smallest go first, so that a card's videos cannot use up the room that its notes need.
    const waiting = files.toSorted((a, b) => b.file.size - a.file.size);
    /** @type {number | undefined} */
    let drop;
    /** @param {NewFile} next */
    const send = async (next) => {
      try {
        const sent = await upload("drop", next, drop, signal);
        drop = sent.drop;
        added.root = pathsTo(sent.path)[1];
        added.count++;
      } catch (error) {
        if (!signal.aborted) added.failures.push({ path: [next.folder, next.file.name].filter(Boolean).join("/"), message: messageOf(error) });
      }
      onProgress(added.count + added.failures.length);
    };
    /** @param {() => boolean} goOn */
    const sendWhile = async (goOn) => {
      for (let next; goOn() && !signal.aborted && (next = waiting.pop()); ) await send(next);
    };
    // The first answer gives the number that the others need.
    await sendWhile(() => drop === undefined);
    await Promise.all(Array.from({ length: UPLOADS_AT_ONCE }, () => sendWhile(() => true)));
    return added;
  },
};
