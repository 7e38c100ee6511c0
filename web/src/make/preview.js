// Plays a note that is being made. Each new version goes on from where the last one was.

import { button, el, fill, setPressed } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/** @import { MadeNote } from "./made_note.js" */

export class Preview {
  /** The seconds into the note that are shown. */
  time = 0;
  /** @type {MadeNote | undefined} */
  #note;
  /** For a short part of the note, the time at which that starts. Such a part plays once. @type {number | undefined} */
  #partStart;
  #isPlaying = false;
  #isMuted = false;
  /** When `time` was 0, by the page's clock. */
  #startedAt = 0;
  #drawn = -1;
  #request = 0;
  /** @type {AudioContext | undefined} */
  #audio;
  /** @type {AudioBufferSourceNode | undefined} */
  #music;
  #canvas = el("canvas", { class: "crisp", role: "img", "aria-label": "The new note" });
  #play = button("Play or pause", icon("pause"), () => this.setPlaying(!this.#isPlaying));
  #position = el("input", { type: "range", "aria-label": "Frame", min: 0, max: 0, value: 0 });
  #mute = button("Mute", icon("speaker"), () => {
    this.#isMuted = !this.#isMuted;
    setPressed(this.#mute, this.#isMuted);
    fill(this.#mute, icon(this.#isMuted ? "muted" : "speaker"));
    this.#restart();
  });
  element = el("div", { class: "preview" }, el("div", { class: "stage" }, this.#canvas), el("div", { class: "controls" }, this.#play, this.#position, this.#mute));

  constructor() {
    this.#position.addEventListener("input", () => {
      if (!this.#note || this.#partStart !== undefined) return;
      this.time = (Number(this.#position.value) + 0.5) / this.#note.fps;
      this.#restart();
    });
    // A browser keeps sound back until the user has touched the page, and a drop does not count.
    addEventListener("pointerdown", () => this.#audio?.state === "suspended" && this.#audio.resume().then(() => this.#restart()));
  }

  /** @param {MadeNote} note @param {number} [partStart] */
  show(note, partStart) {
    [this.#note, this.#partStart, this.#drawn] = [note, partStart, -1];
    Object.assign(this.#canvas, { width: note.width, height: note.height });
    if (partStart === undefined) this.#position.max = String(note.frames - 1);
    this.time = partStart ?? (this.time < note.frames / note.fps ? this.time : 0);
    this.#restart();
  }

  /** @param {boolean} isPlaying */
  setPlaying(isPlaying) {
    this.#isPlaying = isPlaying;
    fill(this.#play, icon(isPlaying ? "pause" : "play"));
    this.#restart();
  }

  /** Starts the picture and the sound from `time`. */
  #restart() {
    cancelAnimationFrame(this.#request);
    this.#music?.stop();
    this.#music = undefined;
    const note = this.#note;
    if (!note) return;
    this.#startedAt = performance.now() - 1000 * this.time;
    this.#draw(note);
    if (!this.#isPlaying) return;
    this.#request = requestAnimationFrame(() => this.#advance(note));
    if (!note.sample_rate || this.#isMuted) return;
    const audio = (this.#audio ??= new AudioContext());
    const buffer = audio.createBuffer(1, note.music.length, note.sample_rate);
    buffer.getChannelData(0).set(Float32Array.from(note.music, (sample) => sample / 32_768));
    this.#music = new AudioBufferSourceNode(audio, { buffer });
    this.#music.connect(audio.destination);
    this.#music.start(0, this.time);
  }

  /** @param {MadeNote} note */
  #advance(note) {
    const [time, end] = [(performance.now() - this.#startedAt) / 1000, (this.#partStart ?? 0) + note.frames / note.fps];
    if (time < end) {
      this.time = time;
      this.#draw(note);
      this.#request = requestAnimationFrame(() => this.#advance(note));
    } else if (this.#partStart === undefined) {
      this.time = 0;
      this.#restart();
    }
  }

  /** @param {MadeNote} note */
  #draw({ width, height, palette, pixels, frames, fps }) {
    const frame = Math.min(frames - 1, Math.floor((this.time - (this.#partStart ?? 0)) * fps));
    if (frame === this.#drawn) return;
    this.#drawn = frame;
    if (this.#partStart === undefined) this.#position.value = String(frame);
    const [image, colours] = [new ImageData(width, height), new Uint32Array(Uint8Array.from(palette.flat()).buffer)];
    const [shown, first] = [new Uint32Array(image.data.buffer), frame * width * height];
    for (let at = 0; at < shown.length; at++) shown[at] = colours[pixels[first + at]];
    this.#canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
