// The npm package, packed and then installed outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { familyCard, gameFolder } from "../samples.mjs";
import { assertAudible, framesOf, launch, parapara, plainHost, scratchFolder, visit } from "../support.mjs";

/** @param {string} path */
const inCheckout = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const [project, card, game] = [scratchFolder(), familyCard(), gameFolder()];
/** @param {string} program @param {...string} words */
const run = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: "utf8", stdio: "pipe" });

writeFileSync(join(project, "package.json"), '{"type": "module"}');
// The engine is built already.
const tarball = run("npm", "pack", "--silent", "--ignore-scripts", inCheckout("bindings/wasm")).trim();
run("npm", "install", "--offline", "--no-audit", `./${tarball}`);
writeFileSync(join(project, "entry.js"), 'export * from "parapara";\nimport "parapara/player";');
/** @type {typeof import("../../src/package/types.js")} */
const { open, convert, ParaparaError } = await import(pathToFileURL(join(project, "entry.js")).href);

test("in Node.js, a note opens and becomes what the program makes", async () => {
  const note = await open(readFileSync(card.demo));
  assert.deepEqual([note.format, note.info.frame_count, note.targets[0], note.targets.includes("gif")], ["ppm", 80, "mp4", true]);
  assert.equal(framesOf(Buffer.from(await note.convert())), framesOf(parapara("convert", card.demo, "-o", "-")));
  const gif = await convert(new Blob([readFileSync(card.demo)]), { to: "gif", scale: 2, noTags: true });
  assert.ok(parapara("convert", card.demo, "--to", "gif", "--scale", "2", "--no-tags", "-o", "-").equals(gif));
});

test("members and companions are found", async () => {
  const expected = parapara("convert", join(game.graphics, "title.nscr"), "-o", "-");
  const archive = await open(readFileSync(join(game.folder, "Title.carc")));
  assert.ok((await archive.members()).some(({ name, format }) => name === "title.nscr" && format === "nscr"));
  assert.ok(expected.equals(await (await archive.member("title.nscr")).convert()));
  const [screen, tiles, palette] = ["nscr", "ncgr", "nclr"].map((ending) => readFileSync(join(game.graphics, `title.${ending}`)));
  assert.ok(expected.equals(await convert(screen, { name: "a.nscr", companions: { "a.ncgr": tiles, "b.nclr": palette } })));
  assert.ok(tiles.equals(await (await archive.member("title.ncgr")).bytes()));
});

test("failures are errors, and losses are warnings", async () => {
  await assert.rejects(open(Buffer.from("Plain words.")), ParaparaError);
  await assert.rejects(convert(readFileSync(card.demo), /** @type {any} */ ({ scael: 2 })), /scael is not an option/);
  const damaged = await open(readFileSync(join(card.folder, "offset.ppm")));
  assert.equal(damaged.faults[0].severity, "fatal");
  await assert.rejects(damaged.convert(), /frame offset/);
  /** @type {string[]} */
  const warnings = [];
  await damaged.convert({ salvage: true, onWarning: (warning) => warnings.push(warning) });
  assert.match(warnings.join(), /frames 15 to 19 are lost/);
});

test("sums of stated sizes do not wrap on 32 bits", async () => {
  const cells = readFileSync(join(game.graphics, "bird.ncer"));
  const table = 0x18 + cells.readUInt32LE(0x1c);
  cells.writeUInt32LE(0xfffffffa, table + 4);
  assert.match((await open(cells)).faults[0].message, /objects/);
});

test("its types take right use, and refuse wrong use", () => {
  const check = (/** @type {string} */ options) => {
    writeFileSync(join(project, "use.ts"), `import { convert } from "parapara";\nimport "parapara/player";\nexport const video: Uint8Array = await convert(new Blob(), ${options});\ndocument.createElement("parapara-player").video.pause();`);
    run(inCheckout("web/node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "use.ts");
  };
  check('{ to: "gif" }');
  assert.throws(() => check('{ to: "avi" }'), { stdout: /"avi"/ });
});

test("in a browser, the element plays a note, and says when it cannot", async (context) => {
  copyFileSync(card.demo, join(project, "note.ppm"));
  const script = '<script type="module" src="node_modules/parapara/dist/package/player.js"></script>';
  writeFileSync(join(project, "index.html"), `<!doctype html>${script}<parapara-player src="note.ppm" autoplay></parapara-player>`);
  const browser = await launch();
  const page = await visit(context, browser, (await plainHost(context, project)).address);
  context.after(() => browser.close());
  await page.waitForFunction(() => document.querySelector("parapara-player")?.shadowRoot?.querySelector("video")?.currentTime);
  await assertAudible(page.locator("video"));
  await page.locator("parapara-player").evaluate((player) => player.setAttribute("src", "package.json"));
  await page.getByRole("alert").getByText("not a format that parapara knows").waitFor();
});
