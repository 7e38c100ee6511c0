// The notes that the page knows of, and which of them are damaged.

import { backend } from "./backend/index.js";
import { baseName, messageOf } from "./text.js";
import { notify } from "./ui/notices.js";

/** @import { FamilyMember, Info, ListedNote, Note } from "./backend/data.js" */

/** The check waits this long, so that it does not hold up the first pictures. */
const CHECK_DELAY_MS = 300;
const NOTES_PER_CHECK = 48;

/** It fires `change` when its notes have been loaded again, before that `replace` if all are new, and `checked` with the paths that have turned out to be damaged or copies. */
class Collection extends EventTarget {
  name = "";
  /** The viewed file or folder. Null in a gallery, and before anything has been opened. @type {Info | null} */
  root = null;
  /** @type {ListedNote[]} */
  notes = [];
  /** @type {FamilyMember[][]} */
  families = [];
  /** The folder of dropped files, if there are any. @type {string | undefined} */
  dropped;
  /** Whether there is no file at all, so that the page should ask for some. */
  isEmpty = false;
  /** The paths of the notes that have not been checked yet. @type {Set<string>} */
  unchecked = new Set();
  /** What the check found for each path; null if nothing. @type {Map<string, string | null>} */
  #damage = new Map();
  /** @type {Map<string, ListedNote>} */
  #byPath = new Map();
  /** @type {Map<string, Note>} */
  #byKey = new Map();
  /** The unchecked notes that are on the screen. @type {Set<string>} */
  #urgent = new Set();
  #isChecking = false;

  /** Loads the notes, and starts to check them. @param {boolean} [isAnother] Whether other files are viewed than before. */
  async load(isAnother = false) {
    const [root, loaded] = await Promise.all([isAnother ? backend.root() : this.root, backend.collection()]);
    ({ name: this.name, notes: this.notes, families: this.families, dropped: this.dropped } = loaded);
    if (isAnother) {
      this.root = root && { ...root, name: this.name };
      this.#damage = new Map();
      this.#urgent.clear();
    }
    this.isEmpty = backend.standalone ? !this.root : Boolean(loaded.is_empty);
    const readable = this.notes.filter((note) => note.error === undefined);
    this.#byPath = new Map(this.notes.map((note) => [note.path, note]));
    this.#byKey = new Map(readable.toReversed().map((note) => [note.key, note]));
    this.unchecked = new Set(readable.map((note) => note.path).filter((path) => !this.#damage.has(path)));
    if (isAnother) this.dispatchEvent(new Event("replace"));
    this.dispatchEvent(new Event("change"));
    this.#checkForDamage();
    if (this.#byKey.size < readable.length) this.#markCopies(this.notes);
  }

  /** Completes `notes` in place, so that the grid need not be drawn again. @param {ListedNote[]} notes */
  async #markCopies(notes) {
    await new Promise((resume) => setTimeout(resume, CHECK_DELAY_MS));
    const whole = notes === this.notes && (await backend.collectionWithCopies?.());
    if (!whole || notes !== this.notes) return;
    const copies = new Set();
    for (const note of whole.notes) {
      const own = this.#byPath.get(note.path);
      if (!own || own.error !== undefined || note.error !== undefined) continue;
      Object.assign(own, { duplicate: note.duplicate, family: note.family });
      if (note.duplicate) copies.add(note.path);
    }
    this.families = whole.families;
    this.dispatchEvent(new CustomEvent("checked", { detail: copies }));
  }

  /** The name of a note's file. A note that is viewed alone has an empty path. @param {string} path */
  fileName(path) {
    return baseName(path) || this.name;
  }

  /** @param {string | null | undefined} key */
  withKey(key) {
    return key ? this.#byKey.get(key) : undefined;
  }

  /** The note that a link names, even if its file has been moved or renamed since. @param {string} path @param {string} [key] */
  find(path, key) {
    const there = this.#byPath.get(path);
    if (there && (!key || there.error !== undefined || there.key === key)) return there;
    const namesakes = key ? [] : this.notes.filter((note) => baseName(note.path) === baseName(path));
    const onlyOne = new Set(namesakes.map((note) => (note.error === undefined ? note.key : note.path))).size === 1;
    return this.withKey(key) ?? there ?? (onlyOne ? namesakes[0] : undefined);
  }

  /** What is wrong with a note, as far as is known. @param {ListedNote} note */
  damageOf(note) {
    return note.error ?? this.#damage.get(note.path) ?? undefined;
  }

  /** Has a note checked before the others, because it is on the screen. @param {string} path */
  checkSoon(path) {
    if (this.unchecked.has(path)) this.#urgent.add(path);
  }

  /** Checks every note that has not been checked, a few at a time. */
  async #checkForDamage() {
    if (this.#isChecking) return;
    this.#isChecking = true;
    await new Promise((resume) => setTimeout(resume, CHECK_DELAY_MS));
    try {
      while (this.unchecked.size) await this.#check(this.#nextToCheck());
    } catch (error) {
      notify("Some notes could not be checked for damage", [messageOf(error)]);
    }
    this.#isChecking = false;
  }

  #nextToCheck() {
    const paths = new Set([...this.#urgent].slice(-NOTES_PER_CHECK));
    this.#urgent.clear();
    for (const path of this.unchecked) {
      if (paths.size >= NOTES_PER_CHECK) break;
      paths.add(path);
    }
    return [...paths];
  }

  /** @param {string[]} paths */
  async #check(paths) {
    const known = this.#damage;
    // Closing the files cancels their check.
    const damaged = await backend.findDamage(paths).catch((error) => (error.name === "AbortError" ? null : Promise.reject(error)));
    if (!damaged) await new Promise((resume) => setTimeout(resume, CHECK_DELAY_MS));
    if (!damaged || known !== this.#damage) return;
    for (const path of paths) {
      this.#damage.set(path, null);
      this.unchecked.delete(path);
    }
    for (const { path, damage } of damaged) this.#damage.set(path, damage);
    this.dispatchEvent(new CustomEvent("checked", { detail: new Set(damaged.map(({ path }) => path)) }));
  }
}

export const collection = new Collection();
