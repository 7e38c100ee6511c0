import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { extname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { familyCard, HOSTILE_AUTHOR, someNotes } from "./samples.mjs";
import { assertTexts, counterShows, filesIn, isPlaying, launch, loadedWidth, parapara, plainHost, save, scratchFolder, titles, visit } from "./support.mjs";

const [{ folder, demo }, card, browser] = [someNotes(), familyCard(), await launch()];
after(() => browser.close());

/** Writes a gallery, whether or not some notes fail. @param {string} site @param {...string} words */
function gallery(site, ...words) {
  try {
    parapara("gallery", ...words, "-o", site);
  } catch (error) {
    assert.equal(Reflect.get(Object(error), "status"), 1);
  }
  return pathToFileURL(join(site, "index.html")).href;
}

/** @param {string} picture */
function pixelsOf(picture) {
  return execFileSync("ffmpeg", ["-v", "error", "-f", "png_pipe", "-i", picture, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]);
}

test("a gallery works from disk", async (context) => {
  const page = await visit(context, browser, gallery(scratchFolder(), folder));
  assert.deepEqual(await titles(page, "4 notes"), ["parapara", HOSTILE_AUTHOR, "Émile", "cut.ppm"]);
  assert.ok((await loadedWidth(page.locator(".tile-preview img").first())) >= 64);
  await page.getByLabel("Search notes").fill("January 2012");
  assert.deepEqual(await titles(page, "1 of 4 notes"), [HOSTILE_AUTHOR]);
  await page.getByLabel("Search notes").fill("bird");
  await page.locator(".tile", { hasText: "parapara" }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await counterShows(page, /^[2-7]\d \/ 80/);
  await page.getByLabel("Mute (M)").click();
  await page.keyboard.press("Space");
  assert.deepEqual(await page.locator("video").evaluate((/** @type {HTMLVideoElement} */ v) => [v.paused, v.muted]), [true, true]);
  assert.ok((await page.locator("video").evaluate((video) => Reflect.get(video, "webkitAudioDecodedByteCount"))) > 0);
  assert.equal(await page.locator("#tabs:visible, .layers, .tick-box, [href^='api/'], [src^='api/']").count(), 0);
  await assertTexts(page.getByRole("button", { name: /Save|sharing/ }), ["MP4", "GIF", "PNG"]);
  const [tab] = await Promise.all([page.context().waitForEvent("page"), page.getByLabel("Save GIF").click()]);
  await tab.waitForURL(/\.gif$/);
});

test("a gallery of one note has its name, and saves the exact frame that is shown, of either console", async (context) => {
  const scratch = scratchFolder();
  parapara("convert", demo, "-o", join(scratch, "demo.kwz"));
  for (const note of [demo, join(scratch, "demo.kwz")]) {
    const page = await visit(context, browser, gallery(scratchFolder(), note));
    await page.locator(".tile").click();
    await page.getByRole("heading", { name: `demo${extname(note)}` }).waitFor();
    await page.getByLabel("Frame", { exact: true }).fill("37");
    const { name, path } = await save(page, "PNG");
    parapara("convert", note, "--frames", "37", "--force", "-o", join(scratch, "frame.png"));
    assert.ok(name === "demo.37.png" && pixelsOf(path).equals(pixelsOf(join(scratch, "frame.png"))), name);
  }
});

test("a filtered gallery holds nothing of other people's damaged notes", async (context) => {
  const site = scratchFolder();
  const page = await visit(context, browser, gallery(site, card.folder, "--author", "boris"));
  assert.deepEqual(await titles(page, "1 note"), ["Boris"]);
  assert.doesNotMatch(filesIn(site)["notes.js"].toString(), /Private|half\.ppm|Offset|Ada/);
});

test("a returning visitor sees the second run, with its damage marked", async (context) => {
  const site = scratchFolder();
  gallery(site, card.folder, "--author", "boris");
  const { address } = await plainHost(context, site);
  const page = await visit(context, browser, address);
  await titles(page, "1 note");
  gallery(site, card.folder);
  await page.goto("about:blank");
  await page.goto(address);
  await titles(page, "7 notes");
  await page.locator(".tile", { hasText: "Overwrite" }).getByText("Damaged").waitFor();
});

test("stepping and scrubbing work on a host without ranges", async (context) => {
  const site = scratchFolder();
  gallery(site, demo);
  const page = await visit(context, browser, (await plainHost(context, site)).address);
  await page.locator(".tile").click();
  await isPlaying(page);
  await page.getByLabel("Frame", { exact: true }).fill("60");
  await page.keyboard.press("ArrowRight");
  await page.waitForFunction(() => !document.querySelector("video")?.seeking);
  assert.equal(await page.locator(".counter").textContent(), "62 / 80");
  assert.equal((await save(page, "GIF")).name, "demo.gif");
});

test("a run with no notes says that the old site is still up", () => {
  const site = scratchFolder();
  gallery(site, demo);
  const before = filesIn(site);
  assert.throws(() => parapara("gallery", card.folder, "--author", "nobody", "-o", site), { status: 1, message: /still shows the notes of an earlier run/ });
  assert.deepEqual(filesIn(site), before);
});
