// The views, over a backend whose results are `blob:` URLs. Here the browser loads the modules itself, without the linker.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { nestedArchive, someNotes } from "./samples.mjs";
import { assertAudible, launch, save, serve, visit } from "./support.mjs";

/** @typedef {import("playwright-core").Page} Page */

const [notes, files, browser] = await Promise.all([serve(someNotes().folder), serve(nestedArchive().archive), launch()]);
after(() => Promise.all([notes.stop(), files.stop(), browser.close()]));

/** @param {import("node:test").TestContext} context @param {string} address */
async function visitWithBlobs(context, address) {
  const page = await visit(context, browser, "about:blank");
  /** @param {string} body */
  const script = (body) => ({ body, contentType: "text/javascript" });
  await page.route(/\/(src|tests)\/.*js$/, (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({ path: fileURLToPath(new URL(`..${pathname}`, import.meta.url)) });
  });
  await page.route("**/page.js", (route) => route.fulfill(script('import("/src/main.js");')));
  await page.route("**/backend/index.js", (route) => route.fulfill(script('export * from "/tests/blob_backend.mjs";')));
  await page.goto(address);
  return page;
}

/** Waits until the URLs that have not been freed are exactly those on the page. @param {Page} page @param {number} count */
function holdsUrls(page, count) {
  return page.waitForFunction((count) => {
    const live = Reflect.get(window, "liveUrls");
    const shown = [...document.querySelectorAll("[src^='blob:']")].filter((media) => live.has(media.getAttribute("src")));
    return live?.size === count && shown.length === count;
  }, count);
}

test("a note moves, plays and saves from blobs, and frees each one", async (context) => {
  const page = await visitWithBlobs(context, notes.address);
  const stills = 3;
  await holdsUrls(page, stills);
  await page.locator(".tile").first().hover();
  await page.locator(".moving").waitFor();
  await page.locator(".tile").first().click();
  await assertAudible(page.locator("video"));
  const allLayers = await page.locator("video").getAttribute("src");
  for (const key of ["End", "1", "2"]) await page.keyboard.press(key);
  await page.locator(`video:not([src='${allLayers}'])`).waitFor();
  await page.locator(".counter", { hasText: "80 / 80" }).waitFor();
  await holdsUrls(page, stills + 1);
  const { name, bytes } = await save(page, "GIF");
  assert.deepEqual([name, bytes.toString("latin1", 0, 6)], ["made on demand.bin", "GIF89a"]);
  await page.getByLabel("Close (Esc)").click();
  await page.getByLabel("Search notes").fill("nobody");
  await holdsUrls(page, 0);
});

test("pictures and songs load from blobs, and free each one", async (context) => {
  const page = await visitWithBlobs(context, `${files.address}#file=inner.carc/bird.nanr`);
  const firstRun = await page.locator(".board img[src]").getAttribute("src");
  await page.getByLabel("Play again").click();
  await page.locator(`.board img:not([src='${firstRun}'])`).waitFor();
  await holdsUrls(page, 1);
  await page.getByRole("treeitem", { name: "music.sdat" }).click();
  await page.waitForFunction(() => (document.querySelector("audio")?.duration ?? 0) > 10);
  await holdsUrls(page, 1);
  await assertAudible(page.locator("audio"));
  await page.goto(`${files.address}#file=inner.carc/title.nscr&palette=words.gone`);
  await page.getByRole("alert").getByText("This cannot be drawn").waitFor();
  await holdsUrls(page, 0);
});
