// The data that `scripts/build-web` puts inside the page, compressed and as text. `as_text` in the bundler has the encoding.

/** @param {number} code */
function digit(code) {
  return code - 33 - (code > 60 ? 1 : 0);
}

/** @param {string} name */
export async function embedded(name) {
  const text = new TextEncoder().encode(document.getElementById(`embedded-${name}`)?.textContent ?? "");
  const start = text.indexOf(32) + 1;
  const packed = new Uint8Array(Number(new TextDecoder().decode(text.subarray(0, start))));
  for (let from = start, to = 0, bits = 0, count = 0; to < packed.length; to++, bits >>= 8, count -= 8) {
    if (count < 8) {
      bits |= (digit(text[from++]) + 91 * digit(text[from++])) << count;
      count += 13;
    }
    packed[to] = bits;
  }
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
