// What only parapara.html has: its first screen, saving into a folder, and needing no network.

import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { familyCard, gameFolder, SONGS } from "../samples.mjs";
import { assertAudible, drop, filesAreKept, isPlaying, launch, pickPrivateFolder, plainHost, save, scratchFolder, STANDALONE_PAGE, titles, visit, WEB_BUILD } from "../support.mjs";

/** @typedef {import("playwright-core").Page} Page */

const [card, browser] = [familyCard(), await launch()];
after(() => browser.close());
const SITE = join(WEB_BUILD, "site");

/** The size of each file in the browser's private folder, by its path. @param {Page} page @returns {Promise<Record<string, number>>} */
function privateFiles(page) {
  return page.evaluate(async () => {
    /** @param {any} folder @param {string} above @returns {Promise<[string, number][]>} */
    const list = async (folder, above) => {
      const found = [];
      for await (const [name, entry] of folder) found.push(...(entry.kind === "file" ? [[above + name, (await entry.getFile()).size]] : await list(entry, `${above}${name}/`)));
      return /** @type {[string, number][]} */ (found);
    };
    return Object.fromEntries((await list(await navigator.storage.getDirectory(), "")).sort());
  });
}

test("the demo note plays from the first screen, and gives way to the user's own", async (context) => {
  const page = await visit(context, browser, STANDALONE_PAGE);
  await page.getByText("private/ds/app").waitFor();
  await page.getByRole("button", { name: "Try the demo note" }).click();
  await isPlaying(page);
  await assertAudible(page.locator("video"));
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(card.demo)));
  await drop(page, [card.folder]);
  await titles(page, "7 notes");
  assert.equal(await page.locator("#collection").textContent(), "Flipnotes");
  await page.getByLabel("Close these files").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Choose files" }).click()]);
  await chooser.setFiles(["later.ppm", "winter.ppm"].map((name) => join(card.folder, name)));
  assert.deepEqual(await titles(page, "2 notes"), ["Boris", "Ada"]);
});

test("the one file asks for nothing, and its policy forbids every connection", async (context) => {
  const host = await plainHost(context, WEB_BUILD);
  const page = await browser.newPage();
  context.after(() => page.close());
  await page.goto(`${host.address}parapara.html`);
  await drop(page, [card.folder]);
  await page.locator(".tile").first().click();
  await isPlaying(page);
  assert.equal(await page.evaluate((url) => fetch(url).then(() => "sent", () => "refused"), `${host.address}out`), "refused");
  assert.deepEqual(host.requests, ["/parapara.html"]);
  assert.doesNotMatch(readFileSync(join(WEB_BUILD, "parapara.html"), "utf8").match(/default-src[^"]*/)?.[0] ?? "none", /unsafe-inline|'unsafe-eval|http|\*|none$/);
});

test("the site works offline after one visit", async (context) => {
  const host = await plainHost(context, SITE);
  const page = await visit(context, browser, host.address);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => null));
  host.stop();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  await page.goto("about:blank");
  await page.goto(host.address);
  await page.getByRole("button", { name: "Try the demo note" }).click();
  await isPlaying(page);
});

test("results stream into a chosen folder, and never replace what is there", async (context) => {
  const page = await visit(context, browser, (await plainHost(context, SITE)).address);
  await drop(page, [card.folder]);
  await pickPrivateFolder(page);
  for (let time = 0; time < 3; time++) {
    await page.getByLabel("Save many notes").click();
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.getByText("7 files saved").waitFor();
    await page.getByRole("button", { name: "Done" }).click();
  }
  const files = await privateFiles(page);
  const winter = "2010-12-24_10-00-00_Boris.mp4";
  assert.equal(Object.keys(files).length, 21);
  assert.ok(files[winter] > 1000 && files[`Flipnotes/${winter}`] === files[winter] && files[`Flipnotes (2)/${winter}`] === files[winter]);
});

test("the songs of one archive are spread over the workers, and each is saved once", async (context) => {
  const page = await visit(context, browser, `${(await plainHost(context, SITE)).address}#file=sound/music.sdat`);
  await drop(page, [gameFolder().folder]);
  await pickPrivateFolder(page);
  await page.getByRole("button", { name: "Save all" }).click();
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await page.getByText(`${SONGS} files saved`).waitFor();
  assert.equal(Object.keys(await privateFiles(page)).filter((name) => /^music\/[A-Z]+_\d+\.wav$/.test(name)).length, SONGS);
});

test("a file that changes after it was dropped fails with a message", async (context) => {
  const folder = scratchFolder();
  const page = await visit(context, browser, STANDALONE_PAGE);
  writeFileSync(join(folder, "large.bin"), Buffer.alloc(1 << 20));
  await drop(page, [join(folder, "large.bin")]);
  await page.getByRole("heading", { name: "large.bin" }).waitFor();
  rmSync(join(folder, "large.bin"));
  await page.getByLabel("Save Original").click();
  await page.locator(".toast", { hasText: /Original was not saved.*add it again/ }).waitFor();
});

test("copies that a reload needs are deleted on closing, and by the next visit", async (context) => {
  const page = await visit(context, browser, STANDALONE_PAGE);
  /** @param {number} count */
  const keeps = async (count) => {
    const countKept = () =>
      new Promise((resolve) => {
        const opening = indexedDB.open("parapara");
        opening.onsuccess = () => Object.assign(opening.result.transaction("drops").objectStore("drops").count(), { onsuccess: (/** @type {any} */ { target }) => resolve(target.result) });
      });
    for (let tries = 0; (await page.evaluate(countKept)) !== count; tries++) assert.ok(tries < 2000, `it does not keep ${count}`);
  };
  for (const leave of [() => page.getByLabel("Close these files").click(), () => page.evaluate(() => (sessionStorage.clear(), location.reload()))]) {
    await drop(page, [card.folder]);
    await filesAreKept(page);
    await keeps(1);
    await leave();
    await page.locator(".welcome").waitFor();
    await keeps(0);
  }
});

test("a second tab leaves the first one's copies alone", async (context) => {
  const tabs = await browser.newContext();
  context.after(() => tabs.close());
  const first = await tabs.newPage();
  await first.goto(STANDALONE_PAGE);
  await drop(first, [card.folder]);
  await filesAreKept(first);
  const second = await tabs.newPage();
  await second.goto(STANDALONE_PAGE);
  await second.locator(".welcome").waitFor();
  await first.bringToFront();
  await first.reload();
  await titles(first, "7 notes");
});

test("a card with nothing on it says why that may be", async (context) => {
  const [page, folder] = [await visit(context, browser, STANDALONE_PAGE), scratchFolder()];
  writeFileSync(join(folder, "4B475545.bin"), "Encrypted.");
  await drop(page, [folder]);
  await page.locator(".toast", { hasText: /No Flipnotes were found.*encrypted/ }).waitFor();
});
