// Real files through parapara.html, beside the program: `node corpus.mjs CORPUS VIDEOS [STEP]`.
// It takes every STEP-th note, and leaves the page's videos in VIDEOS for other decoders.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { downloadBy, drop, filesIn, framesOf, launch, parapara, saveDialogButton, scratchFolder, STANDALONE_PAGE, unzipped, visit } from "../support.mjs";

const [corpus, videos, step = "1"] = process.argv.slice(2);
const browser = await launch();
after(() => browser.close());

/** What the page saves of `path`, after a click on `button`. @param {import("node:test").TestContext} context @param {string} path @param {string} button */
async function savedByPage(context, path, button) {
  const page = await visit(context, browser, STANDALONE_PAGE);
  page.setDefaultTimeout(300_000);
  await drop(page, [path]);
  await page.getByRole("button", { name: button }).click();
  return unzipped((await downloadBy(page, await saveDialogButton(page))).path);
}

test("videos of both consoles' notes have the program's names and frames", async (context) => {
  const [notes, expected] = [scratchFolder(), scratchFolder()];
  const all = ["ppm", "kwz"].flatMap((kind) => {
    const folder = join(corpus, "flipnote", kind);
    return readdirSync(folder).filter((name) => name.endsWith(`.${kind}`)).map((name) => join(folder, name));
  });
  for (const note of all.filter((_, index) => index % Number(step) === 0)) copyFileSync(note, join(notes, basename(note)));
  parapara("convert", notes, "--tidy", "-o", expected);
  const [saved, wanted] = [await savedByPage(context, notes, "Save many notes"), filesIn(expected)];
  assert.deepEqual(Object.keys(saved), Object.keys(wanted));
  mkdirSync(videos, { recursive: true });
  for (const [name, video] of Object.entries(saved)) {
    writeFileSync(join(videos, name), video);
    if (!video.equals(wanted[name])) assert.equal(framesOf(video), framesOf(wanted[name]), name);
  }
});

test("the pictures and animations of an archive are the program's", async (context) => {
  const [archive, expected] = [join(corpus, "nitro/archive/hg-37e654-8.narc"), scratchFolder()];
  parapara("convert", archive, "-o", expected);
  assert.deepEqual(Object.values(await savedByPage(context, archive, "Save all")), Object.values(filesIn(expected)));
});
