// The page's end of one worker.

import { embedded } from "./embedded.js";

/** @import { FromWorker, Job, News, Reply, Setup } from "../../engine/messages.js" */

/** The engine stopped during a job. `file` is the number of the one that it read last. */
export class Crashed extends Error {
  /** @param {string} reason @param {number} [file] */
  constructor(reason, file) {
    super(reason);
    this.file = file;
  }
}

/** Compiled once, and shared by all workers. */
export const engineCode = Promise.all([embedded("engine").then(WebAssembly.compile), embedded("worker")]).then(
  ([module, script]) => ({ module, url: URL.createObjectURL(new Blob([script], { type: "text/javascript" })) }),
  (error) => Promise.reject(new Error(`This browser cannot run parapara. A current Chrome, Edge or Firefox can. (${error})`)),
);

export class EngineWorker {
  isAlive = true;
  /** The memory that its engine has taken. */
  memoryBytes = 0;
  #worker;
  /** @type {{resolve: (reply: Reply) => void, reject: (error: unknown) => void, onNews?: (news: News) => void} | undefined} */
  #job;
  /** @type {unknown} */
  #failure;

  /** @param {Awaited<typeof engineCode>} code */
  constructor({ module, url }) {
    this.#worker = new Worker(url);
    this.#worker.addEventListener("message", ({ data }) => this.#receive(data));
    this.#worker.addEventListener("error", ({ message }) => this.end(new Crashed(message || "a worker could not be started")));
    this.setUp({ kind: "module", module });
  }

  /** @param {Setup} setup */
  setUp(setup) {
    this.#worker.postMessage(setup);
  }

  /** Only one job may run at a time. @param {Job} job @param {(news: News) => void} [onNews] @returns {Promise<Reply>} */
  run(job, onNews) {
    return new Promise((resolve, reject) => {
      if (!this.isAlive) return reject(this.#failure);
      this.#job = { resolve, reject, onNews };
      this.#worker.postMessage(job);
    });
  }

  /** Stops it at once. @param {unknown} [reason] What its job fails with. */
  end(reason = new DOMException("The worker was stopped.", "AbortError")) {
    this.isAlive = false;
    this.#failure = reason;
    this.#worker.terminate();
    this.#job?.reject(reason);
  }

  /** @param {FromWorker} message */
  #receive(message) {
    if (!this.isAlive) return;
    if (message.kind === "crash") return this.end(new Crashed(message.reason, message.file));
    if (message.kind !== "reply") return this.#job?.onNews?.(message);
    this.memoryBytes = message.memory;
    this.#job?.resolve(message);
    this.#job = undefined;
  }
}
