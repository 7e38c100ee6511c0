// Where the results of a job go: a folder that the user chose, a zip, or one download.

import { Collector } from "../../engine/collector.js";
import { startDownload } from "../../start_download.js";
import { baseName, folderOf } from "../../text.js";
import { engineCode, EngineWorker } from "./engine_worker.js";

/** @import { MadeFile } from "../../engine/messages.js" */

/**
 * @typedef {object} Output
 * @property {(file: MadeFile) => Promise<void>} add A `TypeError` concerns only this file. Any other failure ends the job.
 * @property {() => Promise<void>} finish Called after the last file, if there was any.
 */

/** Only Chromium has it. @type {((options: object) => Promise<FileSystemDirectoryHandle>) | undefined} */
const pickFolder = Reflect.get(window, "showDirectoryPicker") && ((options) => Reflect.get(window, "showDirectoryPicker")(options));
export const canPickFolder = Boolean(pickFolder);

/** `name`, or `name (2)` and so on if that is taken in any case. It then counts as taken too. @param {string} name @param {Set<string>} taken */
export function claimName(name, taken) {
  let free = name;
  for (let number = 2; taken.has(free.toLowerCase()); number++) free = name.replace(/(?<=[^/])(\.[^./]*)?$/, ` (${number})$1`);
  taken.add(free.toLowerCase());
  return free;
}

/** @param {string} fileName @returns {Output} */
export function oneDownload(fileName) {
  return { add: async ({ content }) => startDownload(new Blob([content]), fileName), finish: async () => {} };
}

/** @param {string} name @param {AbortSignal} signal Must abort when the job has ended in any way. @returns {Promise<Output>} */
export async function zipOutput(name, signal) {
  const [worker, parts] = [new EngineWorker(await engineCode), new Collector()];
  signal.addEventListener("abort", () => worker.end());
  let turn = Promise.resolve();
  /** @param {import("../../engine/messages.js").Job} job */
  const write = (job) => (turn = turn.then(async () => parts.add((await worker.run(job)).content)));
  return {
    add: (file) => write({ kind: "zip", file }),
    async finish() {
      await write({ kind: "end zip" });
      const zip = new Blob([parts.take()], { type: "application/zip" });
      // A browser that had no room for a blob says so only when it is read.
      await zip.slice(-1).arrayBuffer().catch(() => Promise.reject(new Error("The browser has no room for a zip of this size. Save fewer files at a time.")));
      startDownload(zip, `${name}.zip`);
    },
  };
}

/** Asks for a folder. Unless that is empty, the files go into a new folder in it, so that none is replaced. @param {string} name @returns {Promise<Output>} */
export async function folderOutput(name) {
  const chosen = await /** @type {NonNullable<typeof pickFolder>} */ (pickFolder)({ id: "results", mode: "readwrite" });
  const present = new Set();
  for await (const own of Reflect.get(chosen, "keys").call(chosen)) present.add(own.toLowerCase());
  /** @type {Map<string, Promise<FileSystemDirectoryHandle>>} */
  const folders = new Map();
  const taken = new Set();

  /** @param {string} path @returns {Promise<FileSystemDirectoryHandle>} */
  function folderAt(path) {
    const make = async () => {
      if (path) return (await folderAt(folderOf(path))).getDirectoryHandle(baseName(path), { create: true });
      return present.size ? chosen.getDirectoryHandle(claimName(name, present), { create: true }) : chosen;
    };
    const folder = folders.get(path) ?? make();
    folders.set(path, folder);
    return folder;
  }

  return {
    async add({ name: wanted, content }) {
      const path = claimName(wanted, taken);
      const folder = await folderAt(folderOf(path));
      const file = await folder.getFileHandle(baseName(path), { create: true });
      try {
        // The browser writes beside the file, and puts the bytes in its place on closing.
        const writer = await file.createWritable();
        await writer.write(content);
        await writer.close();
      } catch (error) {
        await folder.removeEntry(file.name).catch(() => {});
        throw error;
      }
    },
    finish: async () => {},
  };
}
