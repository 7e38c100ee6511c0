// Textures, fonts, messages and multi-cells.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertTexts, drawDemo, launch, loadedWidth, parapara, save, scratchFolder, serve, unzipped, downloadBy, saveDialogButton, visit } from "./support.mjs";

const scratch = scratchFolder();
const [game, demo, walls] = ["game", "demo.ppm", "walls"].map((name) => join(scratch, name));
for (const folder of [game, walls]) mkdirSync(folder);
drawDemo(demo);
parapara("convert", demo, "--frames", "3", "-o", join(walls, "sky.png"));
parapara("convert", demo, "--thumbnail", "-o", join(walls, "small.png"));
parapara("import", walls, "-o", join(game, "walls.nsbtx"));
parapara("convert", demo, "--frames", "0-5", "--layer", "1", "-o", join(scratch, "bird.gif"));
parapara("import", join(scratch, "bird.gif"), "-o", join(game, "bird.nmar"));
writeFileSync(join(scratch, "menu.json"), JSON.stringify({ messages: [{ text: "<b>Start</b> {{1}}" }, { text: "Crème{ff00000200}\nbrûlée" }] }));
parapara("import", join(scratch, "menu.json"), "-o", join(game, "menu.bmg"));
// Any picture of the right width is a sheet: this one has 165 cells of 16x16.
const widths = { left: 0, width: 16, advance: 16 };
const glyphs = Array.from({ length: 165 }, (_, cell) => ({ cell, chars: String.fromCharCode(33 + cell), ...widths }));
const sizes = { columns: 15, cell_width: 16, cell_height: 16, depth: 1, baseline: 14, line_height: 16, fallback: 0 };
copyFileSync(join(walls, "sky.png"), join(scratch, "font.png"));
writeFileSync(join(scratch, "font.json"), JSON.stringify({ version: 1, format: "nftr", sheet: "font.png", encoding: "utf-16", ...sizes, default_widths: widths, glyphs }));
parapara("import", join(scratch, "font.json"), "-o", join(game, "font.nftr"));
writeFileSync(join(game, "walk.nsbca"), "BCA0 and so on");

const [{ address, stop }, browser] = [await serve(game), await launch()];
after(() => browser.close().finally(stop));

/** What the program makes of a file of the game. @param {string} file @param {string} to @param {...string} flags */
function converted(file, to, ...flags) {
  const output = join(scratchFolder(), `result.${to}`);
  parapara("convert", join(game, file), ...flags, "-o", output);
  return readFileSync(output);
}

test("each texture is shown, with any of the palettes", async (context) => {
  const page = await visit(context, browser, `${address}#file=walls.nsbtx`);
  await assertTexts(page.locator(".pane .tile-title"), ["sky", "small"]);
  await page.locator(".pane .tile", { hasText: "small" }).click();
  assert.equal(await loadedWidth(page.locator(".board img[alt=small]")).then(() => page.getByLabel("Palette").inputValue()), "");
  await page.getByLabel("Palette").selectOption({ label: "sky_pl" });
  assert.deepEqual((await save(page, "PNG")).bytes, converted("walls.nsbtx", "png", "--texture", "small", "--texture-palette", "sky_pl"));
});

test("a font draws what is typed, and is saved with its JSON", async (context) => {
  const page = await visit(context, browser, `${address}#file=font.nftr`);
  await page.getByText("273 × 205").waitFor();
  await page.getByLabel("Text to draw").fill("a&#");
  await page.getByText("48 × 16").waitFor();
  assert.deepEqual((await save(page, "PNG")).bytes, converted("font.nftr", "png", "--text", "a&#"));
  assert.deepEqual((await save(page, "BDF")).bytes, converted("font.nftr", "bdf"));
  await page.getByRole("button", { name: "Save all" }).click();
  await page.getByLabel("Save as").waitFor();
  assert.deepEqual(Object.keys(unzipped((await downloadBy(page, await saveDialogButton(page))).path)), ["font.json", "font.png"]);
});

test("messages are listed as text, and can be searched and saved", async (context) => {
  const page = await visit(context, browser, `${address}#file=menu.bmg`);
  await assertTexts(page.locator(".messages td"), ["<b>Start</b> {1}", "Crème{ff00000200}\nbrûlée"]);
  await page.getByLabel("Search messages").fill("brulee");
  await assertTexts(page.locator(".messages :is(th, code)"), ["1", "{ff00000200}"]);
  assert.deepEqual((await save(page, "PO")).bytes, converted("menu.bmg", "po"));
});

test("a multi-cell plays with its five companions, and what is not read is named", async (context) => {
  const page = await visit(context, browser, `${address}#file=bird.nmar`);
  await assertTexts(page.locator(".companion .button"), ["nclr", "ncgr", "ncer", "nanr", "nmcr"].map((extension) => `bird.${extension}`));
  assert.deepEqual((await save(page, "GIF")).bytes, converted("bird.nmar", "gif"));
  await page.getByLabel("Choose the multicells").click();
  await page.getByText("1 multi-cell bank").waitFor();
  await page.goto(`${address}#file=walk.nsbca`);
  await page.getByText("model animation").waitFor();
});
