// Doubtful pictures, correcting them, and the pairings file.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gameFolder } from "./samples.mjs";
import { downloadBy, filesAreKept, IS_STANDALONE, launch, parapara, save, serve, SERVER_ONLY, visit } from "./support.mjs";

const { scratch, graphics } = gameFolder();
const [game, members] = [join(scratch, "game"), join(scratch, "members")];
for (const folder of [game, members, join(game, "lone")]) mkdirSync(folder);
for (const name of ["title.nscr", "title.ncgr", "title.nclr", "bird.nclr"]) copyFileSync(join(graphics, name), join(members, name));
for (const ending of ["nscr", "ncgr"]) renameSync(join(graphics, `title.${ending}`), join(game, "lone", `grey.${ending}`));
parapara("pack", members, "-o", join(game, "a.narc"));

const TITLE = "a.narc/title.nscr";
const browser = await launch();
after(() => browser.close());

/** What the program draws. @param {string[]} flags */
function drawn(...flags) {
  parapara("convert", join(game, TITLE), "--force", "-o", join(scratch, "title.png"), ...flags);
  return readFileSync(join(scratch, "title.png"));
}
const [usual, corrected] = [drawn(), drawn("--palette", join(game, "a.narc/bird.nclr"))];

/** @param {import("node:test").TestContext} context @param {string} place @param {string[]} flags */
async function open(context, place, ...flags) {
  const { address, stop } = await serve(game, {}, flags);
  context.after(stop);
  return visit(context, browser, `${address}#file=${place}`);
}

/** @param {import("playwright-core").Page} page */
async function keepTheOtherPalette(page) {
  await page.getByLabel("Choose the palette").click();
  await page.locator(".picker .tile", { hasText: "bird.nclr" }).click();
  await page.getByRole("button", { name: "Keep these choices" }).click();
  await page.getByRole("button", { name: "Guess again" }).waitFor();
}

test("a picture that may be wrong is marked in its folder, and others are not", async (context) => {
  const page = await open(context, "lone");
  assert.match((await page.locator(".tile", { hasText: "grey.nscr" }).locator(".doubt").getAttribute("title")) ?? "", /no palette/i);
  await page.getByRole("treeitem", { name: "a.narc" }).click();
  const title = page.locator(".tile", { hasText: "title.nscr" });
  await title.locator("img").evaluate((/** @type {HTMLImageElement} */ image) => new Promise((done) => setInterval(() => image.naturalWidth && done(null), 20)));
  await page.waitForTimeout(300);
  assert.equal(await title.locator(".doubt").count(), 0);
});

test("a correction is kept, saved as a file that the program reads, and can be taken back", async (context) => {
  assert.ok(!usual.equals(corrected));
  const page = await open(context, TITLE);
  await keepTheOtherPalette(page);
  assert.ok(!page.url().includes("palette="));
  if (IS_STANDALONE) await filesAreKept(page);
  await page.reload();
  assert.ok((await save(page, "PNG")).bytes.equals(corrected));

  await page.getByRole("link", { name: "pairings" }).click();
  const { path } = await downloadBy(page, page.getByRole("button", { name: "Save the pairings" }));
  assert.deepEqual(Object.keys(JSON.parse(readFileSync(path, "utf8")).pictures), ["a.narc/title.ncgr", TITLE, "lone/grey.ncgr", "lone/grey.nscr"]);
  assert.ok(drawn("--pairings", path).equals(corrected));
  await page.keyboard.press("Escape");

  await page.getByRole("button", { name: "Guess again" }).click();
  await page.getByText("automatic").first().waitFor();
  assert.ok((await save(page, "PNG")).bytes.equals(usual));
});

test("a shared file is loaded, and a wrong one is refused with its cause", async (context) => {
  const page = await open(context, "a.narc");
  await page.getByRole("button", { name: "Pairings…" }).click();
  /** @param {string} key */
  const load = (key) => {
    const text = JSON.stringify({ version: 1, pictures: { [TITLE]: { [key]: "a.narc/bird.nclr" } } });
    return page.locator("dialog input[type=file]").setInputFiles({ name: "p.json", mimeType: "application/json", buffer: Buffer.from(`\ufeff${text}`, "utf16le") });
  };
  await load("pallete");
  await page.getByText(/unknown field .?pallete/).waitFor();
  await load("palette");
  await page.getByText("The choices for 1 picture were read").waitFor();
  await page.keyboard.press("Escape");
  await page.locator(".tile", { hasText: "title.nscr" }).click();
  assert.ok((await save(page, "PNG")).bytes.equals(corrected));
});

test("a number that the files do not say can be set", async (context) => {
  const page = await open(context, TITLE);
  await page.getByLabel("First tile").fill("3");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Keep these choices" }).waitFor();
  assert.ok((await save(page, "PNG")).bytes.equals(drawn("--first-tile", "3")));
});

test("with --pairings, a correction goes straight to the file, and one made meanwhile by hand is not lost", SERVER_ONLY, async (context) => {
  const file = join(scratch, "kept.json");
  const page = await open(context, TITLE, "--pairings", file);
  await keepTheOtherPalette(page);
  assert.ok(drawn("--pairings", file).equals(corrected));
  const byHand = readFileSync(file, "utf8").replace('"pictures": {', '"pictures": {"other.nscr": {"first_tile": 1},');
  writeFileSync(file, byHand);
  await page.getByRole("button", { name: "Guess again" }).click();
  await page.getByText("automatic").first().waitFor();
  assert.deepEqual(JSON.parse(readFileSync(file, "utf8")).pictures["other.nscr"], { first_tile: 1 });
  assert.ok(drawn("--pairings", file).equals(usual));
});
