// Correcting what a picture is drawn with, keeping that, and saving or loading a pairings file.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { startDownload } from "../start_download.js";
import { counted, messageOf } from "../text.js";
import { el, fill, loadingState, textButton } from "../ui/dom.js";
import { notice, notify } from "../ui/notices.js";
import { openSheet } from "../ui/sheet.js";
import { chosenCompanions } from "./companions.js";

/** @import { Pairing } from "../backend/data.js" */
/** @import { Place } from "../route.js" */

/** It fires `change` when any picture may be drawn differently than before. */
export const pairingChanges = new EventTarget();

/** @type {{key: "width" | "palette_row" | "palette_at" | "first_tile", label: string, min: number, max: number, step: number}[]} */
const NUMBERS = [
  { key: "width", label: "Width", min: 8, max: 4096, step: 8 },
  { key: "palette_row", label: "Palette row", min: 0, max: 15, step: 1 },
  { key: "palette_at", label: "Palette loaded at row", min: 0, max: 15, step: 1 },
  { key: "first_tile", label: "First tile", min: 0, max: 1023, step: 1 },
];

/** Null if the picture cannot be drawn, which its own place on the page explains. @param {string} path @param {Place} place */
export function pairingOf(path, place) {
  return backend.pairing(path, chosenCompanions(place)).catch(() => null);
}

/** @param {string} path @param {Place | null} place Its choices are kept. With null, what was kept is forgotten. */
async function keep(path, place) {
  try {
    await backend.keepPairing(path, place && chosenCompanions(place));
  } catch (error) {
    return notify("The choices were not kept", [messageOf(error)]);
  }
  route.remember(Object.fromEntries(Object.keys(chosenCompanions({})).map((key) => [key, null])));
  pairingChanges.dispatchEvent(new Event("change"));
}

/** The fields for what a picture's files do not say, and the buttons that keep all its choices. @param {string} path @param {Pairing | null} pairing @param {Place} place */
export function pairingControls(path, pairing, place) {
  const fields = NUMBERS.filter(({ key }) => pairing?.[key] !== undefined || place[key]).map(({ key, label, ...range }) => {
    const input = el("input", { id: `pairing-${key}`, type: "number", value: place[key] ?? pairing?.[key], ...range });
    input.addEventListener("change", () => input.reportValidity() && route.amend({ [key]: input.value || null }));
    return el("label", { class: "field number" }, label, input);
  });
  if (!pairing) return fields;
  const hasChosen = Object.values(chosenCompanions(place)).some(Boolean);
  const canKeep = hasChosen || pairing.is_doubtful;
  const buttons = [canKeep && textButton(hasChosen ? "Keep these choices" : "This is right", () => keep(path, route.place), "tick"), pairing.is_kept && textButton("Guess again", () => keep(path, null))];
  const hint = pairing.is_kept && !pairing.has_file && !hasChosen && el("small", {}, "To have it next time, save the ", textLink("pairings", showPairings), ".");
  return [...fields, buttons.some(Boolean) && el("div", { class: "row" }, ...buttons), hint];
}

/** @param {string} text @param {() => void} action */
function textLink(text, action) {
  const link = el("a", { href: location.hash }, text);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    action();
  });
  return link;
}

export function showPairings() {
  const outcome = el("div");
  const about = "No file of a game says which palette or tiles belong to it. A pairings file lists what each picture is drawn with, your corrections included. It holds nothing of the game, so it can be shared.";
  const picker = el("input", { type: "file", accept: ".json,application/json", hidden: true });

  /** @param {string} failure @param {() => Promise<string>} work Gives what to say afterwards. */
  async function run(failure, work) {
    fill(outcome, loadingState());
    fill(outcome, await work().then((done) => el("p", { role: "status" }, done), (error) => notice("bad", failure, [messageOf(error)])));
  }

  const save = async () => {
    startDownload(await backend.pairings(signal), "pairings.json");
    return "pairings.json was saved.";
  };
  const load = async () => {
    const bytes = new Uint8Array((await picker.files?.[0]?.arrayBuffer()) ?? []);
    picker.value = "";
    // Notepad may have saved it in UTF-16.
    const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
    const { pictures } = await backend.loadPairings(new TextDecoder(encoding).decode(bytes));
    pairingChanges.dispatchEvent(new Event("change"));
    return `The choices for ${counted(pictures, "picture")} were read.`;
  };
  picker.addEventListener("change", () => run("It cannot be used", load));
  const buttons = [textButton("Use a pairings file…", () => picker.click(), "open"), textButton("Save the pairings", () => run("They were not saved", save), "save")];
  const { signal } = openSheet("Pairings", "save-dialog", el("div", { class: "scrolls" }, el("p", {}, about), outcome, picker), el("footer", {}, ...buttons));
}
