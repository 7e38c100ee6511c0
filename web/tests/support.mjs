// Runs the program and a browser. `cargo build --bin parapara --example demo` must have run first.
// With PARAPARA_BACKEND=browser, a test gets parapara.html instead of a server, and its files are dropped on that.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";

const BUILT = fileURLToPath(new URL("../../target/debug", import.meta.url));
const PROGRAM = process.env.PARAPARA_PROGRAM ?? join(BUILT, "parapara");
export const WEB_BUILD = fileURLToPath(new URL("../../target/web", import.meta.url));
export const STANDALONE_PAGE = pathToFileURL(join(WEB_BUILD, "parapara.html")).href;
export const IS_STANDALONE = process.env.PARAPARA_BACKEND === "browser";
/** The options of a test that is about HTTP, or about files that change on disk. */
export const SERVER_ONLY = { skip: IS_STANDALONE && "it needs the server" };
const TIMEOUT_MS = Number(process.env.PARAPARA_TIMEOUT_MS ?? 20_000);
/** What to drop on parapara.html, by the query of its address. @type {string[]} */
const toDrop = [];
const SCRATCH = mkdtempSync(join(tmpdir(), "parapara-web-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** @param {...string} words */
export function parapara(...words) {
  return execFileSync(PROGRAM, words, { stdio: "pipe", maxBuffer: 1 << 28 });
}

/** @param {string} path */
export function drawDemo(path) {
  execFileSync(join(BUILT, "examples", "demo"), [path]);
}

/** A folder that goes when the process ends. */
export function scratchFolder() {
  return mkdtempSync(join(SCRATCH, "test-"));
}

/** @param {string} path @param {Record<string, string>} [environment] @param {string[]} [flags] */
export async function serve(path, environment, flags = []) {
  if (IS_STANDALONE) return { address: `${STANDALONE_PAGE}?${toDrop.push(path) - 1}`, stop() {}, pid: undefined };
  const words = ["view", path, "--no-open", "--port", "0", ...flags];
  const server = spawn(PROGRAM, words, { stdio: ["ignore", "pipe", "ignore"], env: { ...process.env, ...environment } });
  const stop = () => server.kill("SIGINT");
  process.on("exit", stop);
  const [line] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "exit")]);
  const address = /http:\S+/.exec(line)?.[0];
  assert.ok(address, `parapara view gave no address: ${line}`);
  return { address, stop, pid: server.pid };
}

/** @param {string[]} [flags] */
export function launch(flags = []) {
  // After a reload, whether sound may start would depend on whether the test had touched the page yet.
  return chromium.launch({ executablePath: onPath("chromium"), args: ["--autoplay-policy=no-user-gesture-required", ...flags] });
}

/** @param {string} program */
export function onPath(program) {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  const executablePath = candidates.find((path) => existsSync(path));
  assert.ok(executablePath, `${program} is not on the PATH`);
  return executablePath;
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
  page.setDefaultTimeout(TIMEOUT_MS);
  if (IS_STANDALONE) dropOnArrival(page);
  await page.goto(address);
  return page;
}

/** Makes `goto` drop the files that an address stands for, and `reload` wait until the page has kept them. @param {import("playwright-core").Page} page */
function dropOnArrival(page) {
  const [goto, reload] = [page.goto.bind(page), page.reload.bind(page)];
  /** @type {string | undefined} */
  let dropped;
  page.goto = async (address) => {
    const path = toDrop[Number(new URL(address).search.slice(1) || NaN)];
    const isNewVisit = path !== dropped || !address.includes("#");
    if (dropped && isNewVisit) await page.evaluate(() => sessionStorage.clear());
    const response = await goto(address);
    if (path && isNewVisit) {
      await drop(page, [path]);
      await page.locator(".welcome").waitFor({ state: "hidden" });
    }
    dropped = path;
    return response;
  };
  page.reload = async () => {
    await filesAreKept(page);
    return reload();
  };
}

/** @param {import("playwright-core").Page} page */
export function filesAreKept(page) {
  return page.waitForFunction(() => sessionStorage.getItem("parapara-kept-drops"));
}

/** A host that knows no ranges, sends no special header, and lets browsers keep every file for a day. @param {{after(stop: () => void): void}} context @param {string} site */
export async function plainHost(context, site) {
  /** @type {Record<string, string>} */
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".mp4": "video/mp4" };
  /** @type {string[]} */
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://host");
    const path = join(site, pathname.replace(/\/$/, "/index.html"));
    const body = await readFile(path).catch(() => null);
    requests.push(pathname);
    response.writeHead(body ? 200 : 404, { "Cache-Control": "max-age=86400", "Content-Type": types[extname(path)] ?? "application/octet-stream" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => server.close().closeAllConnections();
  context.after(stop);
  return { address: `http://127.0.0.1:${Reflect.get(Object(server.address()), "port")}/`, requests, stop };
}

/** What FFmpeg decodes of a video or a picture, as one checksum for each frame. @param {Buffer} file */
export function framesOf(file) {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, file);
  return execFileSync("ffmpeg", ["-v", "error", "-i", path, "-map", "0:v", "-f", "framecrc", "-"], { encoding: "utf8" });
}

/**
 * Files by name, in a form that is equal for the program and for WebAssembly. Their sound differs in its last bits, because
 * they have other routines for sines and the like, so a video counts by its frames.
 * @param {Record<string, Buffer>} files
 */
export function comparable(files) {
  return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, IS_STANDALONE && name.endsWith(".mp4") ? framesOf(bytes) : bytes]));
}

/** The Save button of the dialog for many files, with a zip chosen as their place. @param {import("playwright-core").Page} page */
export async function saveDialogButton(page) {
  if (await page.getByLabel("Into").isVisible()) await page.getByLabel("Into").selectOption("");
  return page.getByRole("button", { name: "Save", exact: true });
}

/** Lets the page save into the browser's private folder, since no test can work the dialog that picks a real one. @param {import("playwright-core").Page} page */
export function pickPrivateFolder(page) {
  return page.evaluate(() => Object.assign(window, { showDirectoryPicker: () => navigator.storage.getDirectory() }) && null);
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

/**
 * Waits until the elements have these texts. The page draws its parts one after another, so reading them at once would be a race.
 * @param {import("playwright-core").Locator} elements @param {string[]} expected
 */
export async function assertTexts(elements, expected) {
  const deadline = Date.now() + TIMEOUT_MS;
  while (!isDeepStrictEqual(await elements.allTextContents(), expected) && Date.now() < deadline) await elements.page().waitForTimeout(50);
  assert.deepEqual(await elements.allTextContents(), expected, `${elements.page().url()} shows ${await elements.allTextContents()}, not ${expected}`);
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
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "dragOver", "dragOver", "drop"])) await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

/** Waits for a picture to load. @param {import("playwright-core").Locator} image */
export function loadedWidth(image) {
  return image.and(image.page().locator("[src]")).evaluate((/** @type {HTMLImageElement} */ img) => img.decode().then(() => img.naturalWidth));
}

/** The time at which every tile on the screen has its picture. @param {import("playwright-core").Page} page */
export async function firstPicturesAt(page) {
  const time = await page.waitForFunction(() => {
    const visible = [...document.querySelectorAll("img[loading]")].filter((image) => image.getBoundingClientRect().top < innerHeight);
    return visible.length > 0 && visible.every((image) => Reflect.get(image, "naturalWidth")) && Date.now();
  });
  return Number(await time.jsonValue());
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
