// The results that the page has asked for. They are kept here, so that any worker can make the next one.

/** @typedef {{blob: Blob, fileName: string, warnings: string[]}} Result */
/** @typedef {{result: Promise<Result>, users: number, cancel: AbortController, size?: number}} Entry */

const MAX_KEPT_BYTES = 128 << 20;
const MAX_KEPT_RESULTS = 2000;

export class Results {
  /** The most recently used is last. @type {Map<string, Entry>} */
  #entries = new Map();
  #bytes = 0;

  /** The result for `key`. `make` is cancelled once all who wait for it are. @param {string} key @param {(signal: AbortSignal) => Promise<Result>} make @param {AbortSignal} [signal] */
  async get(key, make, signal) {
    signal?.throwIfAborted();
    const entry = this.#entries.get(key) ?? this.#start(key, make);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    entry.users++;
    const leave = () => {
      if (--entry.users > 0 || entry.size !== undefined) return;
      this.#forget(key, entry);
      entry.cancel.abort();
    };
    signal?.addEventListener("abort", leave);
    try {
      const result = await entry.result;
      signal?.throwIfAborted();
      return result;
    } finally {
      signal?.removeEventListener("abort", leave);
    }
  }

  /** @param {string} key @param {(signal: AbortSignal) => Promise<Result>} make */
  #start(key, make) {
    const cancel = new AbortController();
    /** @type {Entry} */
    const entry = { result: make(cancel.signal), users: 0, cancel };
    entry.result.then(({ blob }) => this.#keep(entry, blob.size), () => this.#forget(key, entry));
    return entry;
  }

  /** @param {Entry} made @param {number} size */
  #keep(made, size) {
    if (made.cancel.signal.aborted) return;
    made.size = size;
    this.#bytes += size;
    for (const [key, entry] of this.#entries) {
      if (this.#bytes <= MAX_KEPT_BYTES && this.#entries.size <= MAX_KEPT_RESULTS) return;
      if (entry.size !== undefined && entry !== made) this.#forget(key, entry);
    }
  }

  /** @param {string} key @param {Entry} entry */
  #forget(key, entry) {
    if (this.#entries.get(key) !== entry) return;
    this.#entries.delete(key);
    this.#bytes -= entry.size ?? 0;
  }
}
