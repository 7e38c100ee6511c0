// Times the page, for the benchmark: `node measure.mjs NOTES SDAT`. Prints a line of JSON for each figure.

import { readFileSync } from "node:fs";
import { firstPicturesAt, launch, serve } from "./support.mjs";

const CLICKS = 15;
const ABANDONED_SONGS = 24;
const [notesFolder, soundArchive] = process.argv.slice(2);

/** @param {string} name @param {number[]} values */
function report(name, values) {
  console.log(JSON.stringify({ name, values }));
}

/** Only Linux says. @param {number | undefined} pid */
function peakBytes(pid) {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
}

/** @param {import("playwright-core").Locator} target */
function clickToPlaying(target) {
  return target.evaluate((/** @type {HTMLElement} */ element) => {
    const start = performance.now();
    element.click();
    return new Promise((done) => addEventListener("playing", () => done(performance.now() - start), { capture: true, once: true }));
  });
}

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
const started = Date.now();
const notes = await serve(notesFolder);
await page.goto(notes.address);
report("first", [(await firstPicturesAt(page)) - started]);

const frames = await page.evaluate(async () => {
  const stamps = [];
  for (let frame = 0; frame <= 240; frame++) {
    scrollBy(0, 40);
    stamps.push(await new Promise(requestAnimationFrame));
  }
  return stamps.map((stamp, index, all) => stamp - all[index - 1]).slice(1);
});
report("scroll", frames);

for (const pointed of [false, true]) {
  const starts = [];
  for (let number = 0; number < CLICKS; number++) {
    const tile = page.locator(".tile").nth(number + (pointed ? CLICKS : 0));
    await (pointed ? tile.hover() : tile.scrollIntoViewIfNeeded());
    await page.waitForTimeout(1000);
    starts.push(await clickToPlaying(tile));
    await page.goBack();
  }
  report(pointed ? "pointed" : "click", starts);
  await page.evaluate(() => scrollTo(0, 0));
}
const notesPeak = peakBytes(notes.pid);
notes.stop();

const songs = await serve(soundArchive);
for (const name of ["list", "list again"]) {
  await page.goto("about:blank");
  const opened = Date.now();
  await page.goto(songs.address);
  await page.locator(".tracks button").first().waitFor();
  report(name, [Date.now() - opened]);
  await page.locator(".tracks button", { hasText: "loops" }).first().waitFor();
}
const starts = [];
for (let number = 0; number < CLICKS; number++) {
  starts.push(await clickToPlaying(page.locator(".tracks button", { hasText: "loops" }).nth(number)));
  await page.waitForFunction(() => document.querySelectorAll("audio").length === 1 && !document.querySelector("audio[src*=seconds]"));
  await page.waitForTimeout(500);
}
report("song", starts);

// Each asks for another length, so that none is in the cache.
const abandoned = Array.from({ length: ABANDONED_SONGS }, (_, number) =>
  fetch(new URL(`api/convert?to=flac&sequence=SEQ_TITLE01&seconds=${600 + number}`, songs.address), { signal: AbortSignal.timeout(200) }).then(
    (response) => Promise.reject(new Error(`a song was answered before it could be abandoned, with status ${response.status}`)),
    () => {},
  ),
);
await Promise.all(abandoned);
report("abandoned", [await clickToPlaying(page.locator(".tracks button", { hasText: "loops" }).nth(CLICKS))]);
report("memory", [notesPeak, peakBytes(songs.pid)]);
songs.stop();
await browser.close();
