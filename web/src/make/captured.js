// Video and sound that the browser has decoded, as the file that src/model/pictures/captured.rs reads.

const MAGIC = "parapara\0captured\0";
export const SAMPLE_RATE = 32_768;
/** A browser decodes all of a file's sound at once, and would run out of memory on a much larger one. */
const MAX_DECODED_BYTES = 400 << 20;

/** @typedef {{seconds: number, picture: Blob}} TimedPicture */

/** @param {...number} numbers */
function words(...numbers) {
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  numbers.forEach((number, index) => view.setUint32(4 * index, Math.round(number), true));
  return view;
}

/** @param {string} name @param {Int16Array<ArrayBuffer>} sound @param {TimedPicture[]} pictures */
export function capturedFile(name, sound, pictures) {
  const parts = pictures.flatMap(({ seconds, picture }) => [words(1e6 * seconds, picture.size), picture]);
  return new File([MAGIC, words(sound.byteLength), sound, ...parts], name);
}

/** Some seconds of a file's sound, in mono. It rejects if the browser finds none. @param {File} file @param {number} start @param {number} seconds */
export async function decodedSound(file, start, seconds) {
  if (file.size > MAX_DECODED_BYTES) throw new RangeError(`${file.name} is too large for the browser to decode its sound`);
  const decoded = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(await file.arrayBuffer());
  const [first, end] = [start, start + seconds].map((time) => Math.round(time * SAMPLE_RATE));
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, channel) => decoded.getChannelData(channel).subarray(first, end));
  const sound = new Int16Array(channels[0].length);
  for (let at = 0; at < sound.length; at++) {
    let sum = 0;
    for (const channel of channels) sum += channel[at];
    sound[at] = 32_767 * Math.max(-1, Math.min(1, sum / channels.length));
  }
  return sound;
}

/**
 * A picture as a file, shrunk to where it just covers `size`. Only PNG keeps transparency, and JPEG is much the quicker.
 * @param {CanvasImageSource} source @param {[width: number, height: number]} own @param {[width: number, height: number]} size
 * @param {boolean} [isOpaque] Looking takes time, so a caller that knows can say.
 */
export function shrunkPicture(source, own, size, isOpaque) {
  const scale = Math.min(1, Math.max(size[0] / own[0], size[1] / own[1]));
  const [width, height] = own.map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = new OffscreenCanvas(width, height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingQuality = "high";
  context.drawImage(source, 0, 0, width, height);
  isOpaque ??= context.getImageData(0, 0, width, height).data.every((value, at) => at % 4 !== 3 || value === 255);
  return { isOpaque, picture: canvas.convertToBlob({ type: isOpaque ? "image/jpeg" : "image/png", quality: 0.95 }) };
}
