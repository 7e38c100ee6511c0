// Songs, effects, streams and samples.

import { backend } from "../backend/index.js";
import { route } from "../route.js";
import { convertedButtons } from "../save/save_buttons.js";
import { messageOf } from "../text.js";
import { button, el, emptyState, fill, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { loadMedia, releaseAndFill, releaseMedia } from "../ui/media.js";
import { wrappingName } from "../ui/names.js";
import { notice, notify } from "../ui/notices.js";
import { playSound } from "./audio_player.js";
import { chooseCompanion, chosenCompanions, companionsOf, companionsPanel } from "./companions.js";
import { trackList } from "./track_list.js";
import { PLAYED_FORMAT, tracksOf } from "./tracks.js";

/** @import { Info } from "../backend/data.js" */
/** @import { ChosenCompanions, ConvertOptions } from "../backend/interface.js" */
/** @import { Place } from "../route.js" */
/** @import { MakePreview } from "./companions.js" */
/** @import { Preview } from "./file_page.js" */
/** @import { Track } from "./tracks.js" */

const SOUND_FORMATS = ["wav", "flac", "midi", "sf2"];
/** A MIDI file holds only notes, so it needs no bank. */
const FORMATS_WITHOUT_BANK = ["midi"];
const SAMPLE_SECONDS = 8;
/** The end of the warning that `src/formats/sound/render.rs` gives for a song of which nothing sounds. */
const SILENCE = "the result is silence";

/** @param {Info} info @param {Track[]} tracks @param {Place} place @param {AbortSignal} signal Aborts when the preview is left. @returns {Promise<Preview>} */
export async function soundPreview(info, tracks, place, signal) {
  const companions = info.has_members ? {} : await companionsOf(info.path, place);
  const sample = listenTo(info.path, () => (tracks[Number(route.place.part)] ?? tracks[0]).options);
  const side = companionsPanel("Played with", info.path, companions, place, sample);
  const { bank } = companions;
  if (bank && !(place.bank ?? bank.chosen ?? bank.outside)) {
    const choose = textButton("Choose a bank…", () => chooseCompanion(info.path, "bank", null, sample));
    const content = emptyState("sound", "This needs a bank", "It holds only notes. The instruments are in another file.", choose);
    return { content, side, saves: tracks.length === 1 ? convertedButtons(info, FORMATS_WITHOUT_BANK, () => tracks[0].options) : [] };
  }
  signal.throwIfAborted();
  return { content: trackPlayer(info, tracks, chosenCompanions(place), signal), side };
}

/** A bank, which is no sound by itself. @param {Info} info @param {Place} place @returns {Promise<Omit<Preview, "content">>} */
export async function bankPanels(info, place) {
  const silent = () => ({ preview: soundIcon() });
  const side = companionsPanel("Made with", info.path, await companionsOf(info.path, place), place, silent);
  const options = chosenCompanions(place);
  const failure = await backend.warnings({ path: info.path, to: "sf2", options }).then(() => null, messageOf);
  if (failure === null) return { side, saves: convertedButtons(info, ["sf2"], () => options) };
  return { side: el("div", { class: "contents" }, side, notice("odd", side ? "It needs other waves to become a SoundFont" : "It cannot become a SoundFont", [failure])) };
}

function soundIcon() {
  return el("span", { class: "tile-preview plain kind-sound" }, icon("sound"));
}

/** Previews of companions, each with a button that plays the start of the sound with it. @param {string} path @param {() => ConvertOptions} track @returns {MakePreview} */
function listenTo(path, track) {
  return (chosen) => {
    const audio = el("audio");
    const listen = button("Listen", icon("play"), () => {
      const wasPlaying = !audio.paused;
      for (const other of document.querySelectorAll("audio")) other.pause();
      if (wasPlaying) return releaseMedia(audio);
      audio.autoplay = true;
      loadMedia(audio, { path, to: PLAYED_FORMAT, options: { ...chosen, ...track(), seconds: SAMPLE_SECONDS } }, {
        onError: (reason) => notify("This cannot be played", [reason]),
      });
    });
    for (const type of ["play", "pause", "emptied"]) audio.addEventListener(type, () => fill(listen, icon(audio.paused ? "play" : "pause")));
    return { preview: soundIcon(), extra: el("div", { class: "listen" }, listen, audio) };
  };
}

/**
 * A player and its list of tracks. A single track starts at once; otherwise the user picks one.
 * @param {Info} info
 * @param {Track[]} tracks
 * @param {ChosenCompanions} chosen
 * @param {AbortSignal} signal
 */
function trackPlayer(info, tracks, chosen, signal) {
  const audioBox = el("div");
  const title = el("h2", {}, "Choose something to play");
  const saves = el("div", { class: "row" });
  const notices = el("div");
  /** Those of the track that is playing. @type {ConvertOptions} */
  let options = {};
  let wasSilent = false;
  /** The page shows the file's own faults already, and every track would repeat them. */
  const known = new Set(info.check?.faults.map(({ message }) => message));

  /** @param {boolean} isSilent */
  function showSaves(isSilent) {
    wasSilent = isSilent;
    fill(saves, ...convertedButtons(info, isSilent ? FORMATS_WITHOUT_BANK : SOUND_FORMATS, () => options));
  }

  /** @param {string} reason */
  function onError(reason) {
    fill(notices, notice("bad", "This cannot be played", [reason]));
    releaseAndFill(audioBox);
    fill(saves);
  }

  /** @param {string[]} warnings */
  function onWarnings(warnings) {
    const own = warnings.filter((warning) => !known.has(warning));
    const isSilent = own.some((warning) => warning.endsWith(SILENCE));
    fill(notices, own.length > 0 && notice("odd", isSilent ? "None of it can be heard" : "Some of it is silent or wrong", own));
    // New buttons would lose the focus and any click in progress, so they are made only when the choice changes.
    if (isSilent !== wasSilent) showSaves(isSilent);
  }

  /** @param {number} index */
  function start(index) {
    const track = tracks[index];
    options = { ...chosen, ...track.options };
    fill(title, wrappingName(track.title));
    fill(notices);
    list.mark(index);
    if (track.error) return onError(track.error);
    playSound(audioBox, { path: info.path, to: PLAYED_FORMAT, options }, track.seconds ?? 0, { onError, onWarnings });
    showSaves(false);
  }

  const list = trackList(tracks, (index) => {
    route.remember({ part: index });
    start(index);
  });
  const first = tracks.length === 1 ? 0 : Number(route.place.part);
  if (first in tracks) start(first);
  if (info.is_outline) {
    backend.info(info.path, { signal }).then(
      (whole) => list.describe((tracks = tracksOf(whole))),
      (error) => signal.aborted || notify("The lengths of the songs are not known", [messageOf(error)], "odd"),
    );
  }
  const isList = tracks.length > 1;
  return el("div", {}, el("div", { class: "now-playing" }, title, audioBox, notices, saves, isList && list.tools), isList && list.element);
}
