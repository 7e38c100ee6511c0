// The smallest sound archive with a song: a scale on a square wave. No command makes an archive from nothing.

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

export function soundArchive() {
  const [waitForNotes, end] = [[0xc7, 1], [0xff, 0]];
  const scale = Array.from({ length: NOTES }, (_, number) => [60 + (number % 12), 127, 48]).flat();
  const sequence = file("SSEQ", [], block("DATA", [...u32(0x1c), ...waitForNotes, ...scale, ...end]));
  const square = [2, ...u16(0x40), 0, ...u16(3, 0), 60, 127, 127, 127, 127, 64, 0, 0];
  const bank = file("SBNK", [], block("DATA", [...zeros(32), ...u32(1), ...square]));

  const [sequences, banks, none] = [0x40, 0x54, 0x68];
  const info = block("INFO", [
    ...[...u32(sequences, none, banks, none, none, none, none, none), ...zeros(24)],
    ...[...u32(1, sequences + 8), ...u16(0, 0, 0), 127, 64, 64, 0, 0, 0],
    ...[...u32(1, banks + 8), ...u16(1, 0, 0xffff, 0xffff, 0xffff, 0xffff)],
    ...u32(0),
  ]);
  const [tableAt, tableSize] = [0x40 + info.length, 44];
  const firstAt = tableAt + tableSize + 16;
  const table = block("FAT ", u32(2, firstAt, sequence.length, 0, 0, firstAt + sequence.length, bank.length, 0, 0));
  const files = block("FILE", [...u32(2, 0), ...sequence, ...bank]);
  const places = u32(0, 0, 0x40, info.length, tableAt, tableSize, tableAt + tableSize, files.length);
  return Buffer.from(file("SDAT", [...places, ...zeros(16)], info, table, files));
}
