// Saves many files with all workers. One lists the tasks, while the others already do them.

import { messageOf } from "../../text.js";
import { Crashed } from "./engine_worker.js";
import { folderOutput, oneDownload, zipOutput } from "./outputs.js";
import { CORES } from "./pool.js";
import { MANY_FILES, request, requestJson } from "./requests.js";
import { Tally } from "./tally.js";

/** @import { MadeFile, News, Task } from "../../engine/messages.js" */
/** @import { Progress } from "../data.js" */
/** @import { JobUse, SaveJob } from "../interface.js" */
/** @import { Output } from "./outputs.js" */
/** @import { Pool } from "./pool.js" */

/** How many small tasks go to a worker at once. Each batch looks through its archives for companions anew. */
const SMALL_BATCH = 128;
/** Each lane waits until its results are written, so there are more lanes than cores. They bound the memory that is used. */
const LANES = CORES * 2 + 2;
/** A joined video that stops the engine a third time is too long, and no note is at fault. */
const JOIN_RETRIES = 2;

/** @param {Pool} pool @param {SaveJob} job @param {JobUse} use @returns {Promise<Progress>} */
export async function saveMany(pool, job, use) {
  const ending = new AbortController();
  const signal = AbortSignal.any([use.signal, ending.signal]);
  const { name, options, toFolder } = job;
  try {
    const output = options.join ? oneDownload(`${name}.mp4`) : await (toFolder ? folderOutput(name) : zipOutput(name, signal));
    const saving = new Saving(pool, job, output, { ...use, signal }, ending);
    // Neither a joined video nor a copy of stored files is made of separate conversions.
    await (options.join || (options.stored && !options.only) ? saving.onOneWorker() : saving.onAllWorkers());
    signal.throwIfAborted();
    if (saving.tally.progress.written) await output.finish();
    return saving.tally.progress;
  } finally {
    ending.abort();
  }
}

class Saving {
  tally = new Tally();
  /** @type {Task[]} */
  #tasks = [];
  #isPlanned = false;
  /** Each wakes a lane that has run out of tasks. @type {(() => void)[]} */
  #sleepers = [];

  /** @param {Pool} pool @param {SaveJob} job @param {Output} output @param {JobUse} use @param {AbortController} ending Ends the job with a failure. */
  constructor(pool, job, output, use, ending) {
    this.pool = pool;
    this.job = job;
    this.output = output;
    this.use = use;
    this.ending = ending;
  }

  async onOneWorker() {
    const { paths, options } = this.job;
    let written = Promise.resolve();
    /** @param {News} news */
    const onNews = (news) => {
      if (news.kind === "file") written = written.then(() => this.#write(news));
      else if (news.kind === "progress") this.use.onProgress(Object.assign(this.tally.progress, { done: news.done, total: news.total }));
    };
    const retries = options.join ? JOIN_RETRIES : 0;
    this.tally.add(await requestJson(this.pool, "/api/save", options, { body: paths, onNews, retries, signal: this.use.signal, isBackground: true }));
    await written;
  }

  async onAllWorkers() {
    await Promise.all([this.#plan(), ...Array.from({ length: LANES }, () => this.#runLane())]);
  }

  async #plan() {
    const { paths, options } = this.job;
    /** If the list has to be made again, its tasks must still be done only once. */
    const known = new Set();
    /** @param {News} task */
    const onNews = (task) => {
      if (task.kind !== "task" || known.size === known.add(`${task.share[0]} ${task.path}`).size) return;
      this.#tasks.push(task);
      if (!task.is_small || this.#tasks.length >= SMALL_BATCH) this.#sleepers.pop()?.();
    };
    this.tally.progress.total = paths.length > 1 ? paths.length : null;
    try {
      this.tally.add(await requestJson(this.pool, "/worker/plan", options, { body: paths, onNews, retries: MANY_FILES, signal: this.use.signal, isBackground: true }));
      this.tally.progress.total = known.size;
    } finally {
      this.#isPlanned = true;
      for (const wake of this.#sleepers.splice(0)) wake();
    }
  }

  async #runLane() {
    while (!this.use.signal.aborted) {
      const large = this.#tasks.slice(0, SMALL_BATCH).findIndex((task) => !task.is_small);
      const batch = this.#tasks.splice(0, large < 0 ? SMALL_BATCH : Math.max(1, large));
      if (batch.length) await this.#runBatch(batch);
      else if (this.#isPlanned) return;
      else await new Promise((wake) => this.#sleepers.push(() => wake(null)));
    }
  }

  /** @param {Task[]} batch */
  async #runBatch(batch) {
    const left = [...batch];
    let written = Promise.resolve();
    const finishTask = () => {
      left.shift();
      this.tally.progress.done++;
      this.use.onProgress(this.tally.progress);
    };
    /** @param {News} news */
    const onNews = (news) => {
      if (news.kind === "file") written = written.then(() => this.#write(news));
      if (news.kind !== "done") return;
      this.tally.add(news, left[0].share);
      finishTask();
    };
    try {
      await request(this.pool, "/worker/tasks", this.job.options, { body: batch, onNews, signal: this.use.signal, isBackground: true });
    } catch (error) {
      if (!(error instanceof Crashed) || !left.length) throw error;
      this.tally.fail({ path: left[0].path, message: error.message });
      finishTask();
      this.#tasks.unshift(...left);
    }
    await written;
  }

  /** @param {MadeFile} file */
  async #write(file) {
    if (this.use.signal.aborted) return;
    try {
      await this.output.add(file);
      this.tally.progress.written++;
      this.use.onProgress(this.tally.progress);
    } catch (error) {
      if (error instanceof TypeError) this.tally.fail({ path: null, message: `${file.name}: the browser refuses this name (${messageOf(error)})` });
      else this.ending.abort(new Error(`${file.name} cannot be written: ${messageOf(error)}`));
    }
  }
}
