// The main job in Firefox. Playwright drives only its own build of that, so this uses Puppeteer.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { launch } from "puppeteer-core";
import { familyCard } from "../samples.mjs";
import { comparable, filesIn, onPath, parapara, plainHost, scratchFolder, STANDALONE_PAGE, unzipped, WEB_BUILD } from "../support.mjs";

const card = familyCard();
const notes = [card.demo, ...["later.ppm", "spin.ppm", "winter.ppm"].map((name) => join(card.folder, name))];
const expected = scratchFolder();
parapara("convert", ...notes, "--tidy", "-o", expected);

/** Waits until a download is whole. @param {string} folder */
async function downloadIn(folder) {
  for (let tries = 0; tries < 300; tries++, await setTimeout(100)) {
    const names = readdirSync(folder);
    if (names.length === 1 && names[0].endsWith(".zip") && statSync(join(folder, names[0])).size) return join(folder, names[0]);
  }
  assert.fail("nothing was downloaded");
}

for (const where of ["disk", "a plain host"]) {
  test(`in Firefox, from ${where}, notes play and are saved with the program's frames`, async (context) => {
    const downloads = scratchFolder();
    const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads, "media.autoplay.default": 0 };
    const browser = await launch({ browser: "firefox", executablePath: onPath("firefox-esr"), extraPrefsFirefox });
    context.after(() => browser.close());
    const page = await browser.newPage();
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
    assert.deepEqual(comparable(unzipped(await downloadIn(downloads))), comparable(filesIn(expected)));
  });
}
