// Takes the frames of any video that the browser can play.
//
// The video is played, because seeking to each frame would decode it from the last key frame every time. Only the frames
// that a busy browser skips are then fetched by seeking.

import { shrunkPicture } from "./captured.js";

/** @import { TimedPicture } from "./captured.js" */

/** The larger of the consoles' canvases. @type {[number, number]} */
const CANVAS = [320, 240];
/** No note shows more than 30 frames a second. */
const SHORTEST_SECONDS = 1 / 31;
/** Sound often starts a little before the picture, which moves every frame by up to this. */
const ROUNDING_SECONDS = 0.01;
/** A frame's own time is believed if it is within this of the expected one. */
const LATEST_SECONDS = 0.5;
/** Frames that are further apart than this many of the usual intervals have had one skipped between them. */
const GAP = 1.6;

export class VideoReader {
  #video = Object.assign(document.createElement("video"), { muted: true, playsInline: true, preload: "auto" });
  /** @type {{time: number, picture: Promise<Blob>}[]} */
  #frames = [];
  /** @type {boolean | undefined} */
  #isOpaque;
  #signal;
  #name;

  /** The video is closed when `signal` aborts. @param {File} file @param {AbortSignal} signal */
  constructor(file, signal) {
    this.#signal = signal;
    this.#name = file.name;
    const url = (this.#video.src = URL.createObjectURL(file));
    signal.addEventListener("abort", () => {
      this.#video.removeAttribute("src");
      this.#video.load();
      URL.revokeObjectURL(url);
    });
  }

  /** Gives its length in seconds, which is infinite if the file does not say. */
  async open() {
    await this.#next("loadeddata");
    if (!this.#video.videoWidth) throw new Error(`This browser finds no picture in ${this.#name}. It may lack the video's codec.`);
    return this.#video.duration;
  }

  /** @param {string} type */
  #next(type) {
    return this.#until((done, signal) => this.#video.addEventListener(type, done, { signal }));
  }

  /** Waits until `start` calls `done`, the video fails, or the reader is closed. @param {(done: () => void, signal: AbortSignal) => void} start */
  async #until(start) {
    this.#signal.throwIfAborted();
    const waiting = new AbortController();
    const { signal } = waiting;
    await new Promise((resolve, reject) => {
      this.#video.addEventListener("error", () => reject(new Error(`This browser cannot decode ${this.#name}.`)), { signal });
      this.#signal.addEventListener("abort", () => reject(this.#signal.reason), { signal });
      start(() => resolve(null), signal);
    }).finally(() => waiting.abort());
  }

  /** Takes the frame that is shown, unless it is too near to one that was taken. @param {number} about Its time, roughly. */
  #take(about) {
    const video = this.#video;
    // The video plays on meanwhile, and only such a copy knows which frame it is. Firefox's has no usable time.
    const frame = window.VideoFrame ? new window.VideoFrame(video) : null;
    const stated = (frame?.timestamp ?? 0) / 1e6;
    const known = stated > ROUNDING_SECONDS && Math.abs(stated - about) < LATEST_SECONDS ? frame : null;
    const time = known && this.#frames.length ? stated : about;
    const isNew = this.#frames.every((other, at) => (at ? Math.abs(time - other.time) >= SHORTEST_SECONDS : time - other.time > 1.5 * ROUNDING_SECONDS));
    if (isNew) {
      const { isOpaque, picture } = shrunkPicture(known ?? video, [video.videoWidth, video.videoHeight], CANVAS, this.#isOpaque);
      this.#isOpaque = isOpaque;
      this.#frames.push({ time, picture });
    }
    frame?.close();
  }

  /** @param {number} time @param {number} [within] How far into the frame to seek, so that rounding does not give the one before. */
  async #takeAt(time, within = 0) {
    this.#video.currentTime = time + within;
    await this.#next("seeked");
    this.#take(time);
  }

  /** The frames that have been taken, up to the time `end`. @param {number} end @returns {Promise<TimedPicture[]>} */
  soFar(end) {
    const frames = this.#frames.filter(({ time }) => time < end).sort((a, b) => a.time - b.time);
    return Promise.all(frames.map(async ({ time, picture }, at) => ({ seconds: Math.max(0, (frames[at + 1]?.time ?? end) - time), picture: await picture })));
  }

  /** @param {number} start @param {number} end @param {(time: number) => void} onProgress */
  async read(start, end, onProgress) {
    const video = this.#video;
    await this.#takeAt(start, ROUNDING_SECONDS);
    onProgress(start);
    await this.#until((done, signal) => {
      /** @param {number} time */
      const onFrame = (time) => {
        if (signal.aborted || time >= end) return done();
        this.#take(time);
        onProgress(time);
        watch();
      };
      const watch = () => (video.requestVideoFrameCallback ? video.requestVideoFrameCallback((_, { mediaTime }) => onFrame(mediaTime)) : requestAnimationFrame(() => onFrame(video.currentTime)));
      // A hidden tab shows no frames, and a browser may refuse to play. Seeking then has to do it all.
      video.addEventListener("timeupdate", () => video.currentTime >= end && done(), { signal });
      video.addEventListener("ended", done, { signal });
      video.play().then(watch, done);
    });
    video.pause();
    const last = Math.min(end, video.duration);
    await this.#fillGaps(last);
    return this.soFar(last);
  }

  /** @param {number} end */
  async #fillGaps(end) {
    const times = this.#frames.map(({ time }) => time).filter((time) => time < end);
    // The first interval starts at a seek, and may be short.
    const intervals = times.slice(2).map((time, at) => time - times[at + 1]);
    const usual = intervals.length > 3 ? Math.min(...intervals) : SHORTEST_SECONDS;
    for (const [at, time] of times.entries()) {
      const gap = (times[at + 1] ?? end) - time;
      const steps = gap > GAP * usual ? Math.ceil(gap / usual - 0.1) : 1;
      for (let step = 1; step < steps; step++) await this.#takeAt(time + (gap * step) / steps, usual / 4);
    }
  }
}
