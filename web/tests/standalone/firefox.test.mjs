// The main job in Firefox. Playwright drives only its own build of that, so this uses Puppeteer.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { launch } from "puppeteer-core";
import { barsOf, growingBar } from "../clips.mjs";
import { familyCard } from "../samples.mjs";
import { comparable, filesIn, onPath, parapara, plainHost, scratchFolder, STANDALONE_PAGE, unzipped, WEB_BUILD } from "../support.mjs";

const card = familyCard();
const notes = [card.demo, ...["later.ppm", "spin.ppm", "winter.ppm"].map((name) => join(card.folder, name))];
const expected = scratchFolder();
parapara("convert", ...notes, "--tidy", "-o", expected);

/** Waits until a download is whole. @param {string} folder @param {string} extension */
async function downloadIn(folder, extension) {
  for (let tries = 0; tries < 300; tries++, await setTimeout(100)) {
    const names = readdirSync(folder);
    if (names.length === 1 && names[0].endsWith(extension) && statSync(join(folder, names[0])).size) return join(folder, names[0]);
  }
  assert.fail("nothing was downloaded");
}

/** @param {import("node:test").TestContext} context */
async function firefox(context) {
  const downloads = scratchFolder();
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads, "media.autoplay.default": 0 };
  const browser = await launch({ browser: "firefox", executablePath: onPath("firefox-esr"), extraPrefsFirefox });
  context.after(() => browser.close());
  return { page: await browser.newPage(), downloads };
}

for (const where of ["disk", "a plain host"]) {
  test(`in Firefox, from ${where}, notes play and are saved with the program's frames`, async (context) => {
    const { page, downloads } = await firefox(context);
    await page.goto(where === "disk" ? STANDALONE_PAGE : (await plainHost(context, join(WEB_BUILD, "site"))).address);
    await page.locator("::-p-text(Choose files)").click();
    await (await page.waitForSelector("input#picker"))?.uploadFile(...notes);
    await page.waitForFunction(() => [...document.querySelectorAll(".notes-view img")].filter((image) => Reflect.get(image, "naturalWidth")).length === 4);
    await page.locator(".tile").click();
    await page.waitForFunction(() => document.querySelector("video")?.videoWidth === 1024);
    await page.keyboard.press("Escape");
    await page.waitForFunction(() => !document.querySelector("video"));
    await page.locator("[aria-label='Save many notes']").click();
    await page.locator(".sheet footer button").click();
    assert.deepEqual(comparable(unzipped(await downloadIn(downloads, ".zip"))), comparable(filesIn(expected)));
  });
}

test("in Firefox, a video becomes a note that moves as it does", async (context) => {
  const { page, downloads } = await firefox(context);
  await page.goto(`${STANDALONE_PAGE}#view=make`);
  await page.locator("::-p-text(Choose pictures)").click();
  await (await page.waitForSelector("input#picker"))?.uploadFile(growingBar(scratchFolder()));
  await page.waitForSelector(".summary", { timeout: 120_000 });
  await page.locator("::-p-text(Save the note)").click();
  const bars = barsOf(parapara("convert", await downloadIn(downloads, ".ppm"), "--to", "rgb", "-o", "-"));
  // Firefox does not say which frame it has handed over, and when it is busy that may be a later one.
  assert.ok(new Set(bars).size >= 12 && bars.every((bar, frame) => Math.abs(bar - (24 * (frame + 1)) / bars.length) <= 6), String(bars));
});
