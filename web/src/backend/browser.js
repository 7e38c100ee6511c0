// The backend of parapara.html: the engine runs in the browser's workers, on files that the user drops.
// `scripts/build-web` links this module in the place of index.js.

import { bytesOf, jsonOf } from "../engine/collector.js";
import { queryString } from "../query_string.js";
import { messageOf } from "../text.js";
import { embedded } from "./browser/embedded.js";
import { Crashed } from "./browser/engine_worker.js";
import { keptDrops } from "./browser/kept_drops.js";
import { maker } from "./browser/maker.js";
import { canPickFolder, claimName } from "./browser/outputs.js";
import { Pool } from "./browser/pool.js";
import { MANY_FILES, request, requestJson } from "./browser/requests.js";
import { Results } from "./browser/results.js";
import { saveMany } from "./browser/saving.js";

/** @import { Change, News } from "../engine/messages.js" */
/** @import { Backend, Conversion, NewFile, RawFile } from "./interface.js" */

const LOOSE_FILES_NAME = "Your files";

/** What is open. The first drop is viewed, as the path that is given to `parapara view` is, and later ones are added to it. */
class Session {
  pool = new Pool();
  results = new Results();
  /** @type {NewFile[][]} */
  drops = [];
  isDemo = false;
  /** The requests that have changed the pairings, in order. @type {Change[]} */
  changes = [];

  /** Has every worker make a change that one has made. @param {Change} change */
  change(change) {
    this.changes.push(change);
    this.pool.setUp(change);
    this.results = new Results();
  }

  /** Gives the folder that the files are in. @param {NewFile[]} added */
  add(added) {
    const taken = new Set();
    const paths = added.map(({ file, folder }) => claimName(folder ? `${folder}/${file.name}` : file.name, taken));
    const [files, number] = [added.map(({ file }) => file), this.drops.push(added) - 2];
    if (number >= 0) {
      this.pool.setUp({ kind: "files", paths: paths.map((path) => `${number}/${path}`), files });
      return `.dropped/${number}`;
    }
    const [top] = paths[0].split("/");
    const isOneThing = paths.every((path) => path === top || path.startsWith(`${top}/`));
    const inner = isOneThing ? paths.map((path) => path.slice(top.length + 1)) : paths;
    this.pool.setUp({ kind: "files", name: isOneThing ? top : LOOSE_FILES_NAME, paths: inner, files });
    return "";
  }
}

let session = new Session();
const restored = keptDrops.restore().then((kept) => {
  if (!kept || session.drops.length) return;
  for (const drop of kept.drops) session.add(drop);
  for (const change of kept.changes) session.change(change);
  session.isDemo = kept.isDemo;
});

function closeFiles() {
  if (!session.drops.length) return;
  session.pool.close();
  session = new Session();
  keptDrops.keep(session);
}

/** @param {NewFile[]} files @param {boolean} [isDemo] */
function add(files, isDemo = false) {
  // The demo note is only for trying, and must not end up among the user's own.
  if (session.isDemo) closeFiles();
  const root = session.add(files);
  session.isDemo = isDemo;
  keptDrops.keep(session);
  return root;
}

async function isEmpty() {
  await Promise.all([restored, session.pool.ready]);
  return !session.drops.length;
}

/** @param {Conversion | RawFile} file @param {AbortSignal} [signal] */
function resultOf(file, signal) {
  const [route, params] = "to" in file ? ["/api/convert", { to: file.to, ...file.options }] : [file.patch ? "/api/patched" : "/api/raw", { unpacked: file.decompressed ? 1 : null, patch: file.patch }];
  const stated = Object.entries({ p: file.path, ...params }).filter(([, value]) => value !== null && value !== undefined);
  /** @param {AbortSignal} signal */
  const make = async (signal) => {
    const { content, content_type, file_name, warnings } = await request(session.pool, route, { ...Object.fromEntries(stated), download: 1 }, { signal });
    return { blob: new Blob([content], { type: content_type }), fileName: file_name ?? "", warnings };
  };
  return session.results.get(JSON.stringify([route, stated.sort()]), make, signal);
}

/** A note that stops the engine counts as damaged, and the others are checked without it. @type {Backend["findDamage"]} */
async function findDamage(paths) {
  try {
    return (await requestJson(session.pool, "/api/damage", {}, { body: paths, isIdle: true })).damaged;
  } catch (error) {
    if (!(error instanceof Crashed)) throw error;
    if (paths.length === 1) return [{ path: paths[0], damage: messageOf(error) }];
    const half = paths.length >> 1;
    return [...(await findDamage(paths.slice(0, half))), ...(await findDamage(paths.slice(half)))];
  }
}

/** @param {string} route @param {import("../query_string.js").Params} params @param {string} body */
async function changePairings(route, params, body) {
  const [own, target] = [session, `${route}?${queryString(params)}`];
  const { status, content } = await own.pool.run({ kind: "ask", target, body });
  const answer = await jsonOf(content);
  if (status >= 400) throw new Error(answer.error);
  own.change({ kind: "change", target, body });
  keptDrops.keep(session);
  return answer;
}

const OF_MANY_FILES = { retries: MANY_FILES };
const OF_THE_INDEX = { retries: MANY_FILES, topic: "index" };

/** @type {Backend} */
export const backend = {
  can: { browseFiles: true, openFiles: true, convert: true, saveToFolder: canPickFolder },

  root: async () => ((await isEmpty()) ? null : backend.info("", { outline: true })),
  collection: async () => ((await isEmpty()) ? { name: "", notes: [], families: [] } : requestJson(session.pool, "/api/notes", { outline: 1 }, OF_MANY_FILES)),
  collectionWithCopies: () => requestJson(session.pool, "/api/notes", {}, { ...OF_MANY_FILES, isIdle: true }),
  info: (path, { outline, signal } = {}) => requestJson(session.pool, "/api/info", { p: path, outline: outline ? 1 : null }, { signal, topic: `info ${path}`, retries: 1 }),
  findDamage,
  list: async (path) => (await requestJson(session.pool, "/api/list", { p: path }, OF_MANY_FILES)).entries,
  find: (query) => requestJson(session.pool, "/api/find", { q: query }, OF_THE_INDEX),
  contents: (path, signal) => requestJson(session.pool, "/api/contents", { p: path }, { signal, ...OF_MANY_FILES }),
  companions: (path, chosen) => requestJson(session.pool, "/api/companions", { p: path, ...chosen }),
  candidates: (path, role, chosen, signal) => requestJson(session.pool, "/api/candidates", { p: path, role, ...chosen }, { signal, ...OF_THE_INDEX }),
  patchBases: async (path, signal) => (await requestJson(session.pool, "/api/patch/bases", { p: path }, { signal, ...OF_MANY_FILES })).entries,
  pairing: (path, chosen) => requestJson(session.pool, "/api/pairing", { p: path, ...chosen }),
  keepPairing: (path, chosen) => changePairings("/api/pairing", { p: path, ...(chosen ?? { forget: 1 }) }, ""),
  loadPairings: (text) => changePairings("/api/pairings", {}, text),
  pairings: async (signal) => new Blob([(await request(session.pool, "/api/pairings", {}, { signal, isBackground: true, ...OF_MANY_FILES })).content]),

  async mediaUrl(file, { signal }) {
    const url = URL.createObjectURL((await resultOf(file, signal)).blob);
    signal.addEventListener("abort", () => URL.revokeObjectURL(url));
    return url;
  },

  warnings: async (conversion, signal) => (await resultOf(conversion, signal)).warnings,
  offers: () => true,

  async download(file, signal) {
    const { blob, fileName, warnings } = await resultOf(file, signal);
    return { content: blob, fileName, warnings };
  },

  saveMany: (job, use) => saveMany(session.pool, job, use),

  readText: async (file, signal) => (await resultOf(file, signal)).blob.text(),

  async readBytes({ path, decompressed }, offset, length) {
    return bytesOf((await request(session.pool, "/api/raw", { p: path, unpacked: decompressed ? 1 : null, offset, length })).content);
  },

  addFiles: async (files) => ({ root: files.length ? add(files) : null, count: files.length, failures: [] }),

  async findDeleted(path, name, { signal, onProgress }) {
    /** @type {NewFile[]} */
    const found = [];
    /** @param {News} news */
    const onNews = (news) => {
      if (news.kind === "progress") onProgress(news);
      if (news.kind !== "file") return;
      const parts = [name, ...news.name.split("/")];
      found.push({ file: new File([news.content], parts.at(-1) ?? ""), folder: parts.slice(0, -1).join("/") });
    };
    const progress = await requestJson(session.pool, "/api/recover", {}, { body: [path], signal, onNews, isBackground: true });
    return { ...progress, root: found.length ? add(found) : null };
  },

  maker,

  standalone: {
    closeFiles,
    lostFiles: () => keptDrops.hadFiles() && !session.drops.length,
    openDemo: async () => void add([{ file: new File([await embedded("demo")], "demo.ppm"), folder: "Demo" }], true),
  },
};
