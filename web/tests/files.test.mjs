import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { nestedArchive } from "./samples.mjs";
import { assertAudible, assertTexts, launch, loadedWidth, save, serve, visit } from "./support.mjs";

const { archive, inner } = nestedArchive();
const [{ address, stop }, browser] = await Promise.all([serve(archive), launch()]);
after(() => Promise.all([stop(), browser.close()]));

test("the tree leads through a compressed archive in an archive, and keeps its place", async (context) => {
  const page = await visit(context, browser, address);
  await page.getByRole("treeitem", { name: "inner.carc" }).click();
  await page.getByRole("treeitem", { name: "title.nscr" }).click();
  assert.equal(await loadedWidth(page.locator(".board img")), 256);
  await page.reload();
  await page.getByRole("treeitem", { name: "title.nscr", selected: true }).waitFor();
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(join(inner, "title.nscr"))));
  await page.goBack();
  await page.locator(".tile", { hasText: "title.nclr" }).click();
  await page.getByRole("img", { name: /^Row 0, colour 1: #/ }).waitFor();
});

test("the tree follows the arrow keys", async (context) => {
  const page = await visit(context, browser, address);
  await page.getByRole("treeitem", { name: "inner.carc" }).press("ArrowRight");
  await page.getByRole("treeitem", { name: "bird.nanr" }).waitFor();
  for (const key of ["ArrowRight", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("heading", { name: "bird.nanr" }).waitFor();
  assert.ok((await loadedWidth(page.locator(".board img"))) > 0);
  assert.equal((await save(page, "GIF")).bytes.toString("latin1", 0, 6), "GIF89a");
});

test("another palette or cell changes the picture", async (context) => {
  const page = await visit(context, browser, `${address}#file=inner.carc/bird.ncer`);
  const automatic = await save(page, "PNG");
  await page.getByLabel("Choose the palette").click();
  await page.locator(".picker .tile", { hasText: "title.nclr" }).click();
  await page.getByLabel("Choose the palette").getByText("title.nclr").waitFor();
  const recoloured = await save(page, "PNG");
  assert.ok(!recoloured.bytes.equals(automatic.bytes));
  await page.locator(".tile", { hasText: "Cell 2" }).click();
  await page.locator(".board img[alt='Cell 2']").waitFor();
  assert.ok(!(await save(page, "PNG")).bytes.equals(recoloured.bytes));
});

test("a sample plays when it is chosen, and stops when it is left", async (context) => {
  const page = await visit(context, browser, address);
  await page.getByRole("treeitem", { name: "tune.swav" }).click();
  await assertAudible(page.locator("audio"));
  const audio = await page.locator("audio").elementHandle();
  await page.getByRole("treeitem", { name: "words.dat" }).click();
  await page.locator(".hex").waitFor();
  assert.ok(await audio?.evaluate((/** @type {HTMLAudioElement} */ sound) => sound.paused));
});

test("each kind of file has the save buttons that suit it", async (context) => {
  const page = await visit(context, browser, address);
  for (const [file, expected] of Object.entries({
    "inner.carc/title.nclr": "PNG PAL GPL",
    "inner.carc/bird.ncer": "PNG",
    "inner.carc/bird.nanr": "GIF APNG MP4",
    "inner.carc/title.nscr": "PNG",
    "music.sdat": "WAV FLAC MIDI SF2",
    "tune.swav": "WAV FLAC",
    "music.sdat&bytes=1": "",
    "words.dat": "",
  })) {
    await page.goto(`${address}#file=${file}`);
    await page.getByRole("heading", { level: 1, name: file.replace(/.*\/|&.*/g, "") }).waitFor();
    await assertTexts(page.locator("button.save"), `${expected} Original`.trim().split(" "));
  }
});

test("an unknown file shows its bytes, and a missing one an error", async (context) => {
  const page = await visit(context, browser, `${address}#file=words.dat`);
  await page.getByText(/^00000000 +50 6C 61 69 6E .*Plain words\./).waitFor();
  await page.getByLabel("Next page").click();
  await page.reload();
  await page.getByText(/^00000250 .*The seco/).waitFor();
  await page.goto(`${address}#file=gone.bin`);
  await page.getByRole("alert").getByText("gone.bin cannot be opened").waitFor();
});
