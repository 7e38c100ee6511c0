import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { cardImage, familyCard, gameFolder, someNotes } from "./samples.mjs";
import { assertTexts, counterShows, drop, launch, loadedWidth, save, scratchFolder, serve, SERVER_ONLY, titles, visit } from "./support.mjs";

const [own, card, game, browser] = [someNotes(), familyCard(), gameFolder(), await launch()];
after(() => browser.close());

/** A page of its own server, since dropped files stay for as long as that runs. @param {import("node:test").TestContext} context */
async function freshPage(context) {
  const server = await serve(own.folder);
  context.after(server.stop);
  const page = await visit(context, browser, server.address);
  await titles(page, "4 notes");
  return page;
}

test("a dropped note plays, joins the grid and outlasts a reload", async (context) => {
  const page = await freshPage(context);
  await drop(page, [join(card.folder, "winter.ppm")]);
  await page.getByRole("heading", { name: "winter.ppm" }).waitFor();
  await page.reload();
  await counterShows(page, /20$/);
  await page.keyboard.press("n");
  await page.getByRole("heading", { name: "hop.ppm" }).waitFor();
  await page.keyboard.press("Escape");
  await page.getByLabel("Search notes").fill("boris");
  assert.deepEqual(await titles(page, "1 of 5 notes"), ["Boris"]);
});

test("a dropped folder and a dropped zip join the grid, and are checked for damage", async (context) => {
  const page = await freshPage(context);
  await drop(page, [card.folder]);
  await titles(page, "7 of 11 notes");
  await page.locator(".damage").nth(1).waitFor();
  const zip = join(card.scratch, "two.zip");
  execFileSync("zip", ["-q", zip, "later.ppm", "spin.ppm"], { cwd: card.folder });
  await drop(page, [zip]);
  assert.deepEqual(await titles(page, "2 of 13 notes"), ["Ada", "Cleo"]);
  await page.locator(".tile", { hasText: "copy" }).nth(1).waitFor();
  await page.getByLabel("Save many notes").click();
  await assertTexts(page.getByLabel("Which").locator("option"), ["All 13 notes", "The 2 just added"]);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Just added" }).click();
  await titles(page, "13 notes");
  await page.getByRole("link", { name: "Files" }).click();
  await page.getByRole("treeitem", { name: "Added files" }).click();
  await page.locator(".pane .tile", { hasText: "two.zip" }).click();
  await page.locator(".pane .tile", { hasText: "spin.ppm" }).click();
  await page.getByRole("treeitem", { name: "spin.ppm", selected: true }).waitFor();
  await assertTexts(page.locator(".crumbs a"), ["Added files", "two.zip"]);
});

test("a picked folder joins the grid", async (context) => {
  const page = await freshPage(context);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByLabel("Add a folder").click()]);
  await chooser.setFiles(card.folder);
  await titles(page, "7 of 11 notes");
});

test("a palette is used when it is dropped with its tiles, and offered when it is added later", async (context) => {
  const page = await freshPage(context);
  await drop(page, ["title.nclr", "title.ncgr", "title.nscr"].map((name) => join(game.graphics, name)));
  await page.getByRole("heading", { name: "title.nscr" }).waitFor();
  assert.equal(await loadedWidth(page.locator(".board img")), 256);
  assert.equal(await page.getByLabel("Choose the palette").textContent(), "title.nclr");
  const coloured = await save(page, "PNG");
  await page.getByLabel("Choose the palette").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Add a file" }).click()]);
  await chooser.setFiles(join(game.graphics, "bird.nclr"));
  await page.locator(".picker .tile", { hasText: "bird.nclr" }).click();
  await page.getByLabel("Choose the palette").getByText("bird.nclr").waitFor();
  assert.ok(!(await save(page, "PNG")).bytes.equals(coloured.bytes));
});

test("a dropped card image offers its deleted notes, which then join the grid", async (context) => {
  const page = await freshPage(context);
  await drop(page, [cardImage(card.folder, 16)]);
  await titles(page, "2 of 6 notes");
  await page.locator(".toast").getByRole("button", { name: "Look for deleted notes" }).click();
  await page.getByText("1 deleted note found").waitFor();
  await page.getByRole("button", { name: "Show them" }).click();
  assert.deepEqual(await titles(page, "1 of 7 notes"), ["Boris"]);
  await page.locator(".notes-view .tile").click();
  assert.ok((await save(page, "Original")).bytes.equals(readFileSync(join(card.folder, "winter.ppm"))));
});

test("several folders can be dropped at once, and an empty one says so", async (context) => {
  const page = await freshPage(context);
  await drop(page, [scratchFolder()]);
  await page.getByText("That folder is empty").waitFor();
  await drop(page, [card.folder, join(own.folder, "old")]);
  await titles(page, "8 of 12 notes");
});

test("a server with no files asks for some, as after a double click", SERVER_ONLY, async (context) => {
  const server = await serve(scratchFolder());
  context.after(server.stop);
  const page = await visit(context, browser, server.address);
  const welcome = page.getByRole("heading", { name: "Your Flipnotes, as videos" });
  await welcome.waitFor();
  await drop(page, [own.folder]);
  await titles(page, "4 notes");
  await page.reload();
  await titles(page, "4 notes");
  assert.ok(await welcome.isHidden());
});
