// Gathers the bytes of a result as they are written.

/** @import { Bytes } from "./messages.js" */

/** More than this goes into a blob, so that a result of any size needs little memory of the script's own. */
const MAX_HELD_BYTES = 16 << 20;

export class Collector {
  /** @type {Blob[]} */
  #blobs = [];
  /** @type {Uint8Array<ArrayBuffer>[]} */
  #held = [];
  #heldBytes = 0;

  /** @param {Bytes} part */
  add(part) {
    if (part instanceof Blob) {
      this.#spill();
      this.#blobs.push(part);
      return;
    }
    this.#held.push(part);
    this.#heldBytes += part.length;
    if (this.#heldBytes > MAX_HELD_BYTES) this.#spill();
  }

  /** Gives all that was added, and starts afresh. @returns {Bytes} */
  take() {
    if (this.#blobs.length) {
      this.#spill();
      return new Blob(this.#blobs.splice(0));
    }
    const [parts, size] = [this.#held.splice(0), this.#heldBytes];
    this.#heldBytes = 0;
    if (parts.length === 1) return parts[0];
    const whole = new Uint8Array(size);
    let offset = 0;
    for (const part of parts) {
      whole.set(part, offset);
      offset += part.length;
    }
    return whole;
  }

  #spill() {
    if (this.#held.length) this.#blobs.push(new Blob(this.#held.splice(0)));
    this.#heldBytes = 0;
  }
}

/** @param {Bytes} content */
export async function bytesOf(content) {
  return content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
}

/** @param {Bytes} content */
export async function jsonOf(content) {
  return JSON.parse(new TextDecoder().decode(await bytesOf(content)));
}
