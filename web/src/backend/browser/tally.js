// Adds up what several workers report of one job.

/** @import { Problem, Progress } from "../data.js" */

/** As in the program's `src/service/saving/progress.rs`. */
const MAX_LISTED = 200;

export class Tally {
  /** @type {Progress} */
  progress = { done: 0, total: null, written: 0, joined: 0, failed: 0, warned: 0, passed_over: {}, failures: [], warnings: [] };
  /** Each share of a file's results repeats the warnings about the file itself. @type {Set<string>} */
  #sharedWarnings = new Set();

  /** Counts all but `done`, `total` and `written`. @param {Progress} part @param {[index: number, count: number]} [share] */
  add({ joined, failed, warned, failures, warnings, passed_over }, [index, count] = [0, 1]) {
    const own = this.progress;
    const isNew = (/** @type {Problem} */ warning) => this.#sharedWarnings.size < this.#sharedWarnings.add(JSON.stringify(warning)).size;
    const fresh = count > 1 ? warnings.filter(isNew) : warnings;
    own.joined += joined;
    own.failed += failed;
    own.warned += count > 1 ? fresh.length : warned;
    own.failures.push(...failures.slice(0, MAX_LISTED - own.failures.length));
    own.warnings.push(...fresh.slice(0, MAX_LISTED - own.warnings.length));
    if (index > 0) return;
    for (const [what, number] of Object.entries(passed_over)) own.passed_over[what] = (own.passed_over[what] ?? 0) + number;
  }

  /** @param {Problem} failure */
  fail(failure) {
    if (this.progress.failed++ < MAX_LISTED) this.progress.failures.push(failure);
  }
}
