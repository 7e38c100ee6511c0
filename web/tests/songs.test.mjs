// How a song starts, and what the server does about songs that nobody waits for.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { nestedArchive } from "./samples.mjs";
import { SONG_SECONDS } from "./song.mjs";
import { assertAudible, launch, scratchFolder, serve, SERVER_ONLY, visit } from "./support.mjs";

const [{ archive }, temporary] = [nestedArchive(), scratchFolder()];
const [{ address, stop }, browser] = await Promise.all([serve(archive, { TMPDIR: temporary }), launch()]);
after(() => Promise.all([stop(), browser.close()]));

const WHOLE_SONG = /api\/convert.*sequence=0$/;

/** Waits until the whole song is the only one, and tells where it took over. @param {import("playwright-core").Page} page */
async function takeOver(page) {
  await page.waitForFunction((least) => document.querySelectorAll("audio").length === 1 && (document.querySelector("audio")?.duration ?? 0) >= least, SONG_SECONDS);
  return page.locator("audio").evaluate((/** @type {HTMLAudioElement} */ { played, currentTime, paused }) => ({ start: played.length ? played.start(0) : currentTime, paused }));
}

/** Starts the song with the whole one held back until `release` is called. @param {import("node:test").TestContext} context */
async function startOpening(context) {
  const page = await visit(context, browser, address);
  const held = new Promise((hold) => page.route(WHOLE_SONG, hold, { times: 1 }));
  await page.getByRole("treeitem", { name: "music.sdat" }).click();
  await page.waitForFunction(() => (document.querySelector("audio")?.currentTime ?? 0) > 1);
  return { page, opening: page.locator("audio:visible"), release: async () => (await held).continue() };
}

test("the whole song takes over where the opening is", SERVER_ONLY, async (context) => {
  const { page, release } = await startOpening(context);
  await release();
  const { start, paused } = await takeOver(page);
  assert.ok(start > 1 && start <= 6 && !paused, `from ${start} s`);
  await assertAudible(page.locator("audio"));
});

test("it goes on from the sixth second if the opening has run out", SERVER_ONLY, async (context) => {
  const { page, opening, release } = await startOpening(context);
  await opening.evaluate((/** @type {HTMLAudioElement} */ audio) => (audio.currentTime = 5.8));
  await page.waitForFunction(() => document.querySelector("audio")?.ended);
  await release();
  const { start, paused } = await takeOver(page);
  assert.ok(Math.abs(start - 6) < 0.1 && !paused, `from ${start} s`);
});

test("a paused opening stays paused at its place", SERVER_ONLY, async (context) => {
  const { page, opening, release } = await startOpening(context);
  await opening.evaluate((/** @type {HTMLAudioElement} */ audio) => {
    audio.pause();
    audio.currentTime = 3;
  });
  await release();
  assert.deepEqual(await takeOver(page), { start: 3, paused: true });
});

test("a song's Save button keeps the focus while the rest of the song arrives", SERVER_ONLY, async (context) => {
  const { page, release } = await startOpening(context);
  await page.getByLabel("Save WAV").focus();
  await release();
  await takeOver(page);
  assert.equal(await page.evaluate(() => document.activeElement?.ariaLabel), "Save WAV");
});

test("the song is handed over once and plays on, also with both parts in the cache", async (context) => {
  const page = await visit(context, browser, address);
  for (let time = 0; time < 2; time++) {
    await page.getByRole("treeitem", { name: "music.sdat" }).click();
    assert.ok(!(await takeOver(page)).paused);
    await assertAudible(page.locator("audio"));
    await page.getByRole("treeitem", { name: "words.dat" }).click();
    await page.locator(".hex").waitFor();
  }
});

test("abandoned songs are not made", SERVER_ONLY, async (context) => {
  const page = await visit(context, browser, address);
  const results = () => readdirSync(temporary, { recursive: true, encoding: "utf8" }).filter((path) => /results.\d+$/.test(path)).length;
  await page.locator(".tile").first().waitFor();
  await page.waitForLoadState("networkidle");
  const before = results();
  const statuses = await page.evaluate(async () => {
    /** @param {number} seconds @param {AbortSignal} [signal] */
    const ask = (seconds, signal) => fetch(`api/outcome?p=music.sdat&to=flac&loudness=-16&sequence=0&seconds=${seconds}`, { signal }).then(({ status }) => status, () => 0);
    const answers = [];
    for (let round = 0; round < 4; round++) {
      answers.push(...(await Promise.all([0, 1, 2, 3, 4, 5].map((number) => ask(1200 - 6 * round - number, AbortSignal.timeout(30))))));
    }
    // This waits in the same line as those, so it is answered only when all but a few have been made or given up.
    return [...answers, await ask(1)];
  });
  assert.deepEqual(statuses, [...Array(24).fill(0), 200]);
  assert.equal(results(), before + 1);
});
