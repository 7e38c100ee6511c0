// Times parapara.html, for the benchmark: `node measure.mjs JOB NOTES`. Prints one figure as JSON.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { downloadBy, drop, firstPicturesAt, onPath, pickPrivateFolder, plainHost, saveDialogButton, scratchFolder, STANDALONE_PAGE, WEB_BUILD } from "../support.mjs";

const SAMPLE_MS = 250;
const [job, notes] = process.argv.slice(2);

/** The memory of all processes below `pid`, with shared pages counted once. Only Linux says. @param {number | string} pid @returns {number} */
function memoryBelow(pid) {
  /** A process may end at any moment. @param {() => string} read */
  const ifAlive = (read) => {
    try {
      return read();
    } catch {
      return "";
    }
  };
  const children = ifAlive(() => readdirSync(`/proc/${pid}/task`).map((task) => ifAlive(() => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8"))).join(" "));
  const own = (/** @type {string} */ child) => 1024 * Number(/^Pss:\s*(\d+)/m.exec(ifAlive(() => readFileSync(`/proc/${child}/smaps_rollup`, "utf8")))?.[1] ?? 0);
  return children.split(" ").filter(Boolean).reduce((sum, child) => sum + own(child) + memoryBelow(child), 0);
}

// Without a profile on disk, the browser would keep its private folder in memory.
const browser = await chromium.launchPersistentContext(scratchFolder(), { executablePath: onPath("chromium"), viewport: { width: 1280, height: 800 } });
const [page] = browser.pages();
page.setDefaultTimeout(1_200_000);
const toFolder = job === "folder" || job === "memory";
// A page that is opened from disk has no private folder.
const host = toFolder ? await plainHost({ after() {} }, join(WEB_BUILD, "site")) : null;
await page.goto(host?.address ?? STANDALONE_PAGE);
// Nobody finds a card's folder and drops it in less.
await page.waitForTimeout(2000);
const dropped = page.evaluate(() => new Promise((resolve) => addEventListener("drop", () => resolve(Date.now()), { capture: true })));
await drop(page, [notes]);
const seconds = ((await firstPicturesAt(page)) - (await dropped)) / 1000;

async function saveAll() {
  if (toFolder) await pickPrivateFolder(page);
  await page.getByLabel("Save many notes").click();
  const button = toFolder ? page.getByRole("button", { name: "Save", exact: true }) : await saveDialogButton(page);
  let peak = 0;
  const sampling = job === "memory" ? setInterval(() => (peak = Math.max(peak, memoryBelow(process.pid))), SAMPLE_MS) : undefined;
  const clicked = button.evaluate((element) => new Promise((resolve) => element.addEventListener("click", () => resolve(Date.now()))));
  const reported = page.evaluate(() => {
    const isDone = () => /files saved/.test(document.querySelector(".sheet h3")?.textContent ?? "");
    return new Promise((resolve) => new MutationObserver(() => isDone() && resolve(Date.now())).observe(document.body, { childList: true, subtree: true }));
  });
  await (toFolder ? button.click() : downloadBy(page, button));
  const ended = toFolder ? await reported : Date.now();
  clearInterval(sampling);
  const files = Number((await page.getByText(/files saved/).textContent())?.replace(/ files.*|\D/g, ""));
  return { seconds: (ended - (await clicked)) / 1000, files, peak };
}

console.log(JSON.stringify(job === "first" ? { seconds } : await saveAll()));
await browser.close();
host?.stop();
