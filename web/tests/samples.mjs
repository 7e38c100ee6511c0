// Inputs, all made from the demo note by the program itself.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, copyFileSync, linkSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { bankFile, sequenceFile, soundArchive } from "./song.mjs";
import { drawDemo, parapara, scratchFolder } from "./support.mjs";

export const HOSTILE_AUTHOR = "<b>x</b>&\"";
export const HOSTILE_FILE = "<img src=x onerror=alert(1)> #%20&p=+'.ppm";

/** A folder, and the demo note's path outside it. */
function emptyCollection() {
  const scratch = scratchFolder();
  const [folder, demo] = [join(scratch, "Flipnotes"), join(scratch, "demo.ppm")];
  mkdirSync(folder);
  drawDemo(demo);
  return { scratch, folder, demo };
}

/** Three good notes and a damaged one. */
export function someNotes() {
  const collection = emptyCollection();
  const { folder, demo } = collection;
  mkdirSync(join(folder, "old"));
  copyFileSync(demo, join(folder, "bird.ppm"));
  const older = ["--author", "Émile", "--id", "5000000000ABCDEF", "--date", "2010-05-10", "--trim", "0-9"];
  parapara("edit", demo, ...older, "-o", join(folder, "old", "hop.ppm"));
  parapara("edit", demo, "--author", HOSTILE_AUTHOR, "--date", "2012-01-01", "-o", join(folder, HOSTILE_FILE));
  writeFileSync(join(folder, "cut.ppm"), readFileSync(demo).subarray(0, 40));
  return collection;
}

/** A folder of links to the demo note. @param {number} count */
export function manyNotes(count) {
  const { folder, demo } = emptyCollection();
  for (let number = 0; number < count; number++) linkSync(demo, join(folder, `${number}.ppm`));
  return folder;
}

/** `game.narc`, which holds sound, plain bytes and the compressed `inner.carc`, which holds graphics. */
export function nestedArchive() {
  const { scratch, demo } = emptyCollection();
  const [outer, inner] = [join(scratch, "outer"), join(scratch, "inner")];
  for (const folder of [outer, inner]) mkdirSync(folder);
  const [still, moving, tune] = ["still.png", "moving.gif", "tune.wav"].map((name) => join(scratch, name));
  parapara("convert", demo, "--frames", "3", "-o", still);
  parapara("convert", demo, "--frames", "0-3", "--layer", "1", "-o", moving);
  parapara("convert", demo, "-o", tune);
  parapara("import", still, "-o", join(inner, "title.nscr"));
  parapara("import", moving, "-o", join(inner, "bird.nanr"));
  parapara("import", tune, "-o", join(outer, "tune.swav"));
  writeFileSync(join(outer, "music.sdat"), soundArchive());
  writeFileSync(join(outer, "words.dat"), "Plain words.".padEnd(600) + "The second page.");
  parapara("pack", inner, "-o", join(outer, "inner.carc"));
  const archive = join(scratch, "game.narc");
  parapara("pack", outer, "-o", archive);
  return { archive, inner };
}

/** Where a DSi note's header has its author's name, ID and file name, and where its table of frames starts. */
const [NAME_AT, ID_AT, FILE_NAME_AT, FRAME_TABLE_AT] = [0x40, 0x5e, 0x78, 0x6a8];

/** A card of three people's notes, of which one is a spin-off, and three damaged notes. */
export function familyCard() {
  const collection = emptyCollection();
  const { scratch, folder, demo } = collection;
  let count = 0;
  /** @param {string} author @param {string} date */
  const noteBy = (author, date) => {
    const path = join(scratch, `${count++}.ppm`);
    const id = `500000000000000${author.length}`;
    parapara("create", frames, "--author", author, "--id", id, "--date", date, "-o", path);
    return readFileSync(path);
  };
  const frames = join(scratch, "frames.gif");
  parapara("convert", demo, "--frames", "0-19", "-o", frames);
  /** @param {string} name @param {Buffer} bytes */
  const put = (name, bytes) => writeFileSync(join(folder, name), bytes);
  const original = noteBy("Ada", "2010-03-03T10:00:00");
  put("A12DEC_0A13BC9F69FBF_000.ppm", original);
  put("later.ppm", noteBy("Ada", "2010-03-20T10:00:00"));
  put("winter.ppm", noteBy("Boris", "2010-12-24T10:00:00"));

  const spinOff = Buffer.from(original).fill(0, NAME_AT, NAME_AT + 22);
  spinOff.write("Cleo", NAME_AT, "utf16le");
  spinOff[ID_AT] = 4;
  spinOff[FILE_NAME_AT] ^= 0x55;
  put("spin.ppm", spinOff);

  const badOffset = noteBy("Offset", "2009-01-01T10:00:00");
  badOffset.writeUInt32LE(0x7fffff00, FRAME_TABLE_AT + 4 * 15);
  put("offset.ppm", badOffset);
  // Only a note whose signature fails is searched for overwritten frames.
  const overwritten = noteBy("Overwrite", "2009-02-01T10:00:00");
  overwritten.fill(7, overwritten.length - 144, overwritten.length - 16);
  const noise = createHash("shake256", { outputLength: overwritten.length >> 3 }).digest();
  noise.copy(overwritten, overwritten.length >> 1);
  put("overwritten.ppm", overwritten);
  const whole = noteBy("Private", "2009-03-01T10:00:00");
  put("half.ppm", whole.subarray(0, whole.length >> 1));
  return collection;
}

/**
 * A FAT image with the notes later.ppm and spin.ppm, from which winter.ppm was deleted. Empty space takes no room on disk.
 * @param {string} notes The folder of `familyCard`.
 * @param {number} megabytes
 * @param {boolean} [atTheEnd] Puts the notes in its last 64 MB.
 */
export function cardImage(notes, megabytes, atTheEnd = false) {
  const image = join(scratchFolder(), "card.img");
  /** @param {string} program @param {...string} words */
  const run = (program, ...words) => execFileSync(program, words, { stdio: "pipe", env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });
  run("mkfs.fat", "-C", ...(atTheEnd ? ["-F", "32", "-s", "64"] : []), image, String(megabytes * 1024));
  if (atTheEnd) {
    // FAT32 notes where its next free cluster is, and mtools starts there.
    const [file, next] = [openSync(image, "r+"), Buffer.alloc(4)];
    next.writeUInt32LE((megabytes - 64) * 32);
    writeSync(file, next, 0, 4, 512 + 492);
    closeSync(file);
  }
  run("mcopy", "-i", image, ...["later.ppm", "winter.ppm", "spin.ppm"].map((name) => join(notes, name)), "::");
  run("mdel", "-i", image, "::winter.ppm");
  return image;
}

export const PALETTES = 30;
export const SONGS = 40;

/** A folder of archives and loose files, with the awkward cases of real games. */
export function gameFolder() {
  const { scratch, folder, demo } = emptyCollection();
  const [graphics, screens] = [join(scratch, "graphics"), join(scratch, "screens")];
  for (const made of [graphics, screens, join(folder, "sound")]) mkdirSync(made);
  const [still, moving] = [join(scratch, "still.png"), join(scratch, "moving.gif")];
  parapara("convert", demo, "--frames", "3", "-o", still);
  parapara("convert", demo, "--frames", "0-39", "--layer", "1", "-o", moving);
  parapara("import", still, "-o", join(graphics, "title.nscr"));
  parapara("import", moving, "-o", join(graphics, "bird.nanr"));
  for (let number = 0; number < PALETTES; number++) {
    copyFileSync(join(graphics, "bird.nclr"), join(graphics, `gs_opening_sequence_long_${String(number).padStart(8, "0")}.nclr`));
  }
  copyFileSync(join(graphics, "title.nscr"), join(screens, "title_ja.nscr"));
  parapara("pack", graphics, "-o", join(folder, "Title.carc"));
  parapara("pack", screens, "-o", join(folder, "Translated.carc"));
  parapara("convert", demo, "--frames", "3", "--scale", "8", "-o", join(folder, "poster.png"));
  writeFileSync(join(folder, "cut.png"), readFileSync(still).subarray(0, -40));
  writeFileSync(join(scratch, "words.txt"), "Hidden words. ".repeat(50));
  parapara("compress", join(scratch, "words.txt"), "--codec", "lz10", "-o", join(folder, "words.lz"));

  const archive = soundArchive(Array.from({ length: SONGS }, (_, number) => `${number % 2 ? "BATTLE" : "TOWN"}_${number}`));
  const sounds = {
    "music.sdat": archive,
    "cut.sdat": archive.subarray(0, archive.length - 30),
    "lone.sseq": sequenceFile(),
    "drums.sbnk": bankFile(5),
    "square.sbnk": bankFile(),
  };
  for (const [name, bytes] of Object.entries(sounds)) writeFileSync(join(folder, "sound", name), Buffer.from(bytes));
  return { scratch, folder, graphics };
}

/** Variations on the demo note, for the README's picture. */
export function showcase() {
  const { folder, demo } = emptyCollection();
  const looks = [
    ["white", "red", "blue"],
    ["black", "inverse", "blue"],
    ["white", "inverse", "red"],
    ["black", "red", "inverse"],
    ["white", "blue", "inverse"],
    ["white", "inverse", "inverse"],
    ["black", "inverse", "red"],
  ];
  for (let number = 0; number < 15; number++) {
    const [paper, first, second] = looks[number % looks.length];
    const look = ["--paper", paper, "--pen", `1=${first}`, "--pen", `2=${second}`, "--speed", String(5 + (number % 4))];
    const about = ["--date", `2026-11-${28 - number}`, "--thumbnail-frame", String((53 + number * 19) % 80)];
    parapara("edit", demo, ...look, ...about, "-o", join(folder, `bird-${number + 1}.ppm`));
  }
  return folder;
}
