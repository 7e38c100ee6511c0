import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fold } from "../src/text.js";

test("text folds as in the program", () => {
  /** @type {[string, string][]} */
  const cases = JSON.parse(readFileSync(new URL("../../tests/folding.json", import.meta.url), "utf8"));
  for (const [text, folded] of cases) assert.equal(fold(text), folded);
});
