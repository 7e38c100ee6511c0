// Making a note on the page.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { barsOf, growingBar, madeByFfmpeg } from "./clips.mjs";
import { assertTexts, downloadBy, drawDemo, drop, framesOf, launch, parapara, scratchFolder, serve, visit } from "./support.mjs";

/** @import { Page } from "playwright-core" */

const [viewed, folder] = [scratchFolder(), scratchFolder()];
drawDemo(join(viewed, "demo.ppm"));
const gif = madeByFfmpeg(folder, "<b>wheel.gif", "testsrc=s=160x120:r=10:d=1");
const song = madeByFfmpeg(folder, "song.mp3", "sine=d=3");
const video = growingBar(folder);
const noise = madeByFfmpeg(folder, "noise.gif", "nullsrc=s=256x192:r=20:d=8,geq=lum='random(1)*255':cb=128:cr=128");

const [server, browser] = await Promise.all([serve(viewed), launch()]);
after(() => Promise.all([server.stop(), browser.close()]));

/** @param {import("node:test").TestContext} context @param {string[]} files @param {import("playwright-core").BrowserContextOptions} [options] */
async function making(context, files, options) {
  const page = await visit(context, browser, server.address, options);
  await page.locator(".tile").waitFor();
  await drop(page, files);
  return page;
}

/** Waits until the note is made with this summary, and saves it. @param {Page} page @param {string} summary */
async function saved(page, summary) {
  await assertTexts(page.locator(".summary"), [summary]);
  const { name, bytes } = await downloadBy(page, page.getByRole("button", { name: "Save the note" }));
  const path = join(scratchFolder(), name.replace(/.*\./, "note."));
  writeFileSync(path, bytes);
  return { name, path, pixels: parapara("convert", path, "--to", "rgb", "--scale", "1", "-o", "-"), info: JSON.parse(String(parapara("info", "--json", path))) };
}

/** The pixels of what the program makes of a file. @param {string} file @param {...string} flags */
function created(file, ...flags) {
  const path = join(scratchFolder(), "note");
  parapara("create", file, "--auto-fit", "-o", path, ...flags);
  return parapara("convert", path, "--to", "rgb", "--scale", "1", "-o", "-");
}

/** Waits until the preview shows other pixels than it does now. @param {Page} page @param {() => Promise<unknown>} [action] */
async function previewChanges(page, action) {
  const before = await page.locator(".preview canvas").evaluate((/** @type {HTMLCanvasElement} */ canvas) => canvas.toDataURL());
  await action?.();
  await page.waitForFunction((old) => document.querySelector("canvas")?.toDataURL() !== old, before);
}

test("a dropped GIF plays as a note, follows its look, and is saved as the program makes it", async (context) => {
  const page = await making(context, [gif]);
  const first = await saved(page, "20 frames at 20 a second, 1.0 s");
  assert.match(first.name, /b.wheel\.ppm$/);
  assert.ok(first.pixels.equals(created(gif)));
  await assertTexts(page.locator(".make-page h1"), ["<b>wheel.gif"]);
  await page.getByText("A console refuses this note").waitFor();
  await previewChanges(page);

  await page.getByLabel("Play or pause").click();
  await previewChanges(page, () => page.getByLabel("Brightness").fill("40"));
  await page.getByLabel("Console", { exact: true }).selectOption("3DS");
  await page.getByLabel("Speed", { exact: true }).selectOption("6");
  const second = await saved(page, "6 frames at 6 a second, 1.0 s");
  assert.ok(second.pixels.equals(created(gif, "--to", "kwz", "--fps", "6", "--brightness", "40")));

  await page.getByRole("link", { name: "Notes", exact: true }).click();
  await page.getByText("1 note", { exact: true }).waitFor();
});

test("a video gives every frame and its sound, and a part of it can be chosen", async (context) => {
  const page = await making(context, [video]);
  const { pixels, info } = await saved(page, "24 frames at 12 a second, 2.0 s");
  assert.deepEqual(barsOf(pixels), Array.from({ length: 24 }, (_, frame) => frame + 1));
  assert.match(JSON.stringify(info.tracks), /bgm/);

  await page.getByLabel("Start").fill("1.5");
  await page.getByLabel("Start").press("Enter");
  assert.deepEqual(barsOf((await saved(page, "6 frames at 12 a second, 0.5 s")).pixels), [19, 20, 21, 22, 23, 24]);
});

test("music is added, and the picture repeats to its length", async (context) => {
  const page = await making(context, [gif, song]);
  await page.getByText("the music is cut to the picture's 1.00 s").waitFor();
  await page.getByLabel("Speed", { exact: true }).selectOption("2");
  await page.getByLabel("Repeat the picture").check();
  await page.locator(".summary", { hasText: /^[67] frames at 2 a second/ }).waitFor();
  const { path } = await saved(page, (await page.locator(".summary").textContent()) ?? "");
  const sound = parapara("convert", path, "--track", "bgm", "-o", "-");
  assert.ok(sound.length > 2 * 8180 * 2.9 && Math.max(...new Int16Array(Uint8Array.from(sound.subarray(-9000, -8000)).buffer)) > 2000);
  await page.getByLabel("Remove the music").click();
  await assertTexts(page.locator(".summary"), ["2 frames at 2 a second, 1.0 s"]);
});

test("a note that overfills the meter is shown but not saved, until it is made to fit", async (context) => {
  const page = await making(context, [noise]);
  await page.getByText(/to fit a console, the note plays at 12 frames a second instead of 20/i).waitFor();
  await page.getByLabel("Auto-fit").uncheck();
  await page.locator(".memory.bad", { hasText: /1\d\d%/ }).waitFor();
  assert.ok(await page.getByRole("button", { name: "Save the note" }).isDisabled());
});

test("stills follow their names, and a bad file is named and does no harm", async (context) => {
  const stills = ["black", "white", "red"].map((colour, at) => madeByFfmpeg(folder, `${[2, 10, 9][at]}.png`, `color=${colour}:s=256x192,format=rgb24`, "-frames:v", "1"));
  writeFileSync(join(folder, "broken.mp4"), "no video");
  writeFileSync(join(folder, "cut.png"), readFileSync(stills[0]).subarray(0, 60));
  const page = await making(context, [join(folder, "broken.mp4")], { viewport: { width: 390, height: 800 }, hasTouch: true });
  await page.getByText("This browser cannot decode broken.mp4.").waitFor();
  await drop(page, [join(folder, "cut.png")]);
  await page.locator(".notice.bad", { hasText: /^The note cannot be madecut\.png: the picture is/i }).waitFor();
  await drop(page, stills);
  const { path } = await saved(page, "3 frames at 12 a second, 0.3 s");
  const expected = join(scratchFolder(), "expected.ppm");
  parapara("create", stills[0], stills[2], stills[1], "-o", expected);
  assert.equal(...(/** @type {[string, string]} */ ([path, expected].map((note) => framesOf(parapara("convert", note, "--to", "gif", "-o", "-"))))));
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
