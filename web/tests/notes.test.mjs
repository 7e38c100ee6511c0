import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { HOSTILE_AUTHOR, HOSTILE_FILE, manyNotes, someNotes } from "./samples.mjs";
import { assertAudible, comparable, counterShows, launch, loadedWidth, parapara, save, serve, SERVER_ONLY, titles, visit } from "./support.mjs";

/** @typedef {import("playwright-core").Page} Page */

const { scratch, folder, demo } = someNotes();
const [{ address, stop }, browser] = await Promise.all([serve(folder), launch()]);
after(() => Promise.all([stop(), browser.close()]));

/** The pen colours in the video's present frame. @param {Page} page */
async function pensShown(page) {
  await page.waitForFunction(() => document.querySelector("video")?.readyState === 4 && !document.querySelector("video")?.seeking);
  return page.locator("video").evaluate((/** @type {HTMLVideoElement} */ video) => {
    const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(256, 192).getContext("2d"));
    canvas.drawImage(video, 0, 0, 256, 192);
    const { data } = canvas.getImageData(0, 0, 256, 192);
    const exceeds = (/** @type {number} */ more, /** @type {number} */ less) =>
      data.some((_, at) => at % 4 === 0 && data[at + more] > data[at + less] + 128);
    return { red: exceeds(0, 2), blue: exceeds(2, 0) };
  });
}

test("search and order narrow the grid, and survive a reload", async (context) => {
  const page = await visit(context, browser, address);
  assert.deepEqual(await titles(page, "4 notes"), ["parapara", HOSTILE_AUTHOR, "Émile", "cut.ppm"]);
  await page.getByLabel("Order").selectOption("oldest");
  assert.deepEqual(await titles(page, "4 notes"), ["Émile", HOSTILE_AUTHOR, "parapara", "cut.ppm"]);
  for (const words of ["emile", "abcdef", "2010-05", "may old"]) {
    await page.getByLabel("Search notes").fill(words);
    assert.deepEqual(await titles(page, "1 of 4 notes"), ["Émile"]);
  }
  await page.reload();
  assert.deepEqual(await titles(page, "1 of 4 notes"), ["Émile"]);
  await page.getByLabel("Search notes").fill("nobody");
  await page.getByRole("button", { name: "Show all notes" }).click();
  assert.equal((await titles(page, "4 notes")).length, 4);
});

test("a tile moves on hover, and a damaged one shows its error", async (context) => {
  const page = await visit(context, browser, address);
  await page.locator(".tile").first().hover();
  assert.equal(await loadedWidth(page.locator(".moving")), 256);
  assert.match((await page.locator(".tile-preview.failed").textContent()) ?? "", /cut short/);
});

test("a note plays with advancing frames and sound, and Back closes it", async (context) => {
  const page = await visit(context, browser, address);
  await page.locator(".tile").first().click();
  await counterShows(page, /^[12]\d \/ 80/);
  await counterShows(page, /^[4-7]\d \/ 80/);
  await assertAudible(page.locator("video"));
  await page.getByText("Signature absent").waitFor();
  await page.goBack();
  await page.locator("video").waitFor({ state: "detached" });
});

test("the keyboard opens, steps, hides a layer, mutes and closes", async (context) => {
  const page = await visit(context, browser, address);
  await page.locator(".tile").first().focus();
  for (const key of ["ArrowRight", "Enter"]) await page.keyboard.press(key);
  await counterShows(page, /80/);
  for (const key of ["Home", "ArrowLeft", "ArrowLeft", "m", "l"]) await page.keyboard.press(key);
  await counterShows(page, /^79 \//);
  assert.deepEqual(await pensShown(page), { red: true, blue: true });
  const allLayers = await page.locator("video").getAttribute("src");
  await page.keyboard.press("1");
  await page.waitForFunction((before) => ![before, null].includes(document.querySelector("video")?.getAttribute("src") ?? null), allLayers);
  assert.deepEqual(await pensShown(page), { red: false, blue: true });
  await counterShows(page, /^79 \//);
  const state = await page.locator("video").evaluate((/** @type {HTMLVideoElement} */ { muted, loop, paused }) => ({ muted, loop, paused }));
  assert.deepEqual(state, { muted: true, loop: false, paused: true });
  await page.keyboard.press("n");
  await counterShows(page, /\/ 10$/);
  await page.keyboard.press("Escape");
  await page.locator(".tile:focus", { hasText: "Émile" }).waitFor();
});

test("saved files are what the command makes", async (context) => {
  const page = await visit(context, browser, `${address}#note=bird.ppm`);
  await page.getByLabel("Frame", { exact: true }).fill("7");
  for (const [to, ...flags] of [["mp4"], ["gif"], ["wav"], ["png", "--frames", "7"]]) {
    const expected = join(scratch, `expected.${to}`);
    parapara("convert", demo, ...flags, "-o", expected);
    const { name, bytes } = await save(page, to.toUpperCase());
    assert.match(name, new RegExp(`^bird.*\\.${to}$`));
    assert.deepEqual(comparable({ [name]: bytes }), comparable({ [name]: readFileSync(expected) }), to);
  }
});

test("hostile names stay text, and their note still plays and saves", async (context) => {
  const page = await visit(context, browser, address);
  await page.locator(".tile", { hasText: HOSTILE_AUTHOR }).click();
  await page.reload();
  assert.equal(await page.locator(".player-dialog h2").textContent(), HOSTILE_FILE);
  assert.equal(await page.locator(".authors a").first().textContent(), HOSTILE_AUTHOR);
  assert.equal(await page.locator("bdi b, h2 img, img[src=x]").count(), 0);
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(join(folder, HOSTILE_FILE))));
});

test("a large grid holds few tiles, and keeps its place through a reload", async (context) => {
  const server = await serve(manyNotes(1000));
  context.after(server.stop);
  const page = await visit(context, browser, server.address);
  await page.locator(".tile").first().press("End");
  await page.waitForFunction(() => history.state?.scroll > 10_000);
  await page.reload();
  await page.locator("[aria-posinset='1000']").waitFor();
  assert.ok((await page.locator(".tile").count()) < 50);
});

test("a stopped server is reported", SERVER_ONLY, async (context) => {
  const server = await serve(folder);
  const page = await visit(context, browser, server.address);
  await titles(page, "4 notes");
  server.stop();
  while (await fetch(server.address).then(() => true, () => false));
  await page.locator(".tile").first().click();
  await page.locator(".player-holder").getByRole("alert").getByText("does not answer").waitFor();
});
