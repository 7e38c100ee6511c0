// Runs the program and a browser. `cargo build --bin parapara --example demo` must have run first.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const BUILT = fileURLToPath(new URL("../../target/debug", import.meta.url));
const PROGRAM = process.env.PARAPARA_PROGRAM ?? join(BUILT, "parapara");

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
  const folder = mkdtempSync(join(tmpdir(), "parapara-web-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** @param {string} path */
export async function serve(path) {
  const words = ["view", path, "--no-open", "--port", "0"];
  const server = spawn(PROGRAM, words, { stdio: ["ignore", "pipe", "ignore"] });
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
 */
export async function visit(context, browser, address) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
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

/** Clicks a Save link. @param {import("playwright-core").Page} page @param {string} label */
export async function save(page, label) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel(`Save ${label}`).click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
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
