// A note's player, with its people, its damage and the ways to save it.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { convertedButtons, rawButtons, saveButton, savePanel } from "../save/save_buttons.js";
import { shareNote } from "../save/save_dialog.js";
import { authorsPanel, checkPanel, detailsPanel } from "../ui/details.js";
import { el, errorState, fill, textButton } from "../ui/dom.js";
import { releaseAndFill } from "../ui/media.js";
import { notice } from "../ui/notices.js";
import { familyPanel } from "./family.js";
import { notePlayer } from "./player.js";
import { NO_PLAYER_PLACE } from "./player_place.js";

/** @import { Fields, Info } from "../backend/data.js" */

const PICTURE_FORMATS = ["mp4", "gif", "png"];
const SOUND_FORMATS = ["wav"];

/** @param {Info} info */
export function notePage(info) {
  const element = el("div", { class: "note-page" });

  function draw() {
    const left = route.place.salvage ? info.salvage : undefined;
    const switchButton = info.salvage && textButton(left ? "Show it as it is" : "Play what is left", () => {
      route.remember({ ...NO_PLAYER_PLACE, salvage: left ? null : 1 });
      draw();
      element.closest("dialog")?.focus();
    });
    switchButton?.classList.toggle("primary", !left);
    const fields = left?.fields ?? (info.error || info.check?.plays === false ? null : info.fields);
    const notices = el("div", { class: "notices" });
    if (left) notices.append(notice("odd", "This is what is left of a damaged note", left.losses, switchButton));
    else if (fields && info.damage) notices.append(notice("bad", "This note is damaged", [info.damage], switchButton));

    const saves = el("div", { class: "contents" });
    const showSaves = (/** @type {ReturnType<typeof playerSaves>} */ converted) => fill(saves, savePanel([...converted, ...rawButtons(info)]));
    const player = fields && notePlayer(info.path, fields, {
      salvage: Boolean(left),
      onError: () => showSaves([]),
      onWarnings: (warnings) => info.damage || fill(notices, warnings.length > 0 && notice("odd", "Something in it is missing or wrong", warnings)),
    });
    showSaves(player ? playerSaves(info, fields, player, Boolean(left)) : []);

    const heading = info.error ? "This note cannot be read" : "This note is damaged";
    const main = player ? el("div", {}, notices, player.element) : errorState(heading, info.error ?? info.damage, switchButton);
    const people = fields ?? info.fields;
    releaseAndFill(element, main, el("aside", {}, people && authorsPanel(people), saves, familyPanel(info.path), checkPanel(info), detailsPanel(info)));
  }

  draw();
  return element;
}

/** @param {Info} info @param {Fields} fields @param {ReturnType<typeof notePlayer>} player @param {boolean} isSalvaged */
function playerSaves(info, fields, { frame, options }, isSalvaged) {
  const { path, format } = info;
  return [
    ...convertedButtons(info, PICTURE_FORMATS, (to) => ({ ...options(), frame: to === "png" ? frame() : null })),
    ...(fields.tracks?.length ? convertedButtons(info, SOUND_FORMATS, options) : []),
    backend.can.convert && textButton("For sharing…", () => shareNote(path, options()), "share"),
    isSalvaged && format && info.targets.includes(format) && saveButton("Repaired note", () => ({ path, to: format, options: { salvage: 1 } })),
  ];
}
