// Keeps copies of dropped files in the browser's storage, so that a reload finds them. They are only for this tab, and the
// next visit deletes them.

import { stored } from "../../ui/stored.js";

/** @import { NewFile } from "../interface.js" */

/** Copying more would keep the disk busy while the user works. */
const MAX_BYTES = 256 << 20;
const MAX_FILES = 2000;
/** The copying waits this long, so that the first pictures come first. */
const DELAY_MS = 600;
const [DATABASE, VERSION, STORE] = ["parapara", 1, "drops"];

const tab = stored.get("sessionStorage", "tab") ?? String(Math.random());
stored.set("sessionStorage", "tab", tab);
let timer = 0;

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

/** @typedef {{drops: NewFile[][], isDemo: boolean}} Kept */

export const keptDrops = {
  /** What this tab had open, if all of it was kept. @returns {Promise<Kept | undefined>} */
  async restore() {
    const load = async (/** @type {IDBObjectStore} */ store) => {
      for (const other of await resultOf(store.getAllKeys())) if (other !== tab) store.delete(other);
      return resultOf(store.get(tab));
    };
    // Without storage, as in some private windows, the user drops the files again.
    const kept = await withStore(load).catch(() => undefined);
    return kept?.drops.length === Number(stored.get("sessionStorage", "kept-drops")) ? kept : undefined;
  },

  /** With no drops, it deletes the copies. @param {Kept} kept */
  keep({ drops, isDemo }) {
    const files = drops.flat();
    const fits = files.length > 0 && files.length <= MAX_FILES && files.reduce((sum, { file }) => sum + file.size, 0) <= MAX_BYTES;
    const record = { drops: [...drops], isDemo };
    const write = () => withStore(async (store) => void (fits ? store.put(record, tab) : store.delete(tab)));
    stored.set("sessionStorage", "kept-drops", "");
    clearTimeout(timer);
    const own = (timer = setTimeout(() => write().then(() => own === timer && stored.set("sessionStorage", "kept-drops", String(record.drops.length)), () => {}), fits ? DELAY_MS : 0));
  },
};
