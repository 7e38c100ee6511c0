// A file's bytes in hexadecimal, a page at a time. A compressed file is shown decompressed at first.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { counted } from "../text.js";
import { button, el, emptyState, errorState, fill } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { segments } from "../ui/links.js";

/** @import { Info } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

const BYTES_PER_PAGE = 512;
const BYTES_PER_ROW = 16;

/** @param {number} value @param {number} digits */
function hex(value, digits) {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** @param {Uint8Array} bytes @param {number} offset */
function hexRows(bytes, offset) {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_ROW) }, (_, number) => {
    const row = [...bytes.subarray(number * BYTES_PER_ROW, (number + 1) * BYTES_PER_ROW)];
    const digits = row.map((byte) => hex(byte, 2)).join(" ");
    const letters = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·")).join("");
    const address = el("span", {}, hex(offset + number * BYTES_PER_ROW, 8));
    return el("div", {}, address, `  ${digits.padEnd(3 * BYTES_PER_ROW)} `, el("span", {}, letters));
  });
}

/** @param {Info} info @param {Place} place */
export function hexView({ path, size, unpacked_size }, place) {
  const unpacked = place.stored ? undefined : unpacked_size;
  const total = unpacked ?? size ?? 0;
  if (!total) return emptyState("other", "This file is empty", "It has no bytes to show.");
  const dump = el("pre", { class: "hex", tabindex: 0, role: "group", "aria-label": "Bytes" });
  const field = el("input", { type: "text", size: 9, spellcheck: "false", "aria-label": "Offset, in hexadecimal" });
  const previous = button("Previous page", icon("left"), () => turnTo(offset - BYTES_PER_PAGE));
  const next = button("Next page", icon("right"), () => turnTo(offset + BYTES_PER_PAGE));
  let offset = 0;

  /** @param {number} wanted */
  async function show(wanted) {
    const start = Math.floor(Math.max(0, Math.min(total - 1, wanted || 0)) / BYTES_PER_ROW) * BYTES_PER_ROW;
    offset = start;
    field.value = hex(start, 8);
    previous.disabled = start === 0;
    next.disabled = start + BYTES_PER_PAGE >= total;
    const rows = await backend
      .readBytes({ path, decompressed: unpacked !== undefined }, start, Math.min(BYTES_PER_PAGE, total - start))
      .then((bytes) => hexRows(bytes, start))
      .catch((error) => [errorState("The bytes cannot be read", error)]);
    if (offset === start) fill(dump, ...rows);
  }

  /** @param {number} wanted */
  function turnTo(wanted) {
    show(wanted);
    route.remember({ offset });
  }

  field.addEventListener("change", () => turnTo(parseInt(field.value, 16)));
  show(Number(place.offset));
  const length = el("span", { class: "count" }, counted(total, "byte"));
  const forms = unpacked_size !== undefined && segments([
    { label: "Decompressed", changes: { stored: null, offset: null }, isCurrent: !place.stored },
    { label: "As stored", changes: { stored: 1, offset: null }, isCurrent: Boolean(place.stored) },
  ]);
  return el("div", {}, el("div", { class: "row" }, previous, field, next, forms, length), dump);
}
