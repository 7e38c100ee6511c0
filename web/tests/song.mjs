// Small sound files whose song is a scale on a square wave. No command makes an archive from nothing.

const NOTES = 40;
export const SONG_SECONDS = NOTES / 2;

/** @param {...number} values */
const u16 = (...values) => values.flatMap((value) => [value & 255, value >> 8]);
/** @param {...number} values */
const u32 = (...values) => values.flatMap((value) => u16(value & 0xffff, value >>> 16));
/** @param {number} count */
const zeros = (count) => Array(count).fill(0);
/** @param {string} magic @param {number[]} body */
const block = (magic, body) => [...Buffer.from(magic), ...u32(body.length + 8), ...body];

/** @param {string} magic @param {number[]} header What follows the usual 16 bytes. @param {...number[]} blocks */
function file(magic, header, ...blocks) {
  const body = [...header, ...blocks.flat()];
  return [...Buffer.from(magic), ...u16(0xfeff, 0x100), ...u32(body.length + 16), ...u16(header.length + 16, blocks.length), ...body];
}

const [WAIT_FOR_NOTES, END] = [[0xc7, 1], [0xff, 0]];
/** @param {number} count */
const scale = (count) => [...WAIT_FOR_NOTES, ...Array.from({ length: count }, (_, number) => [60 + (number % 12), 127, 48]).flat(), ...END];

export function sequenceFile() {
  return file("SSEQ", [], block("DATA", [...u32(0x1c), ...scale(NOTES)]));
}

/** A bank with a square wave as its only program. The songs use program 0. @param {number} [program] */
export function bankFile(program = 0) {
  const table = [...zeros(4 * program), 2, ...u16(0x40 + 4 * program), 0];
  return file("SBNK", [], block("DATA", [...zeros(32), ...u32(program + 1), ...table, ...u16(3, 0), 60, 127, 127, 127, 127, 64, 0, 0]));
}

function effectsFile() {
  return file("SSAR", [], block("DATA", [...u32(0x2c, 1, 0), ...u16(0), 127, 64, 64, 0, 0, 0, ...scale(4)]));
}

/**
 * A block of eight lists, whose items point to data that follows them.
 * @param {string} magic
 * @param {(place: (bytes: number[]) => number) => number[][][]} makeLists Gives the numbers of each item of the first lists.
 */
function listsBlock(magic, makeLists) {
  /** @type {number[]} */
  const data = [];
  const place = (/** @type {number[]} */ bytes) => 0x40 + data.push(...bytes, ...zeros(-bytes.length & 3)) - ((bytes.length + 3) & ~3);
  const lists = makeLists(place);
  const offsets = Array.from({ length: 8 }, (_, kind) => place(u32(lists[kind]?.length ?? 0, ...(lists[kind] ?? []).flat())));
  return block(magic, [...u32(...offsets), ...zeros(24), ...data]);
}

/** Every song is the same scale. The effect BLIP lies in EFFECTS, and the bank comes last in the file. @param {string[]} [songs] Their names. */
export function soundArchive(songs = ["SCALE"]) {
  const symbols = listsBlock("SYMB", (place) => {
    const name = (/** @type {string} */ text) => place([...Buffer.from(text), 0]);
    return [songs.map((song) => [name(song)]), [[name("EFFECTS"), place(u32(1, name("BLIP")))]], [[name("BANK")]]];
  });
  const info = listsBlock("INFO", (place) => [
    songs.map(() => [place([...u16(0, 0, 0), 127, 64, 64, 0, 0, 0])]),
    [[place(u16(1, 0))]],
    [[place(u16(2, 0, 0xffff, 0xffff, 0xffff, 0xffff))]],
  ]);
  const members = [sequenceFile(), effectsFile(), bankFile()];
  const [infoAt, tableSize] = [0x40 + symbols.length, 12 + 16 * members.length];
  const tableAt = infoAt + info.length;
  const starts = members.map((_, number) => tableAt + tableSize + 16 + members.slice(0, number).flat().length);
  const table = block("FAT ", u32(members.length, ...members.flatMap((member, number) => [starts[number], member.length, 0, 0])));
  const files = block("FILE", [...u32(members.length, 0), ...members.flat()]);
  const places = u32(0x40, symbols.length, infoAt, info.length, tableAt, tableSize, tableAt + tableSize, files.length);
  return Buffer.from(file("SDAT", [...places, ...zeros(16)], symbols, info, table, files));
}
