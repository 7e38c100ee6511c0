// The workers that answer the page's requests, one for each core and one more.

import { engineCode, EngineWorker } from "./engine_worker.js";

/** @import { Job, News, Reply, Setup } from "../../engine/messages.js" */

/**
 * @typedef {object} JobOptions
 * @property {AbortSignal} [signal]
 * @property {(news: News) => void} [onNews]
 * @property {boolean} [isBackground] Such jobs come last, and leave a worker free for what the user is waiting for.
 * @property {boolean} [isIdle] Such jobs start only while there is no background job, since nobody is waiting for them.
 * @property {string} [topic] Jobs of one topic go to one worker where they can, since it has kept what they need.
 */

/** @typedef {JobOptions & {job: Job, resolve: (reply: Reply) => void, reject: (error: unknown) => void}} Waiting */
/** @typedef {{worker: EngineWorker, setups: number, running?: Waiting, topics: Set<string>}} Slot `setups` counts those that it has got. */

export const CORES = Math.max(1, Math.min(16, navigator.hardwareConcurrency || 2));
/** A cancelled job is stopped by ending its worker, but one that is about to finish is cheaper to wait for. */
const GRACE_MS = 150;
/** A worker that a large file has made grow is replaced, since that is the only way to get its memory back. */
const MAX_IDLE_MEMORY = 256 << 20;

/** @param {JobOptions | undefined} job */
function lateness(job) {
  return job?.isIdle ? 2 : Number(job?.isBackground ?? false);
}

export class Pool {
  /** @type {Setup[]} */
  #setups = [];
  /** @type {Slot[]} */
  #slots = [];
  /** @type {Waiting[]} */
  #waiting = [];
  /** @type {Awaited<typeof engineCode> | undefined} */
  #code;

  constructor() {
    /** Rejects if this browser cannot run the engine. */
    this.ready = engineCode.then((code) => {
      this.#code = code;
      // These start while the user is still choosing files.
      for (let count = 0; count < Math.min(4, CORES); count++) this.#addSlot(code);
      this.#dispatch();
    });
  }

  /** Every worker gets `setup` before its next job. @param {Setup} setup */
  setUp(setup) {
    this.#setups.push(setup);
  }

  /** Whether it has a long job that the user is waiting for. */
  get isBusy() {
    return this.#slots.some(({ running }) => running?.isBackground);
  }

  /** Ends all workers and jobs. */
  close() {
    for (const { reject } of this.#waiting.splice(0)) reject(new DOMException("The files were closed.", "AbortError"));
    for (const { worker } of this.#slots.splice(0)) worker.end();
  }

  /** @param {Job} job @param {JobOptions} [options] @returns {Promise<Reply>} */
  run(job, options = {}) {
    const { signal } = options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = () => {
        reject(signal?.reason);
        this.#cancel(waiting);
      };
      /** @template T @param {(value: T) => void} settle */
      const settling = (settle) => (/** @type {T} */ value) => {
        signal?.removeEventListener("abort", cancel);
        settle(value);
      };
      const waiting = { ...options, job, resolve: settling(resolve), reject: settling(reject) };
      signal?.addEventListener("abort", cancel);
      this.#waiting.push(waiting);
      this.#dispatch();
    });
  }

  /** @param {Waiting} waiting */
  #cancel(waiting) {
    this.#waiting = this.#waiting.filter((other) => other !== waiting);
    waiting.onNews = undefined;
    const slot = this.#slots.find(({ running }) => running === waiting);
    if (slot) setTimeout(() => slot.running === waiting && slot.worker.end(), GRACE_MS);
  }

  /** @param {Awaited<typeof engineCode>} code @returns {Slot} */
  #addSlot(code) {
    const slot = { worker: new EngineWorker(code), setups: 0, topics: new Set() };
    this.#slots.push(slot);
    return slot;
  }

  #dispatch() {
    this.#slots = this.#slots.filter(({ worker, running }) => worker.isAlive || running);
    for (const waiting of this.#waiting.toSorted((a, b) => lateness(a) - lateness(b))) {
      const slot = this.#slotFor(waiting);
      if (!slot) continue;
      this.#waiting.splice(this.#waiting.indexOf(waiting), 1);
      this.#start(slot, waiting);
    }
  }

  /** @param {Waiting} waiting */
  #slotFor(waiting) {
    const { isIdle, topic = "" } = waiting;
    if (!this.#code || (isIdle && this.isBusy)) return undefined;
    if (lateness(waiting) > 0 && this.#slots.filter(({ running }) => lateness(running) > 0).length >= CORES) return undefined;
    if (topic && this.#slots.some(({ running }) => running?.topic === topic)) return undefined;
    const idle = this.#slots.filter(({ running }) => !running);
    return idle.find(({ topics }) => topics.has(topic)) ?? idle[0] ?? (this.#slots.length <= CORES ? this.#addSlot(this.#code) : undefined);
  }

  /** @param {Slot} slot @param {Waiting} waiting */
  async #start(slot, waiting) {
    slot.running = waiting;
    if (waiting.topic) slot.topics.add(waiting.topic);
    while (slot.setups < this.#setups.length) slot.worker.setUp(this.#setups[slot.setups++]);
    await slot.worker.run(waiting.job, (news) => waiting.onNews?.(news)).then(waiting.resolve, waiting.reject);
    slot.running = undefined;
    if (slot.worker.memoryBytes > MAX_IDLE_MEMORY) slot.worker.end();
    this.#dispatch();
  }
}
