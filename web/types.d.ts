// What the server answers, and what a gallery's notes.js holds.

interface Note {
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
  info?: Info;
  media?: { mp4: string; gif: string; png: string };
}

type Listed = Note | { path: string; error: string };

interface Collection {
  name: string;
  notes: Listed[];
}

interface Entry {
  name: string;
  path: string;
  size: number | null;
  kind: "folder" | "archive" | "note" | "picture" | "sound" | "other";
  format: string | null;
  compression: string | null;
  has_members: boolean;
  error?: string;
}

interface Author {
  display_name: string;
  id: string;
  region: string | null;
}

interface Fields {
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
  waves?: ({ rate: number; samples: number; encoding: string } | null)[];
}

interface Check {
  damaged: boolean;
  faults: { severity: string; message: string }[];
  signature?: string;
  console?: { accepts: boolean; objections: { message: string }[] } | null;
}

interface Info extends Entry {
  title: string | null;
  fields: Fields | null;
  lines: [string, string][] | null;
  check: Check | null;
}

type Companions = Record<string, { chosen: string | null; candidates: string[] }>;
type Params = Record<string, string | number | null | undefined>;
type Child = Node | string | null | undefined | false;

interface Window {
  GALLERY?: Collection;
}
