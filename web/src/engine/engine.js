// One instance of the WebAssembly engine, as the page's workers and the npm package use it.

import { Collector } from "./collector.js";
import { makeGlue } from "./glue.js";

/** @import { Glue, Host, View, Zip } from "./glue.js" */
/** @import { Bytes, News, Reply } from "./messages.js" */

/** @typedef {{size: number, read(offset: number, buffer: Uint8Array): void}} Source `read` fills the buffer, or throws. */

const PROGRESS_INTERVAL_MS = 80;

/** The engine has panicked or run out of memory, and cannot be used again. */
export class EngineCrash extends Error {}

/** @param {Uint8Array} bytes @returns {Source} */
export function sourceOfBytes(bytes) {
  return { size: bytes.length, read: (offset, buffer) => buffer.set(bytes.subarray(offset, offset + buffer.length)) };
}

export class Engine {
  /** The number of the file that was read last in the present call. @type {number | undefined} */
  lastRead;
  /** The files that must not be read, each with the reason. @type {Map<number, string>} */
  avoided = new Map();
  /** @type {Source[]} */
  #sources = [];
  #written = new Collector();
  /** @type {(message: News | Reply) => void} */
  #listen = () => {};
  #toldAt = 0;
  #panic = "";
  #glue;
  #memory;
  /** @type {View | undefined} */
  #view;
  /** @type {Zip | undefined} */
  #zip;

  /** @param {WebAssembly.Module} module */
  static async start(module) {
    const glue = makeGlue();
    return new Engine(glue, (await glue({ module_or_path: module })).memory);
  }

  /** @param {Glue} glue @param {WebAssembly.Memory} memory */
  constructor(glue, memory) {
    this.#glue = glue;
    this.#memory = memory;
    glue.connect(this.#host());
  }

  /** The most that it has needed, since WebAssembly never gives memory back. */
  get memoryBytes() {
    return this.#memory.buffer.byteLength;
  }

  /**
   * With a `name`, these are the files of the viewed folder, or the one viewed file if its path is empty. Without one, they
   * were dropped later, and each path starts with the number of its drop.
   * @param {string | undefined} name
   * @param {string[]} paths
   * @param {Source[]} sources
   */
  addFiles(name, paths, sources) {
    const [first, sizes] = [this.#sources.length, Float64Array.from(sources, ({ size }) => size)];
    this.#sources = this.#sources.concat(sources);
    this.#call(() => (name === undefined ? this.#view?.add(first, paths, sizes) : (this.#view = new this.#glue.View(name, first, paths, sizes))));
  }

  /** Answers a route of docs/page.md. @param {string} target @param {string} [body] @param {(news: News) => void} [onNews] */
  ask(target, body, onNews) {
    /** @type {Reply[]} */
    const replies = [];
    this.#listen = (message) => (message.kind === "reply" ? replies.push(message) : onNews?.(message));
    this.#call(() => this.#view?.answer(target, body));
    return replies[0];
  }

  /** Gives the next part of a zip. @param {string} name @param {number | null} date @param {Source} source @returns {Bytes} */
  addToZip(name, date, source) {
    const number = this.#sources.push(source) - 1;
    this.#call(() => (this.#zip ??= this.#glue.Zip.start()).add(name, date, number, source.size));
    this.#sources.pop();
    return this.#written.take();
  }

  /** Gives the last part of the zip. */
  endZip() {
    this.#call(() => this.#zip?.finish());
    this.#zip = undefined;
    return this.#written.take();
  }

  /** @param {() => unknown} work */
  #call(work) {
    this.lastRead = undefined;
    try {
      work();
    } catch (error) {
      // Rust stops without a panic only when it gets no memory.
      const isTrap = error instanceof WebAssembly.RuntimeError;
      const fault = this.#panic || (isTrap ? "" : String(error));
      const needsMemory = !fault || /capacity overflow|alloc/i.test(fault);
      throw new EngineCrash(needsMemory ? "it needs more memory than the browser gives" : `parapara failed on it, through a fault of its own (${fault})`);
    }
  }

  /** @returns {Host} */
  #host() {
    return {
      read: (file, offset, buffer) => {
        if (this.avoided.has(file)) return this.avoided.get(file);
        this.lastRead = file;
        try {
          return void this.#sources[file].read(offset, buffer);
        } catch {
          return "the browser cannot read it; if it was changed, moved or pulled out, add it again";
        }
      },
      write: (bytes) => this.#written.add(bytes.slice()),
      tell: (text) => {
        const message = JSON.parse(text);
        if (message.kind === "discard") this.#written.take();
        else this.#listen(["file", "reply"].includes(message.kind) ? { ...message, content: this.#written.take() } : message);
      },
      wantsProgress: () => {
        const isTime = performance.now() - this.#toldAt > PROGRESS_INTERVAL_MS;
        if (isTime) this.#toldAt = performance.now();
        return isTime;
      },
      now: () => Date.now() / 1000,
      // A date with no zone is read as local time.
      ofLocalTime: (seconds) => new Date(new Date(seconds * 1000).toISOString().slice(0, -1)).getTime() / 1000,
      panicked: (message) => (this.#panic = message.replace(/\s+/g, " ")),
    };
  }
}
