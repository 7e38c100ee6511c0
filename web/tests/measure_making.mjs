// Times the making of a note on the page, for the benchmark: `node measure_making.mjs VIDEO`. Prints the figures as JSON.

import { drop, IS_STANDALONE, launch, scratchFolder, serve, STANDALONE_PAGE } from "./support.mjs";

const CHANGES = 9;

const [browser, server] = await Promise.all([launch(), serve(scratchFolder())]);
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
page.setDefaultTimeout(180_000);
await page.goto(`${IS_STANDALONE ? STANDALONE_PAGE : server.address}#view=make`);
await page.getByRole("heading", { name: "Make a Flipnote" }).waitFor();
const dropped = Date.now();
await drop(page, [process.argv[2]]);
await page.locator(".preview canvas").waitFor();
const figures = { first: [Date.now() - dropped], glimpse: /** @type {number[]} */ ([]), whole: /** @type {number[]} */ ([]) };
await page.locator(".summary").waitFor();
// While it plays, the picture would change by itself.
await page.getByLabel("Play or pause").click();

for (let change = 1; change <= CHANGES; change++) {
  await page.getByLabel("Frame", { exact: true }).fill(String(10 * change));
  const [glimpse, whole] = await page.getByLabel("Brightness").evaluate(async (/** @type {HTMLInputElement} */ slider, value) => {
    const picture = () => document.querySelector("canvas")?.toDataURL();
    const [before, start] = [picture(), performance.now()];
    /** @param {() => unknown} isDone */
    const until = async (isDone) => {
      while (!isDone()) await new Promise(requestAnimationFrame);
      return performance.now() - start;
    };
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    return [await until(() => picture() !== before), await until(() => document.querySelector(".summary"))];
  }, String(change % 2 ? 20 : -20));
  figures.glimpse.push(glimpse);
  figures.whole.push(whole);
}
console.log(JSON.stringify(figures));
server.stop();
await browser.close();
