// The one way in which the views reach data.

import type { Params } from "../query_string.js";
import type { Candidates, Collection, Companions, Contents, Entry, Info, KeptPairings, Matches, Pairing, Problem, Progress } from "./data.js";

/** A method that fails rejects with an `Error` whose message can be shown to the user. A `signal` cancels the work. */
export interface Backend {
  readonly can: Capabilities;

  collection(): Promise<Collection>;
  /** If it is there, `collection` does not say which notes are copies, and this slower call does. */
  collectionWithCopies?(): Promise<Collection>;
  /** The viewed file or folder. Null in a gallery, and before anything has been opened. */
  root(): Promise<Info | null>;
  /**
   * Without `can.browseFiles`, only the paths of the collection's notes are known.
   * With `outline`, the answer may lack what takes long to work out, and then has `is_outline`.
   */
  info(path: string, options?: { outline?: boolean; signal?: AbortSignal }): Promise<Info>;
  /** Those of the notes whose frames or sound are damaged. */
  findDamage(paths: string[]): Promise<{ path: string; damage: string }[]>;

  /**
   * A URL of the file, for an `img`, `video` or `audio` element. Views call it through `loadMedia`.
   *
   * The URL is valid until `signal` aborts. The backend must then free what it holds, such as a `blob:` URL. With `unique`,
   * the URL differs from every earlier one, which makes a browser restart a GIF.
   */
  mediaUrl(file: Conversion | RawFile, use: { signal: AbortSignal; unique?: boolean }): Promise<string>;
  /** Makes a result, or finds it made, and gives its warnings. It rejects with the reason if the result cannot be made. */
  warnings(conversion: Conversion, signal?: AbortSignal): Promise<string[]>;
  /** Whether `download` can give this file at all. Asking starts no work. */
  offers(file: Conversion | RawFile): boolean;
  /** Makes a file for the user to save. It resolves only once the file is known to be good. */
  download(file: Conversion | RawFile, signal?: AbortSignal): Promise<Download>;

  /** Makes many files and has the browser save them. Needs `can.convert`. */
  saveMany(job: SaveJob, use: JobUse): Promise<Progress>;

  // These need `can.browseFiles`.

  /** What lies directly in a folder or a container. */
  list(path: string): Promise<Entry[]>;
  /** The files at any depth whose names match. */
  find(query: string): Promise<Matches>;
  contents(path: string, signal?: AbortSignal): Promise<Contents>;
  companions(path: string, chosen: ChosenCompanions): Promise<Companions>;
  /** Every file that could have `role` for `path`, best first. */
  candidates(path: string, role: string, chosen: ChosenCompanions, signal: AbortSignal): Promise<Candidates>;
  /** The files that a patch may be for, the likeliest first. */
  patchBases(patch: string, signal?: AbortSignal): Promise<Entry[]>;
  /** The numbers that a picture is drawn with, given what is `chosen`. */
  pairing(path: string, chosen: ChosenCompanions): Promise<Pairing>;
  /** Has a picture drawn with `chosen` from now on, everywhere. With null, its companions are guessed again. */
  keepPairing(path: string, chosen: ChosenCompanions | null): Promise<KeptPairings>;
  /** Keeps the choices of a pairings file. */
  loadPairings(text: string): Promise<KeptPairings>;
  /** A pairings file with what is kept, and with the guesses for the other pictures. */
  pairings(signal: AbortSignal): Promise<Blob>;
  /** A conversion whose result is a text. */
  readText(file: Conversion, signal: AbortSignal): Promise<string>;
  readBytes(file: RawFile, offset: number, length: number): Promise<Uint8Array>;

  /** Adds files that the user dropped or picked to the collection. Needs `can.openFiles`. */
  addFiles(files: NewFile[], use: { signal: AbortSignal; onProgress(done: number): void }): Promise<Added>;
  /** Adds the deleted notes of a card image to the collection, in a folder called `name`. `root` is as in `Added`. */
  findDeleted(path: string, name: string, use: JobUse): Promise<Progress & { root: string | null }>;

  /** A gallery has none. */
  readonly maker?: Maker;

  /** Only the backend that starts with no files has this. */
  readonly standalone?: { openDemo(): Promise<void>; closeFiles(): void; lostFiles(): boolean };
}

/** Makes notes. Its files are no part of the collection. */
export interface Maker {
  /** Hands over a file, and gives the path by which `make` knows it. */
  add(file: File, signal?: AbortSignal): Promise<string>;
  forget(paths: string[]): void;
  /** The reply of `/api/make` in docs/page.md. */
  make(paths: string[], params: Params, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>>;
}

export interface JobUse {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export interface Capabilities {
  /** Files other than notes can be listed and shown. */
  browseFiles: boolean;
  openFiles: boolean;
  /** Results are made on demand, so they obey their options. */
  convert: boolean;
  saveToFolder: boolean;
}

/** A file converted to an everyday format. */
export interface Conversion {
  path: string;
  /** The name of the format, such as `mp4`. */
  to: string;
  options?: ConvertOptions;
}

export type ChosenCompanions = Partial<Record<"palette" | "tiles" | "cells" | "animations" | "multicells" | "bank" | "waves" | "width" | "palette_row" | "palette_at" | "first_tile", string>>;

export type SharingOptions = {
  share?: 1 | null;
  canvas?: string | null;
  min_seconds?: string | null;
  loudness?: string | null;
  no_tags?: 1 | null;
  salvage?: 1 | null;
};

/** Those of `/api/convert` in docs/page.md. Null and undefined both mean the default. */
export type ConvertOptions = ChosenCompanions &
  SharingOptions & {
    frame?: number | null;
    thumbnail?: 1;
    /** Layers, counted from 1 and joined by commas. */
    hide?: string | null;
    cell?: number | null;
    animation?: number;
    texture?: string;
    texture_palette?: string;
    text?: string;
    sequence?: number;
    wave?: number;
    seconds?: number;
  };

/** Those of `/api/save` in docs/page.md. */
export type SaveOptions = SharingOptions & { to?: string; only?: string; join?: 1; stored?: 1 };

export interface SaveJob {
  paths: string[];
  /** The name of the zip or the video, without an extension. */
  name: string;
  options: SaveOptions;
  /** Asks for a folder instead of making a zip. Needs `can.saveToFolder`. */
  toFolder: boolean;
}

/** A file's own bytes, either as they are stored or decompressed. */
export interface RawFile {
  path: string;
  decompressed: boolean;
  /** The path of a patch, which gives a patched copy instead. Only `download` takes it. */
  patch?: string;
}

export interface Download {
  /** A URL that the browser fetches by itself, or the bytes. */
  content: string | Blob;
  /** Empty if the response names the file. */
  fileName: string;
  warnings: string[];
}

export interface NewFile {
  file: File;
  /** The folders above it within what was dropped, joined by `/`. */
  folder: string;
}

export interface Added {
  /** The folder that holds the files of this drop; null if none was taken, and empty if they are now what is viewed. */
  root: string | null;
  count: number;
  failures: Problem[];
}
