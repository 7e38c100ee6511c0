// Applying a patch.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { drop, launch, parapara, save, scratchFolder, serve, visit } from "./support.mjs";

const scratch = scratchFolder();
const [patches, old, other, edited] = ["patches", "game.bin", "other.bin", "edited.bin"].map((name) => join(scratch, name));
mkdirSync(patches);
const lines = Array.from({ length: 9000 }, (_, number) => `line ${number}\n`).join("");
writeFileSync(old, lines);
writeFileSync(other, lines.replace("line 7", "lime 7"));
writeFileSync(edited, lines.replace("line 5000", "a translated line"));
for (const name of ["hack.xdelta", "hack.bps"]) parapara("patch", "make", old, edited, "-o", join(patches, name));

const browser = await launch();
after(() => browser.close());

/** The page of a patch, after `base` was dropped. @param {import("node:test").TestContext} context @param {string} name @param {string} base */
async function open(context, name, base) {
  const { address, stop } = await serve(patches);
  context.after(stop);
  const page = await visit(context, browser, `${address}#file=${name}`);
  await page.getByText("Add the game that this patch is for").waitFor();
  await drop(page, [base]);
  await page.getByText("Apply this patch to").waitFor();
  return page;
}

for (const name of ["hack.xdelta", "hack.bps"]) {
  test(`${name} is applied to a game that is dropped on it`, async (context) => {
    const saved = await save(await open(context, name, old), "Patched copy");
    assert.equal(saved.name, "hack.bin");
    assert.ok(saved.bytes.equals(readFileSync(edited)));
  });
}

test("the wrong game is refused, and nothing is saved", async (context) => {
  const page = await open(context, "hack.xdelta", other);
  page.on("download", () => assert.fail("a file was saved"));
  await page.getByLabel("Save Patched copy").click();
  await page.getByText("the patch is for another file").waitFor();
});
