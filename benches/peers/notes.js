// Converts notes with flipnote.js, all in one process: node notes.js mp4|ultrafast|gif|rgb|rgba FOLDER NOTE...

import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import process from "node:process";
import { pipeline } from "node:stream/promises";
import { GifImage, KwzParser, PpmParser, WavAudio } from "flipnote.js";

/** @typedef {(note: PpmParser | KwzParser, stem: string) => Promise<void>} Job */

/**
 * Each frame as RGBA, in a buffer of its own because a pipe may still hold the one before.
 * @param {PpmParser | KwzParser} note
 */
function* frames(note) {
  for (let index = 0; index < note.frameCount; index++) {
    yield new Uint8Array(note.getFramePixelsRgba(index).buffer);
  }
}

/**
 * @param {PpmParser | KwzParser} note
 * @param {string} stem
 * @param {string} preset x264's, whose default is medium.
 */
async function video(note, stem, preset) {
  const wav = `${stem}.wav`;
  const hasSound = note.audioTracks.some((track) => note.hasAudioTrack(track));
  if (hasSound) {
    writeFileSync(wav, WavAudio.fromFlipnote(note).getBuffer());
  }
  const options = [
    ["-v", "error", "-y"],
    ["-f", "rawvideo", "-pix_fmt", "rgba", "-s", `${note.imageWidth}x${note.imageHeight}`],
    ["-r", `${note.framerate}`, "-i", "-"],
    hasSound ? ["-i", wav, "-c:a", "aac"] : [],
    ["-vf", "scale=iw*4:ih*4:flags=neighbor", "-pix_fmt", "yuv420p"],
    ["-c:v", "libx264", "-preset", preset, `${stem}.mp4`],
  ];
  const ffmpeg = spawn("ffmpeg", options.flat(), { stdio: ["pipe", "inherit", "inherit"] });
  const [[status]] = await Promise.all([once(ffmpeg, "close"), pipeline(frames(note), ffmpeg.stdin)]);
  rmSync(wav, { force: true });
  if (status !== 0) {
    throw new Error(`FFmpeg ended with status ${status} on ${stem}.mp4`);
  }
}

/** @type {Job} */
async function gif(note, stem) {
  writeFileSync(`${stem}.gif`, GifImage.fromFlipnote(note).getBuffer());
}

/** @type {Job} */
async function rgb(note) {
  const pixels = new Uint32Array(note.imageWidth * note.imageHeight);
  const palette = new Uint32Array(16);
  for (let index = 0; index < note.frameCount; index++) {
    note.getFramePixelsRgba(index, pixels, palette);
  }
}

/** @type {Job} */
async function rgba(note, stem) {
  writeFileSync(`${stem}.rgba`, Buffer.concat([...frames(note)]));
}

/** @type {Record<string, Job | undefined>} */
const jobs = {
  mp4: (note, stem) => video(note, stem, "medium"),
  ultrafast: (note, stem) => video(note, stem, "ultrafast"),
  gif,
  rgb,
  rgba,
};
const [name, folder, ...paths] = process.argv.slice(2);
const job = jobs[name];
if (!job || paths.length === 0) {
  throw new Error("usage: node notes.js mp4|ultrafast|gif|rgb|rgba FOLDER NOTE...");
}
for (const path of paths) {
  const Parser = path.endsWith(".kwz") ? KwzParser : PpmParser;
  await job(new Parser(new Uint8Array(readFileSync(path)).buffer), join(folder, parse(path).name));
}
