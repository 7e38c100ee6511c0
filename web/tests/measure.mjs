// Times the page with 10,000 notes: `PARAPARA_BUILT=target/release node web/tests/measure.mjs [SDAT]`.

import { manyNotes } from "./samples.mjs";
import { launch, serve } from "./support.mjs";

const CLICKS = 7;

/** @param {string} what @param {number[]} times */
function report(what, times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  console.log(`${what}: median ${sorted[sorted.length >> 1]} ms, worst ${sorted.at(-1)} ms, of ${sorted.length}`);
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
const notes = await serve(manyNotes(10_000));
await page.goto(notes.address);
const firstScreen = await page.waitForFunction(() => {
  const visible = [...document.querySelectorAll("img[loading]")].filter((image) => image.getBoundingClientRect().top < innerHeight);
  return visible.length > 0 && visible.every((image) => Reflect.get(image, "naturalWidth")) && performance.now();
});
report("First screen, with its pictures", [Number(await firstScreen.jsonValue())]);
report("  of which the list of notes", await page.evaluate(() => performance.getEntries().filter(({ name }) => name.includes("api/notes")).map(({ duration }) => duration)));

const frames = await page.evaluate(async () => {
  const stamps = [];
  for (let frame = 0; frame <= 240; frame++) {
    scrollBy(0, 40);
    stamps.push(await new Promise(requestAnimationFrame));
  }
  return stamps.map((stamp, index, all) => stamp - all[index - 1]).slice(1);
});
report("A frame, scrolling 40 pixels in each", frames);

for (const pointed of [false, true]) {
  const starts = [];
  for (let number = 0; number < CLICKS; number++) {
    const tile = page.locator(".tile").nth(number + (pointed ? CLICKS : 0));
    await (pointed ? tile.hover() : tile.scrollIntoViewIfNeeded());
    await page.waitForTimeout(1000);
    starts.push(await clickToPlaying(tile));
    await page.goBack();
  }
  report(`Click to a note playing${pointed ? ", after pointing at it for a second" : ""}`, starts);
  await page.evaluate(() => scrollTo(0, 0));
}
notes.stop();

if (process.argv[2]) {
  const songs = await serve(process.argv[2]);
  await page.goto(songs.address);
  const starts = [];
  for (let number = 0; number < CLICKS; number++) {
    starts.push(await clickToPlaying(page.locator(".tracks button", { hasText: "loops" }).nth(number)));
    await page.waitForFunction(() => document.querySelectorAll("audio").length === 1 && !document.querySelector("audio[src*=seconds]"));
    await page.waitForTimeout(500);
  }
  report("Click to a song playing", starts);
  songs.stop();
}
await browser.close();
