// Plays a sound with little delay. A whole song takes a while to render, so a short render of its opening plays meanwhile.

import { el } from "../ui/dom.js";
import { loadMedia, releaseAndFill, releaseMedia } from "../ui/media.js";

/** @import { Conversion } from "../backend/interface.js" */

const OPENING_SECONDS = 6;
/** The whole song takes over this far ahead of where the opening is, which gives it time to seek there. */
const CUE_SECONDS = 0.3;
/** A jump that is shorter than this is taken. */
const CLOSE_SECONDS = 0.08;

/**
 * @param {HTMLElement} holder Gets the `audio` element. Any earlier one in it is stopped and removed.
 * @param {Conversion} sound
 * @param {number} songSeconds 0 for a recording, which needs no rendering.
 * @param {{onError: (reason: string) => void, onWarnings: (warnings: string[]) => void}} report
 */
export function playSound(holder, sound, songSeconds, report) {
  const { volume = 1, muted = false } = holder.querySelector("audio") ?? {};
  const newAudio = () => Object.assign(el("audio", { controls: true, preload: "auto", "aria-label": "Sound" }), { volume, muted });
  const inTwoParts = songSeconds > OPENING_SECONDS;
  const first = newAudio();
  releaseAndFill(holder, first);
  loadMedia(first, inTwoParts ? { ...sound, options: { ...sound.options, seconds: OPENING_SECONDS } } : sound, {
    ...report,
    setSource(url) {
      first.src = url;
      tryToPlay(first);
    },
  });
  if (!inTwoParts) return;
  const loadWholeSong = () => {
    if (!first.isConnected) return;
    const whole = newAudio();
    loadMedia(whole, sound, report);
    switchToWholeSong(first, whole);
  };
  first.addEventListener("canplay", loadWholeSong, { once: true });
}

/**
 * Ignores a failure. If the browser forbids sound before the first click, the user can press Play; any other failure also
 * fires an `error` event.
 * @param {HTMLAudioElement} audio
 */
function tryToPlay(audio) {
  audio.play().catch(() => {});
}

/** Puts `whole` in the place of `opening`, at the same moment of the song. @param {HTMLAudioElement} opening @param {HTMLAudioElement} whole */
function switchToWholeSong(opening, whole) {
  whole.hidden = true;
  opening.after(whole);
  const swap = () => {
    // The user may have left meanwhile, which releases both elements.
    if (!whole.getAttribute("src")) return;
    Object.assign(whole, { hidden: false, volume: opening.volume, muted: opening.muted });
    // Playing a song that is at its end would start it again.
    if ((!opening.paused || opening.ended) && whole.currentTime < whole.duration) tryToPlay(whole);
    releaseMedia(opening);
    opening.remove();
  };
  const cue = () => {
    whole.currentTime = Math.min(OPENING_SECONDS, opening.currentTime + (opening.paused ? 0 : CUE_SECONDS));
    whole.addEventListener("seeked", awaitCue, { once: true });
  };
  // The opening may stall, or the user may pause or seek, so its time is looked at again instead of being trusted.
  const awaitCue = () => {
    const ahead = whole.currentTime - opening.currentTime;
    if (!whole.getAttribute("src") || opening.ended || Math.abs(ahead) < CLOSE_SECONDS || (ahead < 0 && whole.ended)) swap();
    else if (opening.paused || ahead < 0 || ahead > 2 * CUE_SECONDS) cue();
    else setTimeout(awaitCue, 1000 * ahead);
  };
  whole.addEventListener("canplay", cue, { once: true });
}
