// Asking the server. A gallery has none, and never comes here.

import { queryString } from "../query_string.js";
import { messageOf } from "../text.js";

/** @import { Params } from "../query_string.js" */
/** @import { Collection, Companions, Entry, Info } from "./types.js" */

/** @param {string} route @param {Params} params */
export function apiUrl(route, params) {
  return `api/${route}?${queryString(params)}`;
}

/** @param {string} path @param {string} to @param {Params} [options] */
export function convertUrl(path, to, options) {
  return apiUrl("convert", { p: path, to, ...options });
}

/** Fails with the server's own words. @param {string} url @param {RequestInit} [options] */
export async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("parapara does not answer. Is “parapara view” still running?");
  });
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({}));
  throw new Error(failure.error ?? `The server answered with status ${response.status}.`);
}

/** @param {string} route @param {Params} [params] @param {RequestInit} [options] */
async function ask(route, params = {}, options = {}) {
  return (await request(apiUrl(route, params), options)).json();
}

export const api = {
  /** @type {() => Promise<Collection>} */
  notes: () => ask("notes"),
  /** @type {(p: string) => Promise<Entry[]>} */
  list: async (p) => (await ask("list", { p })).entries,
  /** @type {(p: string) => Promise<Info>} */
  info: (p) => ask("info", { p }),
  /** @type {(p: string) => Promise<Companions>} */
  companions: (p) => ask("companions", { p }),
  /** @type {(file: File) => Promise<{path: string}>} */
  drop: (file) => ask("drop", { name: file.name }, { method: "POST", body: file }),
};

/**
 * Says why a picture, video or sound did not load. The element is not told, so the server is asked again.
 * @param {HTMLImageElement | HTMLMediaElement} media
 * @param {(reason: string) => void} report
 */
export function onMediaError(media, report) {
  media.addEventListener("error", async () => {
    const url = media.getAttribute("src");
    if (!url) return;
    const unplayable = "The file is missing, or this browser cannot show it.";
    const reason = window.GALLERY ? unplayable : await request(url).then(() => unplayable, messageOf);
    if (media.getAttribute("src") === url) report(reason);
  });
}
