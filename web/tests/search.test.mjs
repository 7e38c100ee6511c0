import assert from "node:assert/strict";
import { after, test } from "node:test";
import { isOnDate, takeDates } from "../src/notes/dates.js";
import { familyCard } from "./samples.mjs";
import { assertTexts, counterShows, launch, serve, titles, visit } from "./support.mjs";

const [{ address, stop }, browser] = await Promise.all([serve(familyCard().folder), launch()]);
after(() => Promise.all([stop(), browser.close()]));

test("dates are read however they are written", () => {
  const days = ["2010-03-03", "2010-03-04", "2010-04-03", "2010-12-24", "2011-03-03"];
  for (const [expected, ...searches] of [
    ["0", "3 march 2010", "march 3, 2010", "3rd of mar 2010", "2010-3-3", "2010/03/03", "3.3.2010", "03-mar-2010", "2010年3月3日", "2010-03-03t10:0"],
    ["01", "2010-3", "03/2010", "3/2010", "mar 2010", "mar. 2010", "2010 march", "2010-03-", "2010年3月"],
    ["12", "3/4/2010", "3/4/10", "4.3."],
    ["01234", "2009-2011"],
    ["3", "dec 2010", "december 24", "24 dec", "dec 10", "dec '10", "24/12/10", "12/24"],
    ["04", "3 march", "march 3rd", "3月3日"],
    ["0123", "2010-", "2010-0"],
    ["", "2010-13", "2010-03-03 11:00"],
  ]) {
    for (const search of searches) {
      const { dates, rest } = takeDates(`ada ${search} x`);
      const matches = days.map((day, index) => (dates[0].some((date) => isOnDate(`${day}T10:00:00`, date)) ? index : ""));
      assert.deepEqual([matches.join(""), dates.length, rest.split(/\s+/)], [expected, 1, ["ada", "x"]], search);
    }
  }
  assert.deepEqual(takeDates("a12dec_2010 20100303/001 mario 64").dates, []);
});

test("dates match dates, and short words do not match codes", async (context) => {
  const page = await visit(context, browser, address);
  for (const [search, expected] of Object.entries({
    "Dec 2010": ["Boris"],
    "3 March 2010": ["Ada", "Cleo"],
    dec: ["Boris"],
    "2010-3": ["Ada", "Ada", "Cleo"],
    a12dec: ["Ada"],
    "03/2010": ["Ada", "Ada", "Cleo"],
    "spin-off": ["Cleo"],
    "2010-12-24": ["Boris"],
    private: ["half.ppm"],
    20100303: ["Ada", "Cleo"],
    ada: ["Ada", "Ada", "Cleo"],
  })) {
    await page.getByLabel("Search notes").fill(search);
    assert.deepEqual((await titles(page, `${expected.length} of 7 notes`)).sort(), expected, search);
  }
});

test("people and families lead to their notes", async (context) => {
  const page = await visit(context, browser, address);
  await page.getByLabel("Person").selectOption({ label: "Ada (2)" });
  assert.deepEqual(await titles(page, "2 of 7 notes"), ["Ada", "Ada"]);
  await page.goto(`${address}#note=spin.ppm`);
  await counterShows(page, /20$/);
  await assertTexts(page.locator(".family bdi"), ["Ada", "Cleo"]);
  await page.locator(".family").getByRole("link", { name: "Ada" }).click();
  await page.getByRole("heading", { name: "A12DEC_0A13BC9F69FBF_000.ppm" }).waitFor();
  await page.getByRole("link", { name: "Show the family's 2 notes" }).click();
  assert.deepEqual((await titles(page, "2 of 7 notes")).sort(), ["Ada", "Cleo"]);
  await page.getByRole("button", { name: "Family started by Ada" }).click();
  await titles(page, "7 notes");
});
