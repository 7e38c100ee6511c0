// Draws one of the frames that a gallery stores for a note. `src/service/gallery/frames.rs` writes them.

/** @import { StoredFrames } from "./data.js" */

/** @param {StoredFrames} frames @param {number} wanted Counted from 0. */
export async function frameAsPng({ width, height, palette, rows }, wanted) {
  const deflated = new Blob([Uint8Array.from(atob(rows), (letter) => letter.charCodeAt(0))]);
  const changes = new DataView(await new Response(deflated.stream().pipeThrough(new DecompressionStream("deflate-raw"))).arrayBuffer());
  const stride = width / 2;
  const pairs = new Uint8Array(stride * height);
  for (let frame = 0, at = 0; frame <= wanted; frame++) {
    const [firstRow, rowCount] = [changes.getUint16(at, true), changes.getUint16(at + 2, true)];
    at += 4;
    for (let pair = firstRow * stride; pair < (firstRow + rowCount) * stride; pair++) pairs[pair] ^= changes.getUint8(at++);
  }
  const picture = new ImageData(width, height);
  picture.data.fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) picture.data.set(palette[(pairs[pixel >> 1] >> (pixel % 2 ? 4 : 0)) & 15], pixel * 4);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  return canvas.convertToBlob();
}
