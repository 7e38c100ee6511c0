// Inputs that are larger than a worker's memory.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { cardImage, familyCard } from "../samples.mjs";
import { downloadBy, drop, isPlaying, launch, parapara, save, saveDialogButton, scratchFolder, STANDALONE_PAGE, titles, unzipped, visit } from "../support.mjs";

/** Each engine gets 48 MB, in pages of 64 KB. Nothing large could be read whole, and an allocation can really fail. */
const [card, browser] = [familyCard(), await launch(["--js-flags=--wasm-max-mem-pages=768"])];
after(() => browser.close());

test("notes past the fourth gigabyte of a card image play, and its deleted one is found", async (context) => {
  const image = cardImage(card.folder, 4300, true);
  const [{ offset }] = parapara("recover", image, "--json", "-o", scratchFolder()).toString().trim().split("\n").map((line) => JSON.parse(line));
  assert.ok(offset > 2 ** 32, `the first note is at ${offset}`);
  const page = await visit(context, browser, STANDALONE_PAGE);
  await drop(page, [image]);
  await titles(page, "2 notes");
  await page.getByRole("button", { name: "Look for deleted notes" }).click();
  await page.getByText(/of 4\.5 GB searched/).waitFor();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.locator(".tile", { hasText: "Cleo" }).click();
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(join(card.folder, "spin.ppm"))));

  await page.goto(`${STANDALONE_PAGE}#file=`);
  await page.getByRole("button", { name: "Look for deleted notes" }).click();
  await page.getByText("1 deleted note found").waitFor({ timeout: 180_000 });
  await page.getByRole("button", { name: "Show them" }).click();
  assert.deepEqual(await titles(page, "1 of 3 notes"), ["Boris"]);

  // It is too large to keep, so the page asks for it again.
  await page.evaluate(() => location.reload());
  await page.getByText("Drop them again").waitFor();
});

test("a ROM of 512 MB opens, and a member at its end is read", async (context) => {
  const [parts, rom] = [join(scratchFolder(), "parts"), join(scratchFolder(), "game.nds")];
  parapara("unpack", fileURLToPath(new URL("../../../tests/release/samples/game.nds", import.meta.url)), "-o", parts);
  writeFileSync(join(parts, "data", "movie.bin"), "");
  truncateSync(join(parts, "data", "movie.bin"), 510 << 20);
  copyFileSync(card.demo, join(parts, "data", "z.ppm"));
  parapara("pack", parts, "-o", rom);
  const page = await visit(context, browser, STANDALONE_PAGE);
  await drop(page, [rom]);
  await page.getByLabel("Find files by name").fill("z.ppm");
  await page.getByRole("treeitem", { name: "z.ppm" }).click();
  await isPlaying(page);
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(card.demo)));
});

test("a note that needs too much memory fails alone, in the player and among many", async (context) => {
  const folder = join(scratchFolder(), "notes");
  mkdirSync(folder);
  for (const name of ["later.ppm", "spin.ppm", "winter.ppm"]) copyFileSync(join(card.folder, name), join(folder, name));
  truncateSync(join(folder, "spin.ppm"), 60 << 20);
  const page = await visit(context, browser, STANDALONE_PAGE);
  await drop(page, [folder]);
  await page.locator(".tile", { hasText: "Cleo" }).getByText("needs more memory").waitFor();
  await page.locator(".tile", { hasText: "Cleo" }).click();
  await page.getByRole("dialog").getByText("needs more memory").waitFor();
  await page.keyboard.press("p");
  await isPlaying(page);
  await page.keyboard.press("Escape");

  await page.getByLabel("Save many notes").click();
  assert.equal(Object.keys(unzipped((await downloadBy(page, await saveDialogButton(page))).path)).length, 2);
  await page.getByText(/^spin\.ppm: .*needs more memory/).waitFor();
  await page.getByRole("button", { name: "Done" }).click();
  await page.getByLabel("Save many notes").click();
  await page.getByLabel("Save as").selectOption("1");
  await downloadBy(page, await saveDialogButton(page));
  await page.getByText("2 notes saved as one video").waitFor();
});

test("an archive that cannot be listed in memory does not hide the notes beside it", async (context) => {
  const folder = join(scratchFolder(), "notes");
  mkdirSync(folder);
  copyFileSync(join(card.folder, "later.ppm"), join(folder, "later.ppm"));
  const large = join(scratchFolder(), "large.ppm");
  writeFileSync(large, Buffer.concat([readFileSync(card.demo), Buffer.alloc(60 << 20, "no one byte")]));
  execFileSync("zip", ["-qj", join(folder, "a.zip"), large]);
  const page = await visit(context, browser, STANDALONE_PAGE);
  await drop(page, [folder]);
  assert.deepEqual(await titles(page, "2 notes"), ["Ada", "a.zip"]);
  await page.locator(".tile", { hasText: "a.zip" }).getByText("needs more memory").waitFor();
});
