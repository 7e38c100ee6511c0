// Damage and failures must show, in the page's own words.

import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { familyCard, gameFolder, someNotes } from "./samples.mjs";
import { assertTexts, comparable, isPlaying, launch, parapara, save, serve, SERVER_ONLY, titles, visit } from "./support.mjs";

const [card, game] = [familyCard(), gameFolder()];
const [notes, files, browser] = await Promise.all([serve(card.folder), serve(game.folder), launch()]);
after(() => Promise.all([notes.stop(), files.stop(), browser.close()]));

test("notes with damaged frames are marked, and the search finds them", async (context) => {
  const page = await visit(context, browser, `${notes.address}#q=damaged`);
  assert.deepEqual(await titles(page, "3 of 7 notes"), ["Overwrite", "Offset", "half.ppm"]);
  await page.goto(notes.address);
  await page.reload();
  for (const author of ["Overwrite", "Offset"]) await page.locator(".tile", { hasText: author }).getByText("Damaged").waitFor();
  assert.equal(await page.locator(".damage").count(), 2);
});

test("what is left of a damaged note plays and saves", async (context) => {
  const page = await visit(context, browser, notes.address);
  for (const name of ["offset.ppm", "overwritten.ppm", "half.ppm"]) {
    await page.goto(`${notes.address}#note=${name}`);
    await page.getByRole("heading", { name }).waitFor();
    const offer = page.getByRole("button", { name: "Play what is left" });
    await offer.waitFor();
    assert.equal(await page.getByLabel("Save MP4").count(), await page.locator("video").count(), "only what plays can be saved");
    assert.doesNotMatch((await page.getByRole("dialog").textContent()) ?? "", /parapara|salvage|--/);
    await offer.click();
    await page.reload();
    await page.getByText("This is what is left of a damaged note").waitFor();
    await isPlaying(page);
    const expected = join(card.scratch, `${name}.mp4`);
    parapara("convert", join(card.folder, name), "--salvage", "-o", expected);
    assert.deepEqual(comparable({ ".mp4": (await save(page, "MP4")).bytes }), comparable({ ".mp4": readFileSync(expected) }), name);
    parapara("check", (await save(page, "Repaired note")).path);
  }
});

test("a cut sound archive says so, and so does its silence, from the cache too", async (context) => {
  const page = await visit(context, browser, `${files.address}#file=sound/cut.sdat&part=0`);
  for (let time = 0; time < 2; time++) {
    await page.getByText("This file is damaged").waitFor();
    await page.getByText("None of it can be heard").waitFor();
    await page.getByRole("button", { name: "TOWN_0 damaged" }).waitFor();
    await assertTexts(page.locator(".now-playing .save"), ["MIDI"]);
    await page.reload();
  }
  await save(page, "MIDI");
  const warning = page.locator(".toast").getByText("Saved, but something in it is missing or wrong");
  await warning.waitFor();
  await page.goto(`${files.address}#file=cut.png`);
  await page.getByText("the picture is cut short").waitFor();
  assert.equal(await warning.count(), 0);
});

test("a failed save downloads nothing, and its error lies above the player", SERVER_ONLY, async (context) => {
  const { folder } = someNotes();
  const server = await serve(folder);
  context.after(server.stop);
  const page = await visit(context, browser, `${server.address}#note=bird.ppm`);
  page.on("download", (download) => assert.fail(`${download.suggestedFilename()} was downloaded`));
  await isPlaying(page);
  writeFileSync(join(folder, "bird.ppm"), "PARA");
  await page.getByLabel("Save GIF").click();
  const error = page.locator(".toast", { hasText: "GIF was not saved" });
  assert.ok(!(await error.textContent())?.includes(folder), "the server's own paths stay out of messages");
  await error.getByLabel("Dismiss").click();
  rmSync(join(folder, "bird.ppm"));
  await page.getByLabel("Save Original").click();
  await page.locator(".toast", { hasText: /Original was not saved.*moved or deleted/ }).getByLabel("Dismiss").click();
});

test("what cannot work is not offered, and no error names a flag", async (context) => {
  const page = await visit(context, browser, files.address);
  for (const [file, says, expected] of [
    ["Translated.carc/title_ja.nscr", "This cannot be drawn", "Original"],
    ["sound/lone.sseq", "This needs a bank", "MIDI Original"],
  ]) {
    await page.goto(`${files.address}#file=${file}`);
    await page.getByText(says).waitFor();
    await assertTexts(page.locator("button.save:visible"), expected.split(" "));
    assert.doesNotMatch((await page.locator(".pane").textContent()) ?? "", /parapara|“|--/);
  }
});
