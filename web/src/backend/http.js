// The backend of `parapara view`: every answer comes from the server, whose routes are in docs/viewer.md.

import { queryString } from "../query_string.js";
import { messageOf } from "../text.js";

/** @import { Params } from "../query_string.js" */
/** @import { Backend, Conversion, RawFile } from "./interface.js" */

/** The server keeps each dropped file at `.dropped/NUMBER/NAME`. */
const DROPPED_FILE = /^\.dropped\/[^/]*(\/[^/]*)?/;

/** @param {string} route @param {Params} params */
function apiUrl(route, params) {
  return `api/${route}?${queryString(params)}`;
}

/** @param {Conversion | RawFile} file @param {Params} [extra] */
function fileUrl(file, extra) {
  if ("to" in file) return apiUrl("convert", { p: file.path, to: file.to, ...file.options, ...extra });
  return apiUrl("raw", { p: file.path, unpacked: file.decompressed ? 1 : null, ...extra });
}

/** Like `fetch`, but an error status rejects with the server's message. @param {string} url @param {RequestInit} [options] */
async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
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

/** @type {Backend} */
export const httpBackend = {
  can: { browseFiles: true, openFiles: true, hideLayers: true },

  collection: () => requestJson("notes"),
  info: (path) => requestJson("info", { p: path }),
  list: async (path) => (await requestJson("list", { p: path })).entries,
  companions: (path) => requestJson("companions", { p: path }),
  rootOf: (path) => DROPPED_FILE.exec(path)?.[0] ?? "",

  // The element streams the result from the server, so there is nothing to free. The server ignores `at`.
  mediaUrl: async (conversion, { unique }) => fileUrl(conversion, { at: unique ? Date.now() : null }),
  explainFailure: (conversion) => request(fileUrl(conversion)).then(() => null, messageOf),
  download: (file) => ({ url: fileUrl(file, { download: 1 }) }),

  prefetch(conversion) {
    // The server caches the result. If the conversion fails, the real request will report it.
    request(fileUrl(conversion), { method: "HEAD" }).catch(() => {});
  },

  async readBytes(file, offset, length) {
    const response = await request(fileUrl(file, { offset, length }));
    return new Uint8Array(await response.arrayBuffer());
  },

  async openFile(file) {
    // A dropped folder looks like a file until it is read, and uploading it would fail as if the server had stopped.
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error("it cannot be read. To open a folder, give it to “parapara view”.");
    });
    return (await requestJson("drop", { name: file.name }, { method: "POST", body: file })).path;
  },
};
