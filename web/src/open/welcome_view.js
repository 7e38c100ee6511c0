// The first screen of a page that has no files yet, for someone who has just found a card.

import { backend } from "../backend/index.js";
import { panel } from "../ui/details.js";
import { el, fill, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { notice } from "../ui/notices.js";
import { openDemo, pickAndShow } from "./open_files.js";

/** @param {string} path */
const code = (path) => el("code", {}, path);

export function welcomeView() {
  const chooseFolder = textButton("Choose a card or folder", () => pickAndShow(true), "folder");
  chooseFolder.classList.add("primary");
  const reminder = el("div", { class: "notices" });
  const element = el(
    "div",
    { class: "welcome" },
    el(
      "header",
      {},
      el("h1", {}, "Your Flipnotes, as videos"),
      el("p", {}, "Watch the Flipnotes on an old DSi or 3DS card, and save them all with their sound. It also opens the pictures and music of DS games."),
    ),
    reminder,
    el(
      "section",
      { class: "drop-target" },
      icon("open"),
      el("h2", {}, "Drop an SD card, a folder, a zip or a game here"),
      el("div", { class: "row" }, chooseFolder, textButton("Choose files", () => pickAndShow(false), "other")),
      el("small", {}, "Nothing leaves your computer, even if the browser calls it uploading. Your files are never changed."),
    ),
    el(
      "div",
      { class: "welcome-help" },
      panel(
        "Where the notes are",
        el("p", {}, "Put the card in your computer, and choose the whole card or its ", code("private"), " folder."),
        el("p", {}, "A DSi keeps ", code(".ppm"), " files in ", code("private/ds/app"), ", and a 3DS keeps ", code(".kwz"), " files in ", code("private/Nintendo 3DS/app"), "."),
      ),
      panel(
        "If there are none",
        el("p", {}, "Notes must be copied to the card from inside Flipnote Studio. What System Settings copies is encrypted."),
        el("p", {}, "Deleted notes can often be found in an image of the card, such as ", code("card.img"), "."),
      ),
      backend.standalone && panel("No card at hand?", el("p", {}, "We drew a note for you to try."), textButton("Try the demo note", openDemo, "note")),
    ),
  );

  function update() {
    const advice = "Drop them again to return to where you were. Deleted notes must be looked for again.";
    fill(reminder, backend.standalone?.lostFiles() && notice("odd", "A browser forgets large files when the page is reloaded", [advice]));
  }

  return { element, screenOf: () => "welcome", update, leave() {} };
}
