// The routes of docs/page.md, asked of the workers instead of a server.

import { jsonOf } from "../../engine/collector.js";
import { queryString } from "../../query_string.js";
import { Crashed } from "./engine_worker.js";

/** @import { Params } from "../../query_string.js" */
/** @import { JobOptions, Pool } from "./pool.js" */

/**
 * @typedef {object} RequestOptions
 * @property {unknown} [body] Makes the request a POST, with this as JSON.
 * @property {number} [retries] For a request that reads many files: how many of them may stop the engine. It is then asked
 * again without that file, which fails alone.
 */

/** Rejects with the engine's message if the request fails. @param {Pool} pool @param {string} route @param {Params} params @param {RequestOptions & JobOptions} [options] */
export async function request(pool, route, params, { body, retries = 0, ...options } = {}) {
  /** @type {[number, string][]} */
  const avoid = [];
  for (;;) {
    try {
      const reply = await pool.run({ kind: "ask", target: `${route}?${queryString(params)}`, body: JSON.stringify(body), avoid }, options);
      if (reply.status >= 400) throw new Error((await jsonOf(reply.content)).error);
      return reply;
    } catch (error) {
      if (!(error instanceof Crashed) || error.file === undefined || avoid.length >= retries) throw error;
      avoid.push([error.file, error.message]);
    }
  }
}

/** @param {Parameters<typeof request>} parts */
export async function requestJson(...parts) {
  return jsonOf((await request(...parts)).content);
}

/** For `retries`. More files than this that each stop the engine point to a fault that is not theirs. */
export const MANY_FILES = 20;
