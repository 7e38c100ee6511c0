// Keeps a new note up to date with its files and its choices.
//
// A whole clip takes seconds to make. So after each change a glimpse of the moment that is on the screen comes first.

import { madeNote } from "./made_note.js";
import { LONGEST_SECONDS, readyMusic, readyPicture, readyVideo, roleOf } from "./materials.js";

/** @import { Maker } from "../backend/interface.js" */
/** @import { Params } from "../query_string.js" */
/** @import { MadeNote } from "./made_note.js" */

/**
 * @typedef {object} Listener
 * @property {() => Params} params
 * @property {() => number} time The seconds into the note that are on the screen.
 * @property {(doing: string, share?: number) => void} onBusy
 * @property {(glimpse: MadeNote, start?: number) => void} onGlimpse With no `start`, it is the opening of a video that is being read.
 * @property {(note: MadeNote) => void} onNote
 * @property {(error: unknown) => void} onError
 */

const VIDEO_GLIMPSE = { fps: 30, duration: 0.4 };
const PICTURE_GLIMPSE = { fps: 12, duration: 0.001 };
/** The whole note waits this long for further changes, so that it does not slow their glimpses down. */
const SETTLING_MS = 120;

/** The present, as a console's clock would show it. */
function localTime() {
  return new Date(Date.now() - 60_000 * new Date().getTimezoneOffset()).toISOString().slice(0, 19);
}

export class Workshop {
  /** @type {File[]} */
  files = [];
  /** The engine's names for the files, or for the opening of a video while that is read. @type {string[]} */
  #paths = [];
  /** @type {string | undefined} */
  #music;
  /** The seconds of a lone video that were asked for, and once it is read those that it has given. */
  #span = { start: 0, end: Infinity };
  /** @type {string[]} */
  #warnings = [];
  #isReading = false;
  #reading = new AbortController();
  #making = new AbortController();
  /** @type {Promise<void> | undefined} */
  #glimpsing;
  #isStale = false;
  #maker;
  #listener;

  /** @param {Maker} maker @param {Listener} listener */
  constructor(maker, listener) {
    this.#maker = maker;
    this.#listener = listener;
  }

  get #isOneVideo() {
    return this.files.length === 1 && roleOf(this.files[0]) === "video";
  }

  /** The seconds that the form asks for. */
  #wanted() {
    const { start, duration } = this.#listener.params();
    return { start: Number(start), seconds: Number(duration ?? Infinity) };
  }

  /** @param {File[]} files */
  async setFiles(files) {
    this.#reading.abort();
    this.#making.abort();
    const { signal } = (this.#reading = new AbortController());
    [this.files, this.#warnings, this.#isReading] = [files, [], true];
    this.#use([]);
    const { start, seconds } = this.#isOneVideo ? this.#wanted() : { start: 0, seconds: Infinity };
    this.#span = { start, end: this.#isOneVideo ? start + Math.min(seconds, LONGEST_SECONDS) : Infinity };
    /** @type {string[]} */
    const paths = [];
    try {
      for (const [index, file] of files.entries()) {
        const onProgress = (/** @type {number} */ share) => this.#listener.onBusy(`Reading ${file.name}…`, (index + share) / files.length);
        onProgress(0);
        const use = { signal, onProgress, warn: (/** @type {string} */ warning) => signal.aborted || this.#warnings.push(warning), onOpening: (/** @type {File} */ opening) => index || this.#showOpening(opening, signal) };
        const video = roleOf(file) === "video" && (await readyVideo(file, start, seconds, use));
        paths.push(await this.#maker.add(video ? video.file : await readyPicture(file), signal));
        signal.throwIfAborted();
        if (video && this.#isOneVideo) this.#span = video;
      }
      this.#isReading = false;
      this.#use(paths);
    } catch (error) {
      this.#maker.forget(paths);
      if (signal.aborted) return;
      // Any change of the form then tries again.
      [this.#span, this.#isReading] = [{ start: Infinity, end: 0 }, false];
      this.#use([]);
      this.#listener.onError(error);
    }
  }

  /** @param {File} opening @param {AbortSignal} signal */
  async #showOpening(opening, signal) {
    const path = await this.#maker.add(opening, signal).catch(() => null);
    if (path && this.#isReading && !signal.aborted) this.#use([path]);
    else if (path) this.#maker.forget([path]);
  }

  /** @param {string[]} paths */
  #use(paths) {
    const old = this.#paths;
    this.#paths = paths;
    // A glimpse may still be reading the old ones.
    if (paths.length) this.#remake().then(() => this.#maker.forget(old));
    else this.#maker.forget(old);
  }

  /** @param {File | null} file */
  async setMusic(file) {
    const [old, path] = [this.#music, file ? await this.#maker.add(await readyMusic(file)) : undefined];
    this.#music = path;
    this.#remake().then(() => this.#maker.forget(old ? [old] : []));
  }

  /** Follows a change of the form. */
  update() {
    const { start, seconds } = this.#wanted();
    const isCovered = start >= this.#span.start && start + Math.min(seconds, LONGEST_SECONDS) <= this.#span.end;
    if (isCovered || !this.files.length) this.#remake();
    else this.setFiles(this.files);
  }

  /** @param {Params} params @param {AbortSignal} [signal] */
  async #make(params, signal) {
    const start = this.#isReading ? 0 : Math.max(0, this.#wanted().start - this.#span.start);
    const all = { ...this.#listener.params(), audio: this.#music, date: localTime(), ...params, start: start + Number(params.start ?? 0) };
    return madeNote(await this.#maker.make(this.#paths, { ...all, ...(Reflect.get(all, "no_audio") && { loop_to_audio: null, volume: null }) }, signal));
  }

  async #remake() {
    this.#making.abort();
    const { signal } = (this.#making = new AbortController());
    if (!this.#paths.length) return;
    if (!this.#isReading) this.#listener.onBusy("Making the note…");
    try {
      if (!this.#isReading) await this.#glimpse();
      await new Promise((resume) => setTimeout(resume, this.#isReading ? 0 : SETTLING_MS));
      signal.throwIfAborted();
      if (this.#isReading) return this.#listener.onGlimpse(await this.#make({ auto_fit: null, no_audio: 1 }, signal));
      const note = await this.#make({}, signal);
      signal.throwIfAborted();
      this.#listener.onNote({ ...note, warnings: [...this.#warnings, ...note.warnings] });
    } catch (error) {
      if (!signal.aborted && !this.#isReading) this.#listener.onError(error);
    }
  }

  /** One runs at a time and none is cancelled, so that a slider that is dragged is followed all the way. */
  #glimpse() {
    this.#isStale = true;
    return (this.#glimpsing ??= this.#glimpseWhileStale().finally(() => (this.#glimpsing = undefined)));
  }

  async #glimpseWhileStale() {
    while (this.#isStale) {
      this.#isStale = false;
      const [own, paths] = [this.#listener.params(), this.#paths];
      const { fps, duration } = this.#isOneVideo ? VIDEO_GLIMPSE : PICTURE_GLIMPSE;
      const start = own.loop_to_audio ? 0 : this.#listener.time();
      // Whatever keeps a glimpse from being made is reported for the whole note.
      const glimpse = await this.#make({ start, duration, fps: own.fps ?? fps, auto_fit: null, no_audio: 1 }).catch(() => null);
      if (glimpse && paths === this.#paths) this.#listener.onGlimpse(glimpse, start);
    }
  }
}
