// The files in what was dropped or picked, at any depth.

import { folderOf, messageOf } from "../text.js";

/** @import { Problem } from "../backend/data.js" */
/** @import { NewFile } from "../backend/interface.js" */

/** @typedef {{files: NewFile[], failures: Problem[]}} Gathered */

/** What a system leaves in a folder, as `is_junk` in the program's `src/text/file_names.rs` has it. */
const JUNK = /^(\.|thumbs\.db$|desktop\.ini$|__macosx$)|~$/i;

/** @param {Iterable<File>} picked @returns {Gathered} */
export function pickedFiles(picked) {
  const wanted = [...picked].filter((file) => !file.webkitRelativePath.split("/").slice(1).some((name) => JUNK.test(name)));
  return { files: wanted.map((file) => ({ file, folder: folderOf(file.webkitRelativePath) })), failures: [] };
}

/** It must be called during the `drop` event, after which the browser empties `transfer`. @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file").map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  /** @type {Gathered} */
  const gathered = { files: [], failures: [] };
  for (const { entry, file } of items) {
    if (entry?.isDirectory) await gather(entry, "", gathered);
    else if (file) gathered.files.push({ file, folder: "" });
  }
  return gathered;
}

/** @param {FileSystemEntry} entry @param {string} folder @param {Gathered} gathered */
async function gather(entry, folder, gathered) {
  const path = folder ? `${folder}/${entry.name}` : entry.name;
  try {
    if (entry.isFile) {
      const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
      gathered.files.push({ file, folder });
      return;
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    // A reader gives a folder's entries a hundred at a time, and then none.
    for (;;) {
      /** @type {FileSystemEntry[]} */
      const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (!entries.length) return;
      await Promise.all(entries.filter(({ name }) => !JUNK.test(name)).map((inner) => gather(inner, path, gathered)));
    }
  } catch (error) {
    gathered.failures.push({ path, message: messageOf(error) });
  }
}
