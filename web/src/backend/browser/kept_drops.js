// Keeps copies of dropped files in the browser's storage, so that a reload finds them. They are only for this tab, and the
// first visit after it has closed deletes them.

import { stored } from "../../ui/stored.js";

/** @import { NewFile } from "../interface.js" */

/** Copying more would keep the disk busy while the user works. */
const MAX_BYTES = 256 << 20;
const MAX_FILES = 2000;
/** The copying waits this long, so that the first pictures come first. It also waits for a save to end. */
const DELAY_MS = 1500;
const [DATABASE, VERSION, STORE] = ["parapara", 1, "drops"];

const tab = stored.get("sessionStorage", "tab") ?? String(Math.random());
stored.set("sessionStorage", "tab", tab);
/** What is to be kept. An earlier record is no longer written. @type {Kept | undefined} */
let latest;
// A browser releases this lock when the tab closes, which tells other tabs that its copies can go.
navigator.locks?.request(`${DATABASE} ${tab}`, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});

async function openTabs() {
  const locks = await navigator.locks?.query().catch(() => undefined);
  return new Set([tab, ...(locks?.held ?? []).map(({ name }) => name?.replace(`${DATABASE} `, ""))]);
}

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}

/** @template T @param {(store: IDBObjectStore) => Promise<T>} use */
async function withStore(use) {
  const opening = indexedDB.open(DATABASE, VERSION);
  opening.addEventListener("upgradeneeded", () => opening.result.createObjectStore(STORE));
  const database = await resultOf(opening);
  const transaction = database.transaction(STORE, "readwrite");
  const committed = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
  return (await Promise.all([use(transaction.objectStore(STORE)), committed]).finally(() => database.close()))[0];
}

/** @typedef {{drops: NewFile[][], changes: import("../../engine/messages.js").Change[], isDemo: boolean}} Kept */

export const keptDrops = {
  /** What this tab had open, if all of it was kept. @returns {Promise<Kept | undefined>} */
  async restore() {
    const open = await openTabs();
    const load = async (/** @type {IDBObjectStore} */ store) => {
      for (const other of await resultOf(store.getAllKeys())) if (!open.has(String(other))) store.delete(other);
      return resultOf(store.get(tab));
    };
    // Without storage, as in some private windows, the user drops the files again.
    const kept = await withStore(load).catch(() => undefined);
    return kept?.drops.length === Number(stored.get("sessionStorage", "kept-drops")) ? kept : undefined;
  },

  /** Whether this tab had files open, before a reload if there was one. */
  hadFiles: () => Boolean(stored.get("sessionStorage", "had-files")),

  /** With no drops, it deletes the copies. @param {Kept & {pool: {isBusy: boolean}}} kept */
  keep({ drops, changes, isDemo, pool }) {
    const files = drops.flat();
    const fits = files.length > 0 && files.length <= MAX_FILES && files.reduce((sum, { file }) => sum + file.size, 0) <= MAX_BYTES;
    const record = { drops: [...drops], changes: [...changes], isDemo };
    const write = () => withStore(async (store) => void (fits ? store.put(record, tab) : store.delete(tab)));
    stored.set("sessionStorage", "kept-drops", "");
    stored.set("sessionStorage", "had-files", drops.length && !isDemo ? "yes" : "");
    const markAsKept = () => latest === record && stored.set("sessionStorage", "kept-drops", String(record.drops.length));
    const attempt = () => {
      if (latest !== record) return;
      if (pool.isBusy) setTimeout(attempt, DELAY_MS);
      else write().then(markAsKept, () => {});
    };
    latest = record;
    setTimeout(attempt, fits ? DELAY_MS : 0);
  },
};
