// Runs the program and a browser. `cargo build --bin parapara --example demo` must have run first.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const BUILT = fileURLToPath(new URL("../../target/debug", import.meta.url));
const PROGRAM = process.env.PARAPARA_PROGRAM ?? join(BUILT, "parapara");
const SCRATCH = mkdtempSync(join(tmpdir(), "parapara-web-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** @param {...string} words */
export function parapara(...words) {
  return execFileSync(PROGRAM, words, { stdio: "pipe" });
}

/** @param {string} path */
export function drawDemo(path) {
  execFileSync(join(BUILT, "examples", "demo"), [path]);
}

/** A folder that goes when the process ends. */
export function scratchFolder() {
  return mkdtempSync(join(SCRATCH, "test-"));
}

/** @param {string} path @param {Record<string, string>} [environment] */
export async function serve(path, environment) {
  const words = ["view", path, "--no-open", "--port", "0"];
  const server = spawn(PROGRAM, words, { stdio: ["ignore", "pipe", "ignore"], env: { ...process.env, ...environment } });
  const stop = () => server.kill("SIGINT");
  process.on("exit", stop);
  const [line] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "exit")]);
  const address = /http:\S+/.exec(line)?.[0];
  assert.ok(address, `parapara view gave no address: ${line}`);
  return { address, stop, pid: server.pid };
}

export function launch() {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = candidates.find((path) => existsSync(path));
  assert.ok(executablePath, "chromium is not on the PATH");
  return chromium.launch({ executablePath });
}

/**
 * A page whose test fails if a script throws, a dialog opens or the security policy is broken.
 * @param {import("node:test").TestContext} context
 * @param {import("playwright-core").Browser} browser
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function visit(context, browser, address, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  /** @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(problems, []);
  });
  page.setDefaultTimeout(20_000);
  await page.goto(address);
  return page;
}

/** Clicks a Save button. @param {import("playwright-core").Page} page @param {string} label */
export async function save(page, label) {
  return downloadBy(page, page.getByLabel(`Save ${label}`, { exact: true }));
}

/** @param {import("playwright-core").Page} page @param {import("playwright-core").Locator} button */
export async function downloadBy(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const path = await download.path();
  return { name: download.suggestedFilename(), bytes: readFileSync(path), path };
}

/** Extracts a zip with another program, which also checks it. @param {string} zip */
export function unzipped(zip) {
  const folder = scratchFolder();
  execFileSync("python3", ["-m", "zipfile", "-e", zip, folder]);
  return filesIn(folder);
}

/** The bytes of each file that is not hidden, by its path. @param {string} folder */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => !name.startsWith(".") && statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
}

/** The titles of the tiles, once the search bar gives `count`. @param {import("playwright-core").Page} page @param {string} count */
export async function titles(page, count) {
  await page.getByText(count, { exact: true }).waitFor();
  return page.locator(".notes-view .tile-title").allTextContents();
}

/** @param {import("playwright-core").Page} page @param {RegExp} frame */
export function counterShows(page, frame) {
  return page.locator(".counter", { hasText: frame }).waitFor();
}

/** Drops real files and folders on the page, as a file manager does. @param {import("playwright-core").Page} page @param {string[]} files */
export async function drop(page, files) {
  await page.locator("#main > :visible:not(.loading)").waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

/** Waits for a picture to load. @param {import("playwright-core").Locator} image */
export function loadedWidth(image) {
  return image.evaluate((/** @type {HTMLImageElement} */ img) => img.decode().then(() => img.naturalWidth));
}

/** Waits until a player makes a sound. @param {import("playwright-core").Locator} player */
export async function assertAudible(player) {
  const loudest = await player.evaluate(async (/** @type {HTMLMediaElement} */ media) => {
    const sound = new AudioContext();
    const meter = sound.createAnalyser();
    sound.createMediaElementSource(media).connect(meter).connect(sound.destination);
    const samples = new Float32Array(meter.fftSize);
    let peak = 0;
    for (let tries = 0; tries < 500 && peak < 0.05; tries++) {
      await new Promise((resume) => setTimeout(resume, 20));
      meter.getFloatTimeDomainData(samples);
      peak = Math.max(...samples);
    }
    return peak;
  });
  assert.ok(loudest >= 0.05, `the loudest sample was ${loudest}`);
}

/** Waits until a note is playing. @param {import("playwright-core").Page} page */
export function isPlaying(page) {
  return page.waitForFunction(() => document.querySelector("video")?.paused === false && document.querySelector("video")?.currentTime);
}
