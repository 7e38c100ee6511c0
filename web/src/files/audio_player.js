// Starting a sound at once. A whole song takes a while to render, so its opening plays meanwhile.

import { el } from "../ui/dom.js";
import { loadMedia, releaseAndFill, releaseMedia } from "../ui/media.js";

/** @import { Conversion } from "../backend/interface.js" */

const OPENING_SECONDS = 6;
/** How far ahead the whole song is cued, which gives it time to seek. */
const CUE_SECONDS = 0.3;

/**
 * @param {HTMLElement} holder What it held falls silent.
 * @param {Conversion} sound
 * @param {number} songSeconds 0 for a recording, which needs no rendering.
 * @param {(reason: string) => void} report
 */
export function playSound(holder, sound, songSeconds, report) {
  const { volume = 1, muted = false } = holder.querySelector("audio") ?? {};
  const newAudio = () => Object.assign(el("audio", { controls: true, preload: "auto", "aria-label": "Sound" }), { volume, muted });
  const inTwoParts = songSeconds > OPENING_SECONDS;
  const first = newAudio();
  releaseAndFill(holder, first);
  loadMedia(first, inTwoParts ? { ...sound, options: { ...sound.options, seconds: OPENING_SECONDS } } : sound, {
    onError: report,
    setSource(url) {
      first.src = url;
      tryToPlay(first);
    },
  });
  if (!inTwoParts) return;
  const loadWholeSong = () => {
    if (!first.isConnected) return;
    const whole = newAudio();
    loadMedia(whole, sound, { onError: report });
    handOver(first, whole);
  };
  first.addEventListener("canplay", loadWholeSong, { once: true });
}

/** A refusal before the first click leaves the play button, and other failures come as events. @param {HTMLAudioElement} audio */
function tryToPlay(audio) {
  audio.play().catch(() => {});
}

/** Puts `whole` in the place of `opening`, at the same moment of the song. @param {HTMLAudioElement} opening @param {HTMLAudioElement} whole */
function handOver(opening, whole) {
  whole.hidden = true;
  opening.after(whole);
  const swap = () => {
    if (!whole.getAttribute("src")) return;
    Object.assign(whole, { hidden: false, volume: opening.volume, muted: opening.muted });
    if (!opening.paused || opening.ended) tryToPlay(whole);
    releaseMedia(opening);
    opening.remove();
  };
  const cue = () => {
    whole.currentTime = Math.min(OPENING_SECONDS, opening.currentTime + (opening.paused ? 0 : CUE_SECONDS));
    whole.addEventListener("seeked", () => setTimeout(swap, 1000 * (whole.currentTime - opening.currentTime)), { once: true });
  };
  whole.addEventListener("canplay", cue, { once: true });
}
