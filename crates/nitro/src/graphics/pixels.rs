//! Pixels as the console stores them: two to a byte at 4 bits, and in tiles of 8x8.

/// One index for each pixel. The low nibble is the left one.
pub(crate) fn from_nibbles(stored: &[u8]) -> Vec<u8> {
    stored.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect()
}

pub(crate) fn to_nibbles(pixels: &[u8]) -> Vec<u8> {
    pixels.as_chunks().0.iter().map(|[left, right]| left & 15 | right << 4).collect()
}

/// Where in tile order the pixel at `position` in row order lies, in a picture `width` pixels wide.
pub(crate) fn tiled_position(position: usize, width: usize) -> usize {
    let (x, y) = (position % width, position / width);
    (y / 8 * (width / 8) + x / 8) * 64 + y % 8 * 8 + x % 8
}
