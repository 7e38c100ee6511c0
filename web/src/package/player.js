// The `<parapara-player>` element. `player_types.d.ts` documents it.

import { open } from "./index.js";

const STYLE = `
  :host { display: inline-grid; width: 512px; max-width: 100%; aspect-ratio: 4 / 3; background: #eee; color: #222; }
  :host([hidden]), [hidden] { display: none; }
  video, p { grid-area: 1 / 1; }
  video { width: 100%; height: 100%; min-height: 0; }
  p { place-self: center; margin: 1em; text-align: center; overflow-wrap: anywhere; }
`;

/** A server that renders pages imports this module too, and has no elements. */
const Base = globalThis.HTMLElement ?? /** @type {typeof HTMLElement} */ (/** @type {unknown} */ (Object));

export class ParaparaPlayer extends Base {
  static observedAttributes = ["src", "autoplay", "muted", "loop", "nocontrols"];

  #video = Object.assign(document.createElement("video"), { playsInline: true });
  #message = Object.assign(document.createElement("p"), { role: "alert", hidden: true });
  /** Aborts when the note is replaced, or the element leaves the page. @type {AbortController | undefined} */
  #loading;
  #noteLoops = false;

  constructor() {
    super();
    const [root, sheet] = [this.attachShadow({ mode: "open" }), new CSSStyleSheet()];
    // Unlike a style element, this is allowed under a strict content security policy.
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    this.#video.part.add("video");
    this.#message.part.add("message");
    root.append(this.#video, this.#message);
  }

  get video() {
    return this.#video;
  }

  get src() {
    return this.getAttribute("src") ?? "";
  }

  set src(url) {
    this.setAttribute("src", url);
  }

  connectedCallback() {
    this.#applyAttributes();
    this.#load();
  }

  disconnectedCallback() {
    this.#loading?.abort();
    this.#loading = undefined;
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    this.#applyAttributes();
    if (name === "muted") this.#video.muted = this.hasAttribute("muted");
    if (name === "src" && this.#loading) this.#load();
  }

  #applyAttributes() {
    const loop = this.getAttribute("loop");
    Object.assign(this.#video, {
      autoplay: this.hasAttribute("autoplay"),
      controls: !this.hasAttribute("nocontrols"),
      loop: loop === null ? this.#noteLoops : loop !== "false",
    });
  }

  async #load() {
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    this.#showFailure(null);
    if (!this.src) return;
    try {
      const response = await fetch(this.src, { signal });
      if (!response.ok) throw new Error(`${this.src} cannot be loaded: status ${response.status}`);
      const note = await open(await response.arrayBuffer(), { name: new URL(response.url).pathname });
      const video = await note.convert({ to: "mp4" });
      signal.throwIfAborted();
      this.#noteLoops = note.info.loop === true;
      this.#applyAttributes();
      this.#play(new Blob([video], { type: "video/mp4" }), signal);
    } catch (error) {
      if (!signal.aborted) this.#showFailure(error instanceof Error ? error.message : String(error));
    }
  }

  /** @param {Blob} video @param {AbortSignal} signal */
  #play(video, signal) {
    const url = (this.#video.src = URL.createObjectURL(video));
    this.#video.addEventListener("canplay", () => this.dispatchEvent(new Event("load")), { once: true, signal });
    this.#video.addEventListener("error", () => this.#showFailure("This browser cannot play H.264 video."), { signal });
    signal.addEventListener("abort", () => {
      this.#video.removeAttribute("src");
      this.#video.load();
      URL.revokeObjectURL(url);
    });
  }

  /** @param {string | null} reason */
  #showFailure(reason) {
    Object.assign(this.#message, { textContent: reason, hidden: reason === null });
    this.#video.hidden = reason !== null;
    if (reason !== null) this.dispatchEvent(new CustomEvent("error", { detail: reason }));
  }
}

if (globalThis.customElements && !customElements.get("parapara-player")) customElements.define("parapara-player", ParaparaPlayer);
