// Finding files in a game, choosing companions, and showing what is there.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gameFolder, PALETTES, SONGS } from "./samples.mjs";
import { assertAudible, assertTexts, launch, loadedWidth, parapara, save, serve, SERVER_ONLY, visit } from "./support.mjs";

const { scratch, folder, graphics } = gameFolder();
const [{ address, stop }, browser] = await Promise.all([serve(folder), launch()]);
after(() => Promise.all([stop(), browser.close()]));

test("a search finds files in compressed and sound archives, and stays while they are opened", async (context) => {
  const page = await visit(context, browser, address);
  const found = page.getByRole("tree", { name: "Found files" }).getByRole("treeitem");
  for (const [search, count] of Object.entries({ "*.nscr": 2, "title_ja nscr": 1, "music effects.ssar": 1, opening: PALETTES, "0017": 1 })) {
    await page.getByLabel("Find files by name").fill("nothing like it");
    await page.getByText("No file has that name").waitFor();
    await page.getByLabel("Find files by name").fill(search);
    await page.getByText(`${count} file${count > 1 ? "s" : ""}`, { exact: true }).waitFor();
    assert.equal(await found.count(), count, search);
  }
  await found.click();
  await page.reload();
  await page.getByRole("heading", { name: /00000017/ }).waitFor();
  await found.and(page.locator("[aria-selected]")).waitFor();
});

test("long names keep their ends, and the tree can be widened", async (context) => {
  const page = await visit(context, browser, `${address}#file=Title.carc`);
  const name = page.getByRole("treeitem", { name: "gs_opening_sequence_long_00000003.nclr" }).locator(".name");
  const cutParts = () => name.evaluate((whole) => [whole, ...whole.children].map((part) => part.scrollWidth > part.clientWidth));
  assert.deepEqual(await cutParts(), [false, true, false]);
  assert.equal(await name.locator("span").last().textContent(), "000003.nclr");
  await page.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(600, 400);
  await page.mouse.up();
  await page.reload();
  assert.deepEqual(await cutParts(), [false, false, false]);
});

test("companions in another archive can be chosen from previews of all, best first", async (context) => {
  const page = await visit(context, browser, `${address}#file=Translated.carc/title_ja.nscr`);
  const first = page.locator(".picker .tile").first();
  await page.getByRole("button", { name: "Choose the tiles…" }).click();
  assert.equal(await first.locator(".tile-title").textContent(), "title.ncgr");
  assert.equal(await loadedWidth(first.locator("img")), 256);
  await first.click();
  await page.getByLabel("Choose the palette").click();
  await page.getByText(`${PALETTES + 2} palettes, best first`).waitFor();
  assert.equal(await first.locator(".tile-title").textContent(), "title.nclr");
  await page.getByLabel("Filter by name").fill("0029");
  await page.getByText(`1 of ${PALETTES + 2} palettes`).waitFor();
  await page.getByLabel("Filter by name").fill("title.nclr");
  await first.click();
  await page.reload();
  parapara("convert", join(graphics, "title.nscr"), "-o", join(scratch, "title.png"));
  assert.ok((await save(page, "PNG")).bytes.equals(readFileSync(join(scratch, "title.png"))));
});

test("a lone sequence plays with a bank that is chosen by ear, and one without its program comes last", async (context) => {
  const page = await visit(context, browser, `${address}#file=sound/lone.sseq`);
  await page.getByRole("button", { name: "Choose a bank…" }).click();
  await page.getByText("3 instrument banks").waitFor();
  await assertTexts(page.locator(".picker .tile-title"), ["square.sbnk", "BANK.sbnk", "drums.sbnk"]);
  await page.getByLabel("Listen").first().click();
  await assertAudible(page.locator(".picker audio").first());
  await page.locator(".picker .tile").first().click();
  await page.waitForFunction(() => document.querySelectorAll("audio").length === 1 && (document.querySelector("audio")?.duration ?? 0) > 10);
  await assertAudible(page.locator("audio"));
});

test("songs are filtered, and saved by name", async (context) => {
  const page = await visit(context, browser, `${address}#file=sound/music.sdat`);
  await page.getByLabel("Filter the list").fill("battle 7");
  await page.getByText(`4 of ${SONGS} tracks`).waitFor();
  await page.getByRole("button", { name: "BATTLE_17 0:20" }).click();
  assert.equal((await save(page, "MIDI")).name, "music.BATTLE_17.mid");
});

test("the list of songs comes before their lengths", SERVER_ONLY, async (context) => {
  const fresh = await serve(folder);
  context.after(fresh.stop);
  const page = await visit(context, browser, "about:blank");
  const lengths = new Promise((hold) => page.route(/api\/info\?p=sound\/music\.sdat$/, hold));
  await page.goto(`${fresh.address}#file=sound/music.sdat`);
  await page.getByRole("button", { name: "BATTLE_17", exact: true }).waitFor();
  await (await lengths).continue();
  await page.getByRole("button", { name: "BATTLE_17 0:20" }).waitFor();
});

test("the effects of a sequence archive play under their names", async (context) => {
  const page = await visit(context, browser, `${address}#file=sound/music.sdat`);
  await page.locator(".pane").getByRole("link", { name: "Files" }).click();
  await page.locator(".tile", { hasText: "effects" }).click();
  await page.locator(".tile", { hasText: "EFFECTS.ssar" }).click();
  await page.getByRole("heading", { name: "BLIP" }).waitFor();
  await assertAudible(page.locator("audio"));
  assert.equal((await save(page, "WAV")).name, "EFFECTS.BLIP.wav");
});

test("a compressed file shows its content, or its stored bytes", async (context) => {
  const page = await visit(context, browser, `${address}#file=words.lz`);
  await page.getByText(/^00000000 +48 69 64 .*Hidden words\. Hi/).waitFor();
  await page.getByText("700 bytes", { exact: true }).waitFor();
  await page.getByRole("link", { name: "As stored" }).click();
  await page.getByText(/^00000000 +10 BC 02 00/).waitFor();
  await page.goto(`${address}#file=Title.carc&bytes=1`);
  await page.getByText(/^00000000 .*NARC/).waitFor();
});

test("a plain PNG has a preview, and a large picture is shrunk to fit", async (context) => {
  const page = await visit(context, browser, address);
  assert.equal(await loadedWidth(page.locator(".tile", { hasText: "poster.png" }).locator("img")), 2048);
  await page.locator(".tile", { hasText: "poster.png" }).click();
  const fits = () => page.locator(".board").evaluate((board) => board.scrollWidth <= board.clientWidth && board.scrollHeight <= board.clientHeight);
  await page.getByText(/2048 × 1536, at \d+%/).waitFor();
  assert.ok(await fits());
  await page.getByLabel("Zoom in").click();
  assert.ok(!(await fits()));
  await page.getByRole("button", { name: "Fit" }).click();
  assert.ok(await fits());
});
