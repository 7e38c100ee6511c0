// The data that `scripts/build-web` puts inside the page, compressed and in Base64.

/** @param {string} name */
export async function embedded(name) {
  const text = atob(document.getElementById(`embedded-${name}`)?.textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
