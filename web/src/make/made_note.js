// The reply of `/api/make`, which docs/page.md describes.

/**
 * @typedef {object} Account
 * @property {number} file_size
 * @property {number} width
 * @property {number} height
 * @property {number[][]} palette
 * @property {number} frames
 * @property {number} fps
 * @property {number | null} sample_rate
 * @property {number | null} meter
 * @property {string[]} over_limits
 * @property {string[]} warnings
 */

/** @typedef {ReturnType<typeof madeNote>} MadeNote */

/** @param {Uint8Array<ArrayBuffer>} reply */
export function madeNote(reply) {
  let at = 4;
  const next = (/** @type {number} */ size) => reply.subarray(at, (at += size));
  /** @type {Account} */
  const account = JSON.parse(new TextDecoder().decode(next(new DataView(reply.buffer, reply.byteOffset).getUint32(0, true))));
  const [file, pixels] = [next(account.file_size), next(account.frames * account.width * account.height)];
  return { ...account, file, pixels, music: new Int16Array(reply.slice(at).buffer) };
}
