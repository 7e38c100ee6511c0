// The one way in which the views reach data.

import type { Collection, Companions, Entry, Info } from "./data.js";

/** A method that fails rejects with an `Error` whose message can be shown to the user. */
export interface Backend {
  readonly can: Capabilities;

  collection(): Promise<Collection>;
  /** Without `can.browseFiles`, only the paths of the collection's notes are known. */
  info(path: string): Promise<Info>;

  /**
   * A URL of the result, for an `img`, `video` or `audio` element. Views call it through `loadMedia`.
   *
   * The URL is valid until `signal` aborts. The backend may then cancel its work, and must free what it holds, such as a
   * `blob:` URL. With `unique`, the URL differs from every earlier one, which makes a browser restart a GIF.
   */
  mediaUrl(conversion: Conversion, use: { signal: AbortSignal; unique?: boolean }): Promise<string>;
  /** Why an element could not load the result, which a browser does not say. Null if nothing is known to be wrong. */
  explainFailure(conversion: Conversion): Promise<string | null>;
  /** A hint that the result will probably be wanted soon. It never fails. */
  prefetch(conversion: Conversion): void;
  /** How the user can save a file, or null if this backend does not offer it. Asking starts no work. */
  download(file: Conversion | RawFile): Download | null;

  // These need `can.browseFiles`.

  /** What lies directly in a folder or a container. */
  list(path: string): Promise<Entry[]>;
  companions(path: string): Promise<Companions>;
  readBytes(file: RawFile, offset: number, length: number): Promise<Uint8Array>;
  /** The path of the opened file that `path` is or lies in, or "" if it belongs to the collection. */
  rootOf(path: string): string;

  /** Takes a file that the user dropped or picked, and gives its path. Needs `can.openFiles`. */
  openFile(file: File): Promise<string>;
}

export interface Capabilities {
  /** Files other than notes can be listed and shown. */
  browseFiles: boolean;
  openFiles: boolean;
  /** Conversions obey the option `hide`. */
  hideLayers: boolean;
}

/** A file converted to an everyday format. */
export interface Conversion {
  path: string;
  /** The name of the format, such as `mp4`. */
  to: string;
  options?: ConvertOptions;
}

/** Those of `/api/convert` in docs/viewer.md. Null and undefined both mean the default. */
export type ConvertOptions = {
  frame?: number | null;
  thumbnail?: 1;
  /** Layers, counted from 1 and joined by commas. */
  hide?: string | null;
  cell?: number | null;
  animation?: number;
  palette?: string;
  tiles?: string;
  cells?: string;
  sequence?: number;
  wave?: number;
  seconds?: number;
};

/** A file's own bytes, either as they are stored or decompressed. */
export interface RawFile {
  path: string;
  decompressed: boolean;
}

export type Download =
  /** A plain link, which the browser follows by itself. Without `fileName`, the response names the file. */
  | { url: string; fileName?: string; newTab?: boolean }
  /** A file that has no URL until it is made. `make` is called when the user clicks. */
  | { make(): Promise<File> };
