// Links that save a file, as it is or converted.

import { apiUrl, convertUrl } from "../backend/http.js";
import { baseName } from "../text.js";
import { panel } from "./details.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Entry, Info, Note } from "../backend/types.js" */
/** @import { Params } from "../query_string.js" */
/** @import { Child } from "./dom.js" */

/** @param {string} label @param {() => string} url Asked at each use, because it may follow a player. */
function saveLink(label, url) {
  const link = el("a", { class: "button", download: true, href: url(), "aria-label": `Save ${label}` }, icon("save"), label);
  for (const type of ["click", "contextmenu"]) link.addEventListener(type, () => (link.href = url()));
  return link;
}

/** A browser saves nothing from a page on disk, so there the file opens beside it. @param {string} path @param {string} to @param {string} url */
function galleryLink(path, to, url) {
  const link = saveLink(to.toUpperCase(), () => url);
  link.download = `${baseName(path).replace(/\.[^.]*$/, "")}.${to}`;
  if (location.protocol === "file:") link.target = "_blank";
  return link;
}

/** @param {string} path @param {string[]} formats @param {Params} [options] */
export function convertedLinks(path, formats, options) {
  return formats.map((to) => saveLink(to.toUpperCase(), () => convertUrl(path, to, { ...options, download: 1 })));
}

/** @param {Entry} entry */
export function rawLinks({ path: p, compression, kind }) {
  if (kind === "folder") return [];
  return [
    saveLink("Original", () => apiUrl("raw", { p, download: 1 })),
    compression && saveLink("Decompressed", () => apiUrl("raw", { p, unpacked: 1, download: 1 })),
  ];
}

/** @param {Child[]} links */
export function savePanel(links) {
  return links.length > 0 && panel("Save", el("div", { class: "row" }, ...links));
}

/** @param {Info} info @param {() => {frame: number, hide: string | null}} shown @param {Note["media"]} media */
export function noteSaving(info, shown, media) {
  if (media) return savePanel(Object.entries(media).map(([to, url]) => galleryLink(info.path, to, url)));
  const pictures = ["mp4", "gif", "png"].map((to) =>
    saveLink(to.toUpperCase(), () => {
      const { frame, hide } = shown();
      return convertUrl(info.path, to, { hide, frame: to === "png" ? frame : null, download: 1 });
    }),
  );
  const sound = convertedLinks(info.path, info.fields?.tracks?.length ? ["wav"] : []);
  return savePanel([...pictures, ...sound, ...rawLinks(info)]);
}
