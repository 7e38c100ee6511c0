// Reads a file in slices, inside a worker. Each read is a call to another process, so small ones share larger blocks.

/** @import { Source } from "./engine.js" */

/** Most notes fit in one. */
const BLOCK_BYTES = 256 << 10;
const MAX_KEPT_BYTES = 16 << 20;

/** Only workers have it, and the types are those of a page. @type {{readAsArrayBuffer(blob: Blob): ArrayBuffer}} */
const reader = new (Reflect.get(globalThis, "FileReaderSync"))();
/** The most recently used is last. @type {Map<string, Uint8Array>} */
const blocks = new Map();
let keptBytes = 0;
let files = 0;

/** @param {Blob} file @param {number} start @param {number} length */
function readSlice(file, start, length) {
  const bytes = new Uint8Array(reader.readAsArrayBuffer(file.slice(start, start + length)));
  if (bytes.length < Math.min(length, file.size - start)) throw new Error("the file has shrunk");
  return bytes;
}

/** @param {Blob} file @param {number} number @param {number} start */
function blockAt(file, number, start) {
  const key = `${number} ${start}`;
  const known = blocks.get(key);
  const block = known ?? readSlice(file, start, BLOCK_BYTES);
  blocks.delete(key);
  blocks.set(key, block);
  if (!known) keptBytes += block.length;
  for (const [oldest, { length }] of blocks) {
    if (keptBytes <= MAX_KEPT_BYTES) break;
    blocks.delete(oldest);
    keptBytes -= length;
  }
  return block;
}

/** @param {Blob} file @returns {Source} */
export function sourceOfFile(file) {
  const number = files++;
  return {
    size: file.size,
    read(offset, buffer) {
      if (buffer.length >= BLOCK_BYTES) return buffer.set(readSlice(file, offset, buffer.length));
      for (let done = 0; done < buffer.length; ) {
        const within = (offset + done) % BLOCK_BYTES;
        const part = blockAt(file, number, offset + done - within).subarray(within, within + buffer.length - done);
        buffer.set(part, done);
        done += part.length;
      }
    },
  };
}
