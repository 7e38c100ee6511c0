//! The 64x48 picture in the header: 8x8 tiles of 4-bit indices into a fixed palette.

use parapara_core::Picture;

const WIDTH: usize = 64;
const HEIGHT: usize = 48;
pub(super) const SIZE: usize = WIDTH * HEIGHT / 2;

/// An index is a set of colours: 1 black, 2 white, 4 red, 8 blue. Sets that never occur are green.
const PALETTE: [u32; 16] = [
    0xFFFFFF, 0x525252, 0xFFFFFF, 0x9C9C9C, 0xFF4844, 0xC8514F, 0xFFADAC, 0x00FF00, 0x4840FF, 0x514FB8, 0xADABFF,
    0x00FF00, 0xB657B7, 0x00FF00, 0x00FF00, 0x00FF00,
];

/// Which stored nibble holds the pixel at `position` in row order.
fn nibble_of(position: usize) -> usize {
    let (x, y) = (position % WIDTH, position / WIDTH);
    (y / 8 * (WIDTH / 8) + x / 8) * 64 + y % 8 * 8 + x % 8
}

pub(super) fn decode(stored: &[u8; SIZE]) -> Picture {
    Picture {
        width: WIDTH,
        height: HEIGHT,
        pixels: (0..WIDTH * HEIGHT).map(nibble_of).map(|nibble| stored[nibble / 2] >> (nibble % 2 * 4) & 15).collect(),
        palette: PALETTE.map(|rgb| (rgb << 8 | 0xFF).to_be_bytes()).to_vec(),
    }
}
