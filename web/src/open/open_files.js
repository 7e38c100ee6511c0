// Adding files and folders that are dropped on the page or picked in a dialog.

import { backend } from "../backend/index.js";
import { collection } from "../collection.js";
import { picturesAmong, roleOf } from "../make/materials.js";
import { queryString } from "../query_string.js";
import { fileLink, route } from "../route.js";
import { problemLines } from "../save/save_report.js";
import { counted, isInside, messageOf, NUMBER_FORMAT } from "../text.js";
import { button, el, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { hasToast, notify, notifyHere, showToast } from "../ui/notices.js";
import { offerToFindDeleted } from "./deleted_notes.js";
import { acceptDrops } from "./drop_target.js";
import { pickFiles } from "./dropped_files.js";

/** @import { Entry } from "../backend/data.js" */
/** @import { Gathered } from "./dropped_files.js" */

/** How long a drop may take to be listed before that is shown as progress. */
const LISTING_MS = 300;

/** @type {(files: File[]) => void} */
let makeNoteOf = () => {};

function forgetPlace() {
  history.replaceState(null, "", "#");
}

/** Adds files to the collection, with progress. Gives the folder that they are in, and what lies directly in it. @param {Gathered | Promise<Gathered>} gathering */
async function add(gathering) {
  const cancel = new AbortController();
  const status = el("span", {}, "Looking for files…");
  showToast(status, textButton("Cancel", () => {
    cancel.abort();
    showToast();
  }));
  const { files, failures: unread } = await gathering;
  if (cancel.signal.aborted) return null;
  /** @param {number} done */
  const onProgress = (done) => (status.textContent = `Adding ${NUMBER_FORMAT.format(done)} of ${counted(files.length, "file")}…`);
  const { root, count, failures } = await backend.addFiles(files, { signal: cancel.signal, onProgress });
  status.textContent = "Looking for notes…";
  // A place that names the demo note means nothing among other files, but one from before a reload still holds.
  if (root === "" && collection.root) forgetPlace();
  if (root !== null) await collection.load(root === "").catch((error) => failures.push({ path: null, message: messageOf(error) }));
  const problems = problemLines([...unread, ...failures]);
  if (problems.length) notify(`${counted(problems.length, "file")} could not be added`, problems);
  else if (cancel.signal.aborted) notify(`Cancelled after ${NUMBER_FORMAT.format(count)} of ${counted(files.length, "file")}`, [], "odd");
  else if (!files.length) notify("That folder is empty", [], "odd");
  else showToast();
  if (root === null) return null;
  // A first drop is itself what is viewed.
  const entries = root ? await backend.list(root) : [collection.root ?? []].flat();
  if (!problems.length && !cancel.signal.aborted) offerToFindDeleted(entries);
  return { root, entries };
}

/** @typedef {{root: string, entries: Entry[]}} Drop */

/** The address that shows what was just added: its notes, or else its most telling file. @param {Drop} drop */
async function placeOf({ root, entries }) {
  const notes = collection.notes.filter((note) => isInside(note.path, root));
  // A damaged game is listed with the notes that cannot be read, but is better shown under Files.
  if (notes.some((note) => note.error === undefined)) {
    const isOneNote = entries.length === 1 && entries[0].kind === "note";
    const from = notes.length < collection.notes.length ? root : null;
    return `#${queryString({ view: "notes", ...(isOneNote ? { note: notes[0].path } : { from }) })}`;
  }
  const infos = await Promise.all(entries.slice(0, 12).map(async (entry) => ({ entry, needs: await companionCount(entry) })));
  const [best] = infos.toSorted((a, b) => b.needs - a.needs);
  return fileLink(entries.length > infos.length || !best ? root : best.entry.path);
}

/** A file that needs more companions is nearer to a finished picture or song. @param {Entry} entry */
async function companionCount({ path, kind }) {
  return ["picture", "sound"].includes(kind) ? Object.keys(await backend.companions(path, {}).catch(() => ({}))).length : 0;
}

/** @param {Gathered | Promise<Gathered>} gathering */
async function addAndShow(gathering) {
  if (route.place.view === "make") return makeNoteOf((await gathering).files.map(({ file }) => file));
  // Loose pictures and videos are no console's files, and can only be meant for a new note. They are listed at once.
  /** @type {Promise<Gathered>} */
  const tooSlow = new Promise((resume) => setTimeout(resume, LISTING_MS, { files: [], failures: [] }));
  const { files } = await Promise.race([gathering, tooSlow]);
  const loose = files.filter(({ file, folder }) => !folder && ![undefined, "note"].includes(roleOf(file))).map(({ file }) => file);
  if (loose.length === files.length && picturesAmong(loose).length) {
    location.hash = queryString({ view: "make" });
    return makeNoteOf(loose);
  }
  const drop = await add(gathering);
  if (!drop) return;
  const patch = drop.entries.find((entry) => entry.is_patch);
  if (patch) return void (location.hash = fileLink(patch.path));
  if (await isGameForOpenPatch(drop)) return;
  if (drop.root) location.hash = await placeOf(drop);
  await explainIfUseless(drop);
}

/** The page of a patch asks for its game, and then stays to offer the patched copy. @param {Drop} drop */
async function isGameForOpenPatch({ root }) {
  const { view, file = "" } = route.place;
  if (!root || view === "notes" || !(await backend.info(file, { outline: true }).catch(() => null))?.is_patch) return false;
  return (await backend.patchBases(file)).some((base) => isInside(base.path, root));
}

/** Says so if what was added holds nothing to play or show. Its files alone would not tell a newcomer that. @param {Drop} drop */
async function explainIfUseless({ root, entries }) {
  const hasUse = entries.some((entry) => entry.may_hold_deleted || ["picture", "sound", "text"].includes(entry.kind));
  if (hasUse || collection.notes.some((note) => isInside(note.path, root))) return;
  const { notes, pictures, sounds, texts } = await backend.contents(root);
  const advice = "Notes must be copied to the card from inside Flipnote Studio. What System Settings copies is encrypted, and cannot be opened.";
  if (notes + pictures + sounds + texts === 0 && !hasToast()) notifyHere("No Flipnotes were found, and no pictures or music of a game", [advice], "odd");
}

/** @param {boolean} wantsFolder */
export function pickAndShow(wantsFolder) {
  pickFiles(wantsFolder, addAndShow);
}

export async function openDemo() {
  await backend.standalone?.openDemo();
  forgetPlace();
  await collection.load(true);
  location.hash = queryString({ view: "notes", note: collection.notes[0].path });
}

async function closeFiles() {
  backend.standalone?.closeFiles();
  forgetPlace();
  showToast();
  await collection.load(true);
}

/** Lets the user add files without leaving the present place. @param {() => void} added */
export function pickCompanion(added) {
  pickFiles(false, (picked) => add(picked).then(added));
}

/**
 * Starts to take what is dropped on the page.
 * @param {(files: File[]) => void} makeNote Gets the files that are meant for a new note.
 * @returns The buttons that pick files and folders.
 */
export function acceptFiles(makeNote) {
  makeNoteOf = makeNote;
  acceptDrops(addAndShow);
  /** Its label shows where there is room. @param {string} label @param {Parameters<typeof icon>[0]} picture @param {() => void} action */
  const labelled = (label, picture, action) => {
    const element = button(label, icon(picture), action);
    element.append(el("span", { class: "if-wide" }, label));
    return element;
  };
  const close = backend.standalone && labelled("Close these files", "close", closeFiles);
  return el("div", { class: "row" }, labelled("Add files", "open", () => pickAndShow(false)), labelled("Add a folder", "folder", () => pickAndShow(true)), close);
}
