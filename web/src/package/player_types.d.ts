/**
 * `<parapara-player src="note.ppm">` plays a DSi or 3DS Flipnote. Importing this module defines it.
 *
 * Its attributes are `src`, `autoplay`, `muted`, `nocontrols`, and `loop` (`true` or `false`; by default as the note says).
 * It fires `load` once the note can play, and `error` with the message as its `detail`. Its parts are `video` and `message`.
 */
export class ParaparaPlayer extends HTMLElement {
  src: string;
  /** For playing, pausing and seeking from a script. */
  readonly video: HTMLVideoElement;
}

declare global {
  interface HTMLElementTagNameMap {
    "parapara-player": ParaparaPlayer;
  }
}
