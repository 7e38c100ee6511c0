// The data that every backend gives: the server's JSON, which a gallery stores too.

export interface Person {
  name: string;
  id: string;
}

export interface Note {
  path: string;
  /** A name that all copies of the note share, wherever they lie. */
  key: string;
  format: string;
  author: string;
  id: string;
  dsi_id?: string;
  /** Who started it and who passed it on, where that is not its author. */
  root?: Person;
  parent?: Person;
  /** An index into the collection's `families`. */
  family?: number;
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

export interface FamilyMember {
  author: string;
  /** Null for a note that is not in the collection. */
  key: string | null;
  depth: number;
  after_gap: boolean;
}

export interface Collection {
  name: string;
  notes: ListedNote[];
  families: FamilyMember[][];
  /** The folder of dropped files, if there are any. */
  dropped?: string;
  /** Whether an empty folder is viewed, and nothing has been dropped. */
  is_empty?: boolean;
}

export interface Entry {
  name: string;
  path: string;
  size: number | null;
  kind: "folder" | "archive" | "note" | "picture" | "sound" | "text" | "other";
  format: string | null;
  compression: string | null;
  has_members: boolean;
  /** For a file of several pictures, the option that picks one. */
  part: "cell" | "animation" | "texture" | null;
  error?: string;
  is_image?: boolean;
  is_patch?: boolean;
  may_hold_deleted?: boolean;
}

export interface Matches {
  entries: Entry[];
  total: number;
  is_complete: boolean;
}

export interface Contents {
  notes: number;
  pictures: number;
  sounds: number;
  texts: number;
  is_complete: boolean;
}

export interface Author {
  display_name: string;
  id: string;
  dsi_id?: string;
  region: string | null;
}

export interface Texture {
  name: string;
  width: number;
  height: number;
  format: string;
  palette: string | null;
  paired_by: string | null;
}

export interface Sequence {
  number: number;
  name: string | null;
  /** Missing in an outline. */
  seconds?: number;
  loop_start?: number | null;
  error?: string;
  damage?: string;
}

export interface Fields {
  width: number;
  height: number;
  frame_count: number;
  fps: number;
  seconds: number;
  loop: boolean;
  layers_visible: boolean[];
  tracks?: { name: string }[];
  authors?: Record<"current" | "parent" | "root", Author>;
  depth?: number;
  colours?: string[];
  cells?: { objects: unknown[] }[];
  animations?: { name: string | null; frames: unknown[] }[];
  multicells?: { nodes: unknown[] }[];
  textures?: Texture[];
  palettes?: { name: string }[];
  glyph_count?: number;
  sequences?: Sequence[];
  effects?: ({ bank: number } | null)[];
  effect_names?: (string | null)[];
  waves?: ({ rate: number; samples: number; encoding: string; error?: string } | null)[];
}

export interface Check {
  damaged: boolean;
  plays: boolean;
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
  unpacked_size?: number;
  damage?: string;
  /** What is left of a damaged note. */
  salvage?: { fields: Fields; losses: string[] };
  is_outline?: boolean;
}

export type Companions = Record<string, { chosen: string | null; outside?: string }>;

export interface Candidates {
  candidates: string[];
  is_complete: boolean;
}

export interface Problem {
  path: string | null;
  message: string;
}

/** How far saving many files has come. */
export interface Progress {
  done: number;
  total: number | null;
  written: number;
  joined: number;
  failed: number;
  warned: number;
  passed_over: Record<string, number>;
  /** The first of those that `failed` and `warned` count. */
  failures: Problem[];
  warnings: Problem[];
}

/** What a gallery's notes.js holds. `media` has the URL of a note's file in each format. */
export interface Gallery extends Collection {
  notes: ((Note & { info: Info; media: Partial<Record<string, string>> }) | UnreadableNote)[];
}

/** What a gallery's script of frames holds. `src/service/gallery/frames.rs` describes it. */
export interface StoredFrames {
  width: number;
  height: number;
  palette: number[][];
  rows: string;
}

declare global {
  interface Window {
    GALLERY?: Gallery;
  }
}

/** A number that does not apply to the picture is left out. */
export interface Pairing {
  width?: number;
  palette_row?: number;
  palette_at?: number;
  first_tile?: number;
  is_kept: boolean;
  has_file: boolean;
  is_doubtful: boolean;
}

export interface KeptPairings {
  pictures: number;
  /** Whether a file has them now. If not, they last only as long as what is viewed stays open. */
  is_saved: boolean;
}
