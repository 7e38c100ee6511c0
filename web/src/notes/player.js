// A note's player. The picture and the sound are one MP4, so the browser keeps them in step.

import { backend } from "../backend/index.js";
import { button, el, errorState, fill, isTyping, setPressed } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { loadMedia, releaseAndFill } from "../ui/media.js";
import { keepPlayerPlace, playerPlace } from "./player_place.js";

/** @import { Fields } from "../backend/data.js" */

/**
 * @param {string} path
 * @param {Fields} note
 * @param {object} options
 * @param {boolean} options.salvage Plays what is left of a damaged note.
 * @param {() => void} options.onError Called if the note cannot be played, which the player then shows.
 * @param {(warnings: string[]) => void} options.onWarnings
 */
export function notePlayer(path, note, { salvage, onError, onWarnings }) {
  const last = note.frame_count - 1;
  const start = playerPlace(path);
  const hiddenLayers = new Set(backend.can.convert ? start.hidden.filter((layer) => note.layers_visible[layer - 1]) : []);
  const hide = () => [...hiddenLayers].sort().join(",") || null;
  const options = () => ({ hide: hide(), salvage: salvage ? /** @type {const} */ (1) : null });

  const video = el("video", { playsinline: true, preload: "auto", "aria-label": "The animation" });
  video.loop = start.loop ?? note.loop;
  video.muted = start.muted;
  const stage = el("div", { class: "stage" }, video);
  stage.style.setProperty("--shape", String(note.width / note.height));

  /** The frame to go to once the present seek has ended. A seek during another can leave the wrong picture. @type {number | undefined} */
  let nextSeek;
  const frame = () => nextSeek ?? Math.min(last, Math.floor(video.currentTime * note.fps));
  // A browser may refuse to play sound before the user's first click. The button then goes on showing Play.
  const play = () => video.play().catch(refresh);
  const togglePlay = () => (video.paused ? play() : video.pause());
  /** The middle of a frame, so that rounding cannot land on its neighbour. @param {number} target */
  const timeOf = (target) => (target + 0.5) / note.fps;
  /** @param {number} target */
  const seek = (target) => {
    video.pause();
    // The video may still be on its way, and must not start to play when it comes.
    Object.assign(start, { frame: target, paused: true });
    nextSeek = video.seeking ? target : undefined;
    if (!video.seeking) video.currentTime = timeOf(target);
    refresh();
  };
  for (const type of ["seeked", "loadeddata"]) {
    video.addEventListener(type, () => {
      if (nextSeek !== undefined) video.currentTime = timeOf(nextSeek);
      nextSeek = undefined;
    });
  }
  /** @param {number} frames */
  const step = (frames) => seek((((frame() + frames) % note.frame_count) + note.frame_count) % note.frame_count);
  const toggleLoop = () => {
    video.loop = !video.loop;
    refresh();
  };
  const toggleMute = () => (video.muted = !video.muted);
  // What goes full screen is the holder around the player, so that it stays so when the next note takes the player's place.
  const toggleFullScreen = () => (document.fullscreenElement ? document.exitFullscreen() : element.closest(".player-holder")?.requestFullscreen());

  /** Loads the video with the layers that are now chosen. A later one carries on from the one before. */
  function loadVideo() {
    loadMedia(video, { path, to: "mp4", options: options() }, {
      onError(reason) {
        releaseAndFill(element, errorState("This note cannot be played", reason));
        onError();
      },
      onWarnings,
      setSource(url) {
        const { currentTime, paused, src: previous } = video;
        video.src = url;
        if (previous) video.currentTime = currentTime;
        else if (start.frame > 0) video.currentTime = timeOf(Math.min(last, start.frame));
        if (previous ? !paused : !start.paused) play();
        refresh();
      },
    });
  }

  /** @param {number} layer Counted from 1. */
  function toggleLayer(layer) {
    if (!note.layers_visible[layer - 1]) return;
    setPressed(layers[layer - 1], hiddenLayers.delete(layer) || !hiddenLayers.add(layer));
    loadVideo();
  }

  const layers = (backend.can.convert ? note.layers_visible : []).map((visible, index) => {
    const toggle = button(`Layer ${index + 1}`, String(index + 1), () => toggleLayer(index + 1));
    toggle.disabled = !visible;
    if (!visible) toggle.title = "The author hid this layer";
    setPressed(toggle, visible && !hiddenLayers.has(index + 1));
    return toggle;
  });
  const playButton = button("Play", null, togglePlay);
  playButton.classList.add("primary", "play");
  const loopButton = button("Loop (L)", icon("loop"), toggleLoop);
  const muteButton = button("Mute (M)", null, toggleMute);
  const scrubber = el("input", { type: "range", min: 0, max: last, value: 0, "aria-label": "Frame" });
  scrubber.addEventListener("input", () => seek(scrubber.valueAsNumber));
  const counter = el("span", { class: "counter" });
  const controls = el(
    "div",
    { class: "controls" },
    playButton,
    button("Previous frame (←)", icon("stepBack"), () => step(-1)),
    button("Next frame (→)", icon("stepForward"), () => step(1)),
    counter,
    layers.length > 0 && el("span", { class: "layers", role: "group", "aria-label": "Layers" }, "Layers", ...layers),
    loopButton,
    Boolean(note.tracks?.length) && muteButton,
    document.fullscreenEnabled && button("Full screen (F)", icon("expand"), toggleFullScreen),
  );
  const element = el("section", { class: "player", "aria-label": "Playback" }, stage, scrubber, controls);

  // A clicked button must not take the focus, or Space would press it again instead of playing or pausing.
  controls.addEventListener("mousedown", (event) => event.preventDefault());

  const keeper = keepPlayerPlace(path, video, () => ({ frame: frame(), hide: hide(), loop: video.loop === note.loop ? null : video.loop }));
  let ticking = 0;
  function showFrame() {
    cancelAnimationFrame(ticking);
    scrubber.value = String(frame());
    scrubber.style.setProperty("--done", `${last ? (100 * frame()) / last : 100}%`);
    scrubber.setAttribute("aria-valuetext", `${frame() + 1} of ${note.frame_count}`);
    counter.textContent = `${frame() + 1} / ${note.frame_count}`;
    if (!video.paused && video.isConnected) ticking = requestAnimationFrame(showFrame);
  }

  function refresh() {
    playButton.title = video.paused ? "Play (Space)" : "Pause (Space)";
    playButton.setAttribute("aria-label", playButton.title);
    fill(playButton, icon(video.paused ? "play" : "pause"));
    fill(muteButton, icon(video.muted ? "muted" : "speaker"));
    setPressed(muteButton, video.muted);
    setPressed(loopButton, video.loop);
    if (video.src) keeper.changed();
    showFrame();
  }

  for (const type of ["play", "playing", "pause", "seeked", "volumechange"]) video.addEventListener(type, refresh);
  video.addEventListener("click", togglePlay);
  const second = Math.max(1, Math.round(note.fps));
  listenForKeys(element, {
    " ": togglePlay,
    k: togglePlay,
    arrowleft: (shift) => step(shift ? -second : -1),
    arrowright: (shift) => step(shift ? second : 1),
    ",": () => step(-1),
    ".": () => step(1),
    home: () => seek(0),
    end: () => seek(last),
    l: toggleLoop,
    m: toggleMute,
    f: toggleFullScreen,
    ...Object.fromEntries(layers.map((_, index) => [index + 1, () => toggleLayer(index + 1)])),
  });
  refresh();
  loadVideo();
  return { element, frame, options };
}

/** Handles shortcuts until `owner` leaves the page. @param {Element} owner @param {Record<string, (shift: boolean) => unknown>} keys */
function listenForKeys(owner, keys) {
  addEventListener("keydown", function onKey(event) {
    if (!owner.isConnected) return removeEventListener("keydown", onKey);
    const action = keys[event.key.toLowerCase()];
    const pressesButton = event.key === " " && event.target instanceof Element && event.target.matches("button, summary, input[type=checkbox]");
    if (!action || pressesButton || event.defaultPrevented || isTyping(event)) return;
    event.preventDefault();
    action(event.shiftKey);
  });
}
