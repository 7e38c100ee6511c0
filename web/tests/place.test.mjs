// The page keeps the user's place, and can be used at the size of a phone.

import assert from "node:assert/strict";
import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { familyCard, gameFolder, manyNotes, someNotes } from "./samples.mjs";
import { counterShows, launch, serve, SERVER_ONLY, titles, visit } from "./support.mjs";

/** @typedef {import("playwright-core").Page} Page */

const [notes, many, game, browser] = await Promise.all([serve(someNotes().folder), serve(manyNotes(200)), serve(gameFolder().folder), launch()]);
after(() => Promise.all([notes.stop(), many.stop(), game.stop(), browser.close()]));

/** @param {Page} page */
const videoState = (page) => page.locator("video").evaluate((/** @type {HTMLVideoElement} */ { muted, paused, loop }) => ({ muted, paused, loop }));
/** @param {Page} page @param {number} top */
const isScrolledTo = (page, top) => page.waitForFunction((top) => scrollY === top, top);

/** @param {Page} page @param {number} top */
async function scroll(page, top) {
  await page.evaluate((top) => scrollTo(0, top), top);
  await page.waitForFunction((top) => history.state?.scroll === top, top);
}

test("a reload keeps the frame, pause, mute, loop and hidden layers", async (context) => {
  const page = await visit(context, browser, `${notes.address}#note=bird.ppm`);
  await page.getByLabel("Frame", { exact: true }).fill("41");
  for (const key of ["m", "2", "l"]) await page.keyboard.press(key);
  await page.waitForURL(/loop=0/);
  await page.reload();
  await counterShows(page, /^42 \//);
  assert.deepEqual(await videoState(page), { muted: true, paused: true, loop: false });
  assert.equal(await page.getByLabel("Layer 2").getAttribute("aria-pressed"), "false");

  await page.keyboard.press("Space");
  await page.waitForURL((url) => !url.hash.includes("frame"));
  await page.addInitScript(() => addEventListener("playing", () => Object.assign(window, { first: document.querySelector(".counter")?.textContent }), { capture: true, once: true }));
  await page.reload();
  const first = await (await page.waitForFunction(() => Reflect.get(window, "first"))).jsonValue();
  assert.ok(parseInt(first) >= 42, first);
  await page.keyboard.press("n");
  await page.getByRole("button", { name: "Layer 2", pressed: true }).waitFor();
});

test("Tab enters the grid where it is, and the next Tabs leave it", async (context) => {
  const page = await visit(context, browser, many.address);
  await titles(page, "200 notes");
  await page.getByLabel("Search notes").focus();
  await scroll(page, 3000);
  while (!(await page.locator(".tile:focus").count())) await page.keyboard.press("Tab");
  await page.waitForTimeout(300);
  assert.equal(await page.evaluate(() => scrollY), 3000);
  assert.equal(await page.locator("tile-grid [tabindex='0']").count(), 2);
});

test("Esc and Back stay on the site after an author's link and after a search", async (context) => {
  const page = await visit(context, browser, `${notes.address}#note=old/hop.ppm`);
  await page.locator(".authors a").first().click();
  await titles(page, "1 of 4 notes");
  await page.goBack();
  await counterShows(page, /10$/);
  await page.keyboard.press("Escape");
  await page.locator("video").waitFor({ state: "detached" });
  await page.getByLabel("Search notes").pressSequentially("emile");
  await titles(page, "1 of 4 notes");
  await page.goBack();
  await titles(page, "4 notes");
  assert.equal(await page.getByLabel("Search notes").inputValue(), "");
});

test("changing tabs keeps the scrolling of both", async (context) => {
  const page = await visit(context, browser, many.address);
  await titles(page, "200 notes");
  await scroll(page, 2500);
  await page.locator("#files-tab").click();
  await page.locator(".pane .tile").first().waitFor();
  await scroll(page, 900);
  await page.locator(".tree:visible").evaluate((tree) => (tree.scrollTop = 700));
  await page.locator("#notes-tab").click();
  await isScrolledTo(page, 2500);
  await page.locator("#files-tab").click();
  await isScrolledTo(page, 900);
  assert.equal(await page.locator(".tree:visible").evaluate((tree) => tree.scrollTop), 700);
});

test("another cell, palette or tab keeps the zoom and the scrolling", async (context) => {
  const page = await visit(context, browser, `${game.address}#file=Title.carc/bird.ncer`);
  await page.getByText(/, at \d+×/).waitFor();
  for (let times = 0; times < 3; times++) await page.getByLabel("Zoom in").click();
  const zoom = new RegExp(/at \d+×/.exec((await page.getByText(/, at \d+×/).textContent()) ?? "")?.[0] ?? "");
  await scroll(page, 300);
  await page.locator(".tile", { hasText: "Cell 9" }).click();
  await page.locator(".board img[alt='Cell 9']").waitFor();
  await page.getByLabel("Choose the palette").dispatchEvent("click");
  await page.getByLabel("Filter by name").fill("title");
  await page.locator(".picker .tile", { hasText: "title.nclr" }).click();
  await page.getByLabel("Choose the palette").getByText("title.nclr").waitFor();
  await page.getByText(zoom).waitFor();
  assert.equal(await page.evaluate(() => scrollY), 300);
  await page.getByRole("link", { name: "Bytes" }).dispatchEvent("click");
  await page.locator(".hex").waitFor();
  await page.getByRole("link", { name: "Preview" }).click();
  await page.getByText(zoom).waitFor();
  await isScrolledTo(page, 300);
});

test("N and P stay in full screen", async (context) => {
  const page = await visit(context, browser, notes.address);
  await page.locator(".tile").nth(1).click();
  await counterShows(page, /80$/);
  await page.keyboard.press("f");
  await page.locator(":fullscreen video").waitFor();
  await page.keyboard.press("n");
  await page.locator(":fullscreen .counter", { hasText: /10$/ }).waitFor();
  await page.keyboard.press("p");
  await page.locator(":fullscreen .counter", { hasText: /80$/ }).waitFor();
});

test("a link still opens a note that was moved and renamed", SERVER_ONLY, async (context) => {
  const { folder } = familyCard();
  const server = await serve(folder);
  context.after(server.stop);
  const page = await visit(context, browser, server.address);
  await page.locator(".tile", { hasText: "Boris" }).click();
  await counterShows(page, /20$/);
  mkdirSync(join(folder, "kept"));
  renameSync(join(folder, "winter.ppm"), join(folder, "kept", "snow.ppm"));
  renameSync(join(folder, "later.ppm"), join(folder, "winter.ppm"));
  await page.reload();
  await page.getByRole("heading", { name: "snow.ppm" }).waitFor();
  await page.goto(`${server.address}#note=elsewhere/spin.ppm`);
  await page.locator(".authors").getByText("Cleo").waitFor();
});

test("at 390 px nothing overflows, targets are large, and titles wrap between words", async (context) => {
  const page = await visit(context, browser, notes.address, { viewport: { width: 390, height: 800 }, hasTouch: true });
  for (const [address, ready] of [
    [notes.address, ".tile"],
    [`${notes.address}#note=bird.ppm`, ".controls"],
    [`${game.address}#file=sound/music.sdat&part=1`, "audio"],
    [`${game.address}#file=Title.carc/bird.nanr`, ".companion"],
    [`${game.address}#file=Title.carc/gs_opening_sequence_long_00000003.nclr`, ".swatches"],
  ]) {
    await page.goto(address);
    await page.locator(ready).first().waitFor();
    // Found and measured in one step, since an element that the page replaces in between would have no size.
    const small = await page.evaluate(() =>
      [...document.querySelectorAll("a, button, select, input, summary")].flatMap((target) => {
        const side = Math.min(target.getBoundingClientRect().width, target.getBoundingClientRect().height);
        return target.checkVisibility({ visibilityProperty: true }) && side > 0 && side < 43.5 ? [target.ariaLabel ?? target.textContent] : [];
      }),
    );
    assert.deepEqual([small, await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)], [[], true], address);
  }
  const linesOfWords = await page.locator(".pane h1 bdi").evaluate((title) =>
    [...title.childNodes].filter((node) => node instanceof Text).map((word) => {
      const range = new Range();
      range.selectNode(word);
      return range.getClientRects().length;
    }),
  );
  assert.deepEqual(linesOfWords, [1, 1, 1, 1, 1, 1]);
});
