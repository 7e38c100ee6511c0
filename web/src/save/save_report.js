// How far saving many files has come, and how it ended.

import { collection } from "../collection.js";
import { counted, NUMBER_FORMAT, shownPath } from "../text.js";
import { el } from "../ui/dom.js";
import { notice } from "../ui/notices.js";

/** @import { Problem, Progress } from "../backend/data.js" */

/** Drawing takes cores from the work, and nobody reads faster. */
const REDRAW_MS = 200;

export function progressView() {
  let drawnAt = -Infinity;
  const bar = el("progress", { "aria-label": "Saving" });
  const text = el("p", { class: "count" }, "Starting…");
  return {
    element: el("div", { class: "fields" }, bar, text),
    /** @param {Progress} progress */
    update({ done, total, written, failed }) {
      if (performance.now() - drawnAt < REDRAW_MS && done !== total) return;
      drawnAt = performance.now();
      // One sound archive gives many results, so a bar of inputs would stand still.
      const isMeasured = total !== null && total > 1;
      if (isMeasured) Object.assign(bar, { max: total, value: done });
      const parts = [isMeasured && `${NUMBER_FORMAT.format(done)} of ${NUMBER_FORMAT.format(total)} done`, written > 0 && `${counted(written, "file")} made`];
      text.textContent = [...parts, failed > 0 && `${NUMBER_FORMAT.format(failed)} failed`].filter(Boolean).join(" · ") || "Working…";
    },
  };
}

/** @param {Problem[]} problems @param {number} count How many there are, listed or not. */
export function problemLines(problems, count = problems.length) {
  const lines = problems.map(({ path, message }) => (path === null ? message : `${shownPath(path) || collection.name}: ${message}`));
  return count > lines.length ? [...lines, `and ${NUMBER_FORMAT.format(count - lines.length)} that are not listed`] : lines;
}

/** @param {Progress} progress */
export function reportView({ written, joined, failed, warned, failures, warnings, passed_over }) {
  const saved = joined ? `${counted(joined, "note")} saved as one video` : `${counted(written, "file")} saved`;
  // What is said of a file that then failed would read as if it had been saved.
  const standing = warnings.filter(({ path }) => !failures.some((failure) => failure.path === path));
  const warningCount = warned - (warnings.length - standing.length);
  const passed = Object.entries(passed_over).map(([what, count]) => counted(count, what));
  return el(
    "div",
    { class: "fields", role: "status" },
    el("h3", {}, written ? saved : "Nothing was saved"),
    failed > 0 && notice("bad", `${NUMBER_FORMAT.format(failed)} failed`, problemLines(failures, failed)),
    warningCount > 0 && notice("odd", counted(warningCount, "warning"), problemLines(standing, warningCount)),
    passed.length > 0 && el("p", { class: "count" }, `Passed over: ${passed.join(", ")}.`),
  );
}
