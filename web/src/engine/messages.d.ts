// What the engine tells its host (`Message` in src/service/worker.rs), and what a page and its workers say to each other.

import type { Progress } from "../backend/data.js";

/** Large results are blobs, which a browser can keep on disk. */
export type Bytes = Uint8Array<ArrayBuffer> | Blob;

export interface Task {
  kind: "task";
  path: string;
  share: [index: number, count: number];
  is_small: boolean;
}

export interface MadeFile {
  kind: "file";
  name: string;
  /** In seconds since 1970. */
  date: number | null;
  content: Bytes;
}

export interface Reply {
  kind: "reply";
  status: number;
  content_type: string;
  file_name: string | null;
  warnings: string[];
  content: Bytes;
}

export type News = Task | MadeFile | ({ kind: "progress" | "done" } & Progress);

/** The engine has stopped for good. `file` is the number of the one that it read last. */
export interface Crash {
  kind: "crash";
  reason: string;
  file: number | undefined;
}

/** A request that changes how later ones are answered. */
export interface Change {
  kind: "change";
  target: string;
  body: string;
}

/** A worker gets each of these once, before its first job. The first `files` have a `name`, and are what is viewed. */
export type Setup = { kind: "module"; module: WebAssembly.Module } | { kind: "files"; name?: string; paths: string[]; files: Blob[] } | Change;

export type Job =
  /** `avoid` has the files that must not be read, each with the reason. */
  | { kind: "ask"; target: string; body?: string; avoid?: [file: number, reason: string][] }
  | { kind: "zip"; file: MadeFile }
  | { kind: "end zip" };

export type FromWorker = News | Crash | (Reply & { memory: number });
