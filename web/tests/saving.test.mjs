import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { familyCard, gameFolder, SONGS } from "./samples.mjs";
import { comparable, downloadBy, filesIn, IS_STANDALONE, launch, parapara, saveDialogButton, scratchFolder, serve, titles, unzipped, visit } from "./support.mjs";

/** @typedef {import("playwright-core").Page} Page */

const [card, game] = [familyCard(), gameFolder()];
const [notes, files, browser] = await Promise.all([serve(card.folder), serve(game.folder), launch()]);
after(() => Promise.all([notes.stop(), files.stop(), browser.close()]));

/** @param {Page} page @param {RegExp} label */
async function chooseFormat(page, label) {
  await page.getByLabel("Save as").selectOption({ label: (await page.getByRole("option", { name: label }).textContent()) ?? "" });
}

/** What `convert` makes with these words, whether or not some inputs fail. @param {...string} words */
function converted(...words) {
  const folder = scratchFolder();
  try {
    parapara("convert", ...words, "-o", folder);
  } catch (error) {
    assert.equal(Reflect.get(Object(error), "status"), 1);
  }
  return filesIn(folder);
}

/** @param {string} video */
function probe(video) {
  return JSON.parse(execFileSync("ffprobe", ["-v", "error", "-of", "json", "-show_chapters", "-show_streams", "-show_format", video], { encoding: "utf8" }));
}

test("all notes become a zip with the command's tidy names, and failures are listed", async (context) => {
  const page = await visit(context, browser, notes.address);
  await page.getByLabel("Save many notes").click();
  await page.getByLabel("Save what is left").uncheck();
  const zip = await downloadBy(page, await saveDialogButton(page));
  assert.equal(zip.name, "Flipnotes.zip");
  assert.deepEqual(comparable(unzipped(zip.path)), comparable(converted(card.folder, "--tidy")));
  await page.getByText("5 files saved").waitFor();
  await page.getByRole("alert").filter({ hasText: "2 failed" }).getByText(/^half\.ppm: /).waitFor();
  await page.getByRole("button", { name: "Done" }).click();

  await page.getByLabel("Save many notes").click();
  assert.equal(Object.keys(unzipped((await downloadBy(page, await saveDialogButton(page))).path)).length, 7);
  await page.getByRole("alert").filter({ hasText: /\d warnings/ }).waitFor();
});

test("a search's results become one video that is fit for sites, oldest first", async (context) => {
  const page = await visit(context, browser, `${notes.address}#q=2010`);
  await page.getByLabel("Save many notes").click();
  await chooseFormat(page, /One video/);
  await page.getByLabel("Ready to share").check();
  await page.getByLabel("Shape").selectOption("16:9");
  const video = await downloadBy(page, await saveDialogButton(page));
  await page.getByText("4 notes saved as one video").waitFor();
  const { chapters, streams } = probe(video.path);
  const dates = chapters.map((/** @type {{tags: {title: string}}} */ { tags }) => /\d{4}-\S+/.exec(tags.title)?.[0]);
  assert.deepEqual([video.name, dates], ["Flipnotes.mp4", ["2010-03-03", "2010-03-03", "2010-03-20", "2010-12-24"]]);
  assert.ok(Math.abs(streams[0].width / streams[0].height - 16 / 9) < 0.02 && streams[1].codec_type === "audio");
});

test("a selection is ticked by mouse, range and key, outlasts a reload, and saves as it is", async (context) => {
  const page = await visit(context, browser, notes.address);
  await page.getByRole("checkbox").nth(0).click();
  await page.getByRole("checkbox").nth(2).click({ modifiers: ["Shift"] });
  await page.locator(".tile").nth(2).press("Space");
  await page.reload();
  await page.getByText("2 selected").waitFor();
  await page.getByRole("button", { name: "Save selected" }).click();
  await chooseFormat(page, /notes themselves/);
  assert.deepEqual(unzipped((await downloadBy(page, await saveDialogButton(page))).path), {
    "2010-03-20_10-00-00_Ada.ppm": readFileSync(join(card.folder, "later.ppm")),
    "2010-12-24_10-00-00_Boris.ppm": readFileSync(join(card.folder, "winter.ppm")),
  });
});

test("one note is saved for sharing as the command makes it", async (context) => {
  const page = await visit(context, browser, `${notes.address}#note=winter.ppm`);
  await page.getByRole("button", { name: "For sharing" }).click();
  await page.getByLabel("Shape").selectOption("1:1");
  const { name, bytes } = await downloadBy(page, await saveDialogButton(page));
  const expected = converted(join(card.folder, "winter.ppm"), "--share", "--canvas", "1:1", "--name", "{name}");
  assert.deepEqual(comparable({ [name]: bytes }), comparable(expected));
});

test("saving shows progress, and cancelling leaves no zip", async (context) => {
  const page = await visit(context, browser, `${files.address}#file=sound/music.sdat`);
  await page.getByRole("button", { name: "Save all" }).click();
  await chooseFormat(page, /FLAC/);
  await page.getByLabel("Loudness", { exact: true }).selectOption("-16");
  /** @type {import("playwright-core").Download[]} */
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await (await saveDialogButton(page)).click();
  // The server's zip is downloaded while it is made, and the browser's own only when it is whole.
  if (!IS_STANDALONE) await page.waitForEvent("download");
  await page.getByText(/\d+ files? made/).waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Saving was cancelled.").waitFor();
  assert.deepEqual((await Promise.all(downloads.map((download) => download.failure()))).map(Boolean), IS_STANDALONE ? [] : [true]);
});

test("when nothing can be saved, nothing is downloaded", async (context) => {
  const page = await visit(context, browser, `${notes.address}#q=half`);
  page.on("download", () => assert.fail("something was downloaded"));
  await titles(page, "1 of 7 notes");
  await page.getByLabel("Save many notes").click();
  await page.getByLabel("Save what is left").uncheck();
  await (await saveDialogButton(page)).click();
  await page.getByText("Nothing was saved").waitFor();
  await page.getByText("1 failed").waitFor();
});

test("an archive or a folder is saved converted, or as it is stored", async (context) => {
  const page = await visit(context, browser, files.address);
  /** @param {string} path @param {RegExp} format */
  const saveAll = async (path, format) => {
    await page.goto(`${files.address}#file=${path}`);
    await page.getByRole("heading", { level: 1, name: path.replace(/.*\//, "") }).waitFor();
    await page.getByRole("button", { name: "Save all" }).click();
    await chooseFormat(page, format);
    const offered = await page.getByLabel("Save as").getByRole("option").count();
    const zip = await downloadBy(page, await saveDialogButton(page));
    await page.getByRole("button", { name: "Done" }).click();
    return { offered, name: zip.name, files: unzipped(zip.path) };
  };
  assert.deepEqual(await saveAll("Title.carc", /Pictures/), { offered: 2, name: "Title.zip", files: converted(join(game.folder, "Title.carc")) });
  assert.deepEqual((await saveAll("Title.carc", /stored/)).files, filesIn(game.graphics));
  assert.deepEqual((await saveAll("sound", /stored/)).files, filesIn(join(game.folder, "sound")));
  const songs = Object.keys((await saveAll("sound/music.sdat", /MIDI/)).files);
  assert.ok(songs.length === SONGS && songs.includes("music/BATTLE_7.mid"), String(songs));
});
