// The data that every backend gives: the server's JSON, which a gallery stores too.

export interface Note {
  path: string;
  format: string;
  author: string;
  id: string;
  modified: string;
  frame_count: number;
  thumbnail_frame: number;
  fps: number;
  seconds: number;
  has_sound: boolean;
  folder: string | null;
  stickers: string[];
  duplicate: boolean;
  error?: undefined;
}

export interface UnreadableNote {
  path: string;
  error: string;
}

export type ListedNote = Note | UnreadableNote;

export interface Collection {
  name: string;
  notes: ListedNote[];
}

export interface Entry {
  name: string;
  path: string;
  size: number | null;
  kind: "folder" | "archive" | "note" | "picture" | "sound" | "other";
  format: string | null;
  compression: string | null;
  has_members: boolean;
  /** For a file of several pictures, the option that picks one. */
  part: "cell" | "animation" | null;
  error?: string;
}

export interface Author {
  display_name: string;
  id: string;
  region: string | null;
}

export interface Fields {
  width: number;
  height: number;
  frame_count: number;
  fps: number;
  seconds: number;
  loop: boolean;
  layers_visible: boolean[];
  unpacked_size?: number;
  tracks?: { name: string }[];
  authors?: Record<"current" | "parent" | "root", Author>;
  depth?: number;
  colours?: string[];
  cells?: { objects: unknown[] }[];
  animations?: { name: string | null; frames: unknown[] }[];
  sequences?: { number: number; name: string | null; seconds?: number; loop_start?: number | null; error?: string }[];
  effects?: unknown[];
  waves?: ({ rate: number; samples: number; encoding: string } | null)[];
}

export interface Check {
  damaged: boolean;
  faults: { severity: string; message: string }[];
  signature?: string;
  console?: { accepts: boolean; objections: { message: string }[] } | null;
}

export interface Info extends Entry {
  title: string | null;
  /** The everyday formats that the file can be converted to, with the usual one first. */
  targets: string[];
  fields: Fields | null;
  lines: [string, string][] | null;
  check: Check | null;
}

export type Companions = Record<string, { chosen: string | null; candidates: string[] }>;

/** What a gallery's notes.js holds. `media` has the URL of a note's file in each format. */
export interface Gallery extends Collection {
  notes: ((Note & { info: Info; media: Partial<Record<string, string>> }) | UnreadableNote)[];
}

declare global {
  interface Window {
    GALLERY?: Gallery;
  }
}
