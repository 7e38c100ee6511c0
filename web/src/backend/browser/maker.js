// Makes notes with workers of their own, so that their files are no part of what is viewed.

import { bytesOf } from "../../engine/collector.js";
import { Pool } from "./pool.js";
import { request } from "./requests.js";

/** @import { Maker } from "../interface.js" */

/** @type {Pool | undefined} */
let pool;
let added = 0;
/** The paths that are in use. @type {Set<string>} */
const kept = new Set();

function newPool() {
  const own = new Pool();
  own.setUp({ kind: "files", name: "New note", paths: ["empty"], files: [new Blob()] });
  return own;
}

/** @type {Maker} */
export const maker = {
  async add(file) {
    // The replacement character starts an escape in the page's paths.
    const path = `${added++}/${file.name.replaceAll("\uFFFD", "_")}`;
    (pool ??= newPool()).setUp({ kind: "files", paths: [path], files: [file] });
    const name = `.dropped/${path}`;
    kept.add(name);
    return name;
  },

  // A worker never lets go of a file, so they are freed together, once none is in use.
  forget(paths) {
    for (const path of paths) kept.delete(path);
    if (kept.size || !paths.length) return;
    pool?.close();
    pool = undefined;
  },

  make: async (paths, params, signal) => bytesOf((await request((pool ??= newPool()), "/api/make", params, { body: paths, signal })).content),
};
