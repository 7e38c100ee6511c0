/** The content of a file. A `Blob` is read whole. */
export type FileData = Uint8Array | ArrayBuffer | Blob;

export interface OpenOptions {
  /** The file's name. Most formats are known by their content, but raw graphics need it. By default, that of a `File`. */
  name?: string;
  /** Files beside it by name, such as the palette of some tiles. They are found as on a disk, or named in `ConvertOptions`. */
  companions?: Record<string, FileData>;
}

export type Target = "mp4" | "gif" | "apng" | "png" | "wav" | "flac" | "m4a" | "midi" | "sf2" | "rgb" | "pal" | "gpl" | "ppm" | "kwz" | "json" | "po" | "csv" | "bdf";

/** These are the flags of `parapara convert` of the same names. The result must be one file. */
export interface ConvertOptions {
  /** By default, the first of the file's `targets`. */
  to?: Target;
  scale?: number;
  /** One frame of a note, counted from 0. */
  frame?: number;
  thumbnail?: boolean;
  crop?: boolean;
  /** Layers to leave out, counted from 1. */
  hide?: number[];
  salvage?: boolean;
  share?: boolean;
  minSeconds?: number;
  /** Such as `16:9`. */
  canvas?: string;
  loudness?: number;
  noTags?: boolean;
  cell?: number;
  animation?: number;
  /** A texture and its palette, each by its name or as `#3` by its number. */
  texture?: string;
  texturePalette?: string;
  /** What a font draws, instead of its sheet. */
  text?: string;
  /** A song or an effect, by its number or name. */
  sequence?: number | string;
  wave?: number;
  seconds?: number;
  /** Each of these seven is the name of a companion, or the `path` of a member. */
  palette?: string;
  tiles?: string;
  cells?: string;
  multicells?: string;
  animations?: string;
  bank?: string;
  waves?: string;
  /** Called for whatever was guessed, damaged or left out. By default, it goes to the console. */
  onWarning?: (message: string) => void;
}

export interface Fault {
  severity: "warning" | "damage" | "fatal";
  message: string;
}

export interface Member {
  name: string;
  /** Null for a folder, or for a file of no known format. */
  format: string | null;
  size: number;
  hasMembers: boolean;
}

/** An opened file, a member of one, or a folder inside one. */
export interface Document {
  readonly name: string;
  readonly path: string;
  /** Such as `ppm` or `narc`; null for a folder, or for a member of no known format. */
  readonly format: string | null;
  /** Such as `DSi Flipnote`. */
  readonly title: string;
  /** What it can be converted to, with the usual format first. */
  readonly targets: readonly Target[];
  /** The fields of `parapara info --json`. */
  readonly info: Readonly<Record<string, unknown>>;
  /** What `parapara check` finds. For an archive, only the faults of its own tables. */
  readonly faults: readonly Fault[];

  convert(options?: ConvertOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** Its bytes as they are stored, or decompressed. */
  bytes(options?: { decompressed?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
  /** What lies directly in an archive, a ROM, a card image or a folder. */
  members(): Promise<Member[]>;
  /** `path` may go through further archives, as in `data/a.narc/12`. */
  member(path: string): Promise<Document>;
}

/** Opens a file. It rejects with a `ParaparaError` if the format is not known. A damaged file opens, and has `faults`. */
export function open(data: FileData, options?: OpenOptions): Promise<Document>;

/** Converts one file in one step. */
export function convert(data: FileData, options?: OpenOptions & ConvertOptions): Promise<Uint8Array<ArrayBuffer>>;

/** Gives the engine, for a site that does not serve `engine.wasm` beside this module. Call it before anything else. */
export function useEngine(engine: URL | string | BufferSource | WebAssembly.Module): void;

/** A file that cannot be read or converted. The message says why. */
export class ParaparaError extends Error {}
