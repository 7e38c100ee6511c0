// The files in what was dropped or picked, at any depth.

import { folderOf, messageOf } from "../text.js";
import { el } from "../ui/dom.js";

/** @import { Problem } from "../backend/data.js" */
/** @import { NewFile } from "../backend/interface.js" */

/** @typedef {{files: NewFile[], failures: Problem[]}} Gathered */

/** What a system leaves in a folder, as `is_junk` in the program's `src/text/file_names.rs` has it. */
const JUNK = /^(\.|thumbs\.db$|desktop\.ini$|__macosx$)|~$/i;

/** Chromium cannot list a dropped folder's entries on a page that is opened from disk. */
export const ENTRIES_FAIL = location.protocol === "file:" && "getAsFileSystemHandle" in DataTransferItem.prototype;

/** @param {Iterable<File>} picked @returns {Gathered} */
export function pickedFiles(picked) {
  const wanted = [...picked].filter((file) => !file.webkitRelativePath.split("/").slice(1).some((name) => JUNK.test(name)));
  return { files: wanted.map((file) => ({ file, folder: folderOf(file.webkitRelativePath) })), failures: [] };
}

/** @param {boolean} wantsFolder @param {(picked: Gathered) => void} take */
export function pickFiles(wantsFolder, take) {
  document.getElementById("picker")?.remove();
  const picker = el("input", { id: "picker", type: "file", multiple: true, webkitdirectory: wantsFolder, hidden: true });
  picker.addEventListener("change", () => take(pickedFiles(picker.files ?? [])));
  document.body.append(picker);
  picker.click();
}

/**
 * A file or folder, from either of the two interfaces that browsers have for them.
 * @typedef {{name: string, read: () => Promise<File | Item[]>}} Item
 */

/** @param {FileSystemEntry} entry @returns {Item} */
function itemOfEntry(entry) {
  async function read() {
    if (entry.isFile) return new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    const [reader, items] = [/** @type {FileSystemDirectoryEntry} */ (entry).createReader(), /** @type {Item[]} */ ([])];
    // A reader gives a folder's entries a hundred at a time, and then none.
    for (;;) {
      /** @type {FileSystemEntry[]} */
      const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (!entries.length) return items;
      items.push(...entries.map(itemOfEntry));
    }
  }
  return { name: entry.name, read };
}

/** @param {string} name @param {FileSystemHandle | Promise<FileSystemHandle>} opening @returns {Item} */
function itemOfHandle(name, opening) {
  async function read() {
    const handle = await opening;
    if (handle.kind === "file") return /** @type {FileSystemFileHandle} */ (handle).getFile();
    const items = [];
    for await (const inner of Reflect.get(handle, "values").call(handle)) items.push(itemOfHandle(inner.name, inner));
    return items;
  }
  return { name, read };
}

/** @param {DataTransferItem} dropped @returns {Item | null} */
function itemOf(dropped) {
  const [entry, file] = [dropped.webkitGetAsEntry(), dropped.getAsFile()];
  if (!entry?.isDirectory) return file && { name: file.name, read: async () => file };
  // Handles are the last choice, because they refuse some folders, and leave out files whose names Windows does not allow.
  const getHandle = ENTRIES_FAIL && Reflect.get(dropped, "getAsFileSystemHandle");
  return getHandle ? itemOfHandle(entry.name, getHandle.call(dropped)) : itemOfEntry(entry);
}

/** It must be called during the `drop` event, after which the browser empties `transfer`. @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter(({ kind }) => kind === "file").flatMap((dropped) => itemOf(dropped) ?? []);
  /** @type {Gathered} */
  const gathered = { files: [], failures: [] };
  await Promise.all(items.map((item) => gather(item, "", gathered)));
  return gathered;
}

/** @param {Item} item @param {string} folder @param {Gathered} gathered */
async function gather({ name, read }, folder, gathered) {
  const path = folder ? `${folder}/${name}` : name;
  try {
    const content = await read();
    if (content instanceof File) gathered.files.push({ file: content, folder });
    else await Promise.all(content.filter((inner) => !JUNK.test(inner.name)).map((inner) => gather(inner, path, gathered)));
  } catch (error) {
    gathered.failures.push({ path, message: `the browser does not let it be read${folder ? "" : "; choose it with the button instead"} (${messageOf(error)})` });
  }
}
