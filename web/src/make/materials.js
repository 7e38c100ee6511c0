// The user's files, made ready for the engine. It reads pictures and GIFs itself, and the browser decodes the rest.

import { naturalOrder } from "../text.js";
import { capturedFile, decodedSound, SAMPLE_RATE, shrunkPicture } from "./captured.js";
import { VideoReader } from "./video_frames.js";

/** A note's music lasts no longer. */
export const LONGEST_SECONDS = 60;
/** So much of a video is shown while the rest is read. */
const OPENING_SECONDS = 1;
/** Sound and picture often differ in length by this much. */
const SLACK_SECONDS = 0.15;
/** A larger still is shrunk once, so that a change of the look need not decode it again. */
const LARGE_BYTES = 256 << 10;
/** Four times a DSi's canvas. @type {[number, number]} */
const STILL_SIZE = [1024, 768];
const EXTENSIONS = {
  picture: /\.(png|apng|jpe?g|gif|webp|bmp|avif|heic)$/i,
  video: /\.(mp4|m4v|mov|webm|mkv|ogv|avi|3gp)$/i,
  sound: /\.(mp3|wav|flac|ogg|oga|opus|m4a|aac|weba)$/i,
  note: /\.(ppm|kwz)$/i,
};

/** What a file is to a new note, if anything. @param {File} file */
export function roleOf({ name }) {
  return /** @type {(keyof typeof EXTENSIONS)[]} */ (Object.keys(EXTENSIONS)).find((role) => EXTENSIONS[role].test(name));
}

/** The pictures and videos among `files`, in the order of their names. @param {File[]} files */
export function picturesAmong(files) {
  return files.filter((file) => ["picture", "video"].includes(roleOf(file) ?? "")).sort((a, b) => naturalOrder(a.name, b.name));
}

/** @param {File} file */
export async function readyPicture(file) {
  const head = new TextDecoder("latin1").decode(await file.slice(0, 16 << 10).arrayBuffer());
  const isPhotograph = head.startsWith("\xFF\xD8") || /\.(avif|heic)$/i.test(file.name);
  // Other files may be exact drawings or animations, which the browser would blur or cut to one frame.
  const isLeftAlone = file.size <= (isPhotograph ? LARGE_BYTES : 8 * LARGE_BYTES) || /^GIF|acTL|ANIM/.test(head);
  if (isLeftAlone && !head.includes("ftyp")) return file;
  const bitmap = await createImageBitmap(file).catch(() => Promise.reject(new Error(`This browser cannot decode ${file.name}.`)));
  const { picture } = shrunkPicture(bitmap, [bitmap.width, bitmap.height], STILL_SIZE);
  bitmap.close();
  return new File([await picture], file.name);
}

/** @param {File} file */
export async function readyMusic(file) {
  if (roleOf(file) === "note") return file;
  // A little more than fits lets the engine say that it was cut.
  const sound = await decodedSound(file, 0, LONGEST_SECONDS + 2).catch((error) => {
    throw error instanceof RangeError ? error : new Error(`This browser cannot decode the sound of ${file.name}.`);
  });
  return capturedFile(file.name, sound, []);
}

/**
 * A part of a video with its sound, and the seconds of the video that it covers.
 * @param {File} file @param {number} start @param {number} seconds
 * @param {{signal: AbortSignal, onOpening(opening: File): void, onProgress(share: number): void, warn(warning: string): void}} use
 */
export async function readyVideo(file, start, seconds, { signal, onOpening, onProgress, warn }) {
  const reading = new AbortController();
  const reader = new VideoReader(file, AbortSignal.any([signal, reading.signal]));
  try {
    const length = await reader.open();
    if (start >= length) throw new Error(`${file.name} ends after ${length.toFixed(1)} s, before the start.`);
    const end = Math.min(length, start + Math.min(seconds, LONGEST_SECONDS));
    if (seconds > LONGEST_SECONDS && end < length && Number.isFinite(length)) warn(`only ${LONGEST_SECONDS} s of ${file.name} are taken; Start chooses which`);
    // A browser fails in the same way for a video with no sound, and for sound that it cannot decode.
    const sound = decodedSound(file, start, end - start).catch((error) => {
      warn(error instanceof RangeError ? error.message : `${file.name} has no sound, or none that this browser can decode`);
      return new Int16Array();
    });
    const openings = [start, start + OPENING_SECONDS];
    const pictures = await reader.read(start, end, (time) => {
      onProgress((time - start) / (end - start));
      if (!(time >= openings[0])) return;
      openings.shift();
      reader.soFar(time + 1 / 30).then((opening) => onOpening(capturedFile(file.name, new Int16Array(), opening)));
    });
    const missing = pictures.reduce((sum, { seconds }) => sum + seconds, 0) - (await sound).length / SAMPLE_RATE;
    // A browser does not say when a video's sound starts.
    if ((await sound).length && missing > SLACK_SECONDS) warn(`the sound of ${file.name} is ${missing.toFixed(1)} s shorter than its picture; if it started late there, it is early here`);
    return { file: capturedFile(file.name, await sound, pictures), start, end: end < length ? end : Infinity };
  } finally {
    reading.abort();
  }
}
