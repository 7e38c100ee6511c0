// Inputs, all made from the demo note by the program itself.

import { copyFileSync, linkSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { soundArchive } from "./song.mjs";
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
