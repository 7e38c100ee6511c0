// Pictures, sound and video to make notes of.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

const [ROW_BYTES, FRAME_BYTES] = [256 * 3, 256 * 192 * 3];

/** Makes a file from a filter graph. @param {string} folder @param {string} name @param {string} graph @param {...string} options */
export function madeByFfmpeg(folder, name, graph, ...options) {
  execFileSync("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", graph, ...options, join(folder, name)]);
  return join(folder, name);
}

/** A video of 24 frames with sound, in which a black bar grows by one step of eight pixels a frame. @param {string} folder */
export function growingBar(folder) {
  const graph = "color=white:s=256x192:r=12:d=2,geq=lum='if(lt(X,8*(N+1)),16,235)':cb=128:cr=128[out0];sine=d=2[out1]";
  return madeByFfmpeg(folder, "clip.webm", graph, "-deadline", "realtime");
}

/** The steps of that bar in each frame of a note. @param {Buffer} rgb */
export function barsOf(rgb) {
  const topRow = (/** @type {number} */ frame) => rgb.subarray(frame * FRAME_BYTES).subarray(0, ROW_BYTES);
  return Array.from({ length: rgb.length / FRAME_BYTES }, (_, frame) => Math.round(topRow(frame).filter((value) => value < 128).length / 24));
}
