//! The 64x48 picture in the header: 8x8 tiles of 4-bit indices into a fixed palette.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::LazyLock;

use parapara_core::Picture;

use super::Frame;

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

pub(crate) fn decode(stored: &[u8; SIZE]) -> Picture {
    Picture {
        width: WIDTH,
        height: HEIGHT,
        pixels: (0..WIDTH * HEIGHT).map(nibble_of).map(|nibble| stored[nibble / 2] >> (nibble % 2 * 4) & 15).collect(),
        palette: PALETTE.map(|rgb| (rgb << 8 | 0xFF).to_be_bytes()).to_vec(),
    }
}

/// The bit of each entry of the frames' palette.
const COLOUR_BITS: [u8; 4] = [2, 1, 4, 8];

/// What blocks of three colours become on white and on black paper, fitted to real notes. The first four digits count
/// black, white, red and blue; the last is the result.
const THREE_COLOURS: [&[u32]; 2] = [
    &[
        0x01126, 0x01136, 0x01146, 0x01214, 0x01224, 0x01234, 0x01244, 0x01314, 0x01324, 0x01334, 0x01344, 0x01414,
        0x01424, 0x01434, 0x02116, 0x02122, 0x02132, 0x02142, 0x02216, 0x02226, 0x02236, 0x02246, 0x02314, 0x02324,
        0x02334, 0x02414, 0x02424, 0x03116, 0x03122, 0x03132, 0x03142, 0x03216, 0x03226, 0x03232, 0x03316, 0x03326,
        0x03414, 0x04116, 0x04122, 0x04132, 0x04216, 0x04226, 0x04316, 0x11028, 0x11038, 0x11048, 0x11204, 0x11304,
        0x11404, 0x1201A, 0x1202A, 0x12038, 0x12048, 0x12102, 0x12206, 0x12304, 0x12404, 0x1301A, 0x1302A, 0x1303A,
        0x13048, 0x13102, 0x13206, 0x13306, 0x13404, 0x1401A, 0x1402A, 0x1403A, 0x14102, 0x14206, 0x14306, 0x21019,
        0x21028, 0x21038, 0x21048, 0x21105, 0x21204, 0x21304, 0x21404, 0x22013, 0x22023, 0x22033, 0x22043, 0x22103,
        0x22203, 0x22303, 0x22403, 0x23013, 0x23023, 0x23032, 0x23103, 0x23202, 0x23302, 0x24013, 0x24023, 0x24103,
        0x24202, 0x31011, 0x31029, 0x31038, 0x31048, 0x31101, 0x31205, 0x31304, 0x31404, 0x32011, 0x32021, 0x32031,
        0x32101, 0x32201, 0x32301, 0x33013, 0x33023, 0x33103, 0x33203, 0x34013, 0x34103, 0x41011, 0x41021, 0x41039,
        0x41101, 0x41201, 0x41305, 0x42011, 0x42021, 0x42101, 0x42201, 0x43011, 0x43101,
    ],
    &[
        0x10138, 0x10148, 0x10214, 0x1022C, 0x10248, 0x10314, 0x10324, 0x10414, 0x10424, 0x11028, 0x11038, 0x11048,
        0x11204, 0x11304, 0x11404, 0x12012, 0x1202A, 0x12038, 0x12102, 0x12206, 0x12304, 0x12404, 0x13012, 0x13102,
        0x13202, 0x13306, 0x14012, 0x14022, 0x14102, 0x14202, 0x14302, 0x20128, 0x20135, 0x20145, 0x20214, 0x20224,
        0x20244, 0x20314, 0x20324, 0x20414, 0x20424, 0x2101A, 0x21028, 0x21038, 0x21048, 0x21105, 0x21204, 0x21304,
        0x21404, 0x22013, 0x22023, 0x22033, 0x22043, 0x22103, 0x22203, 0x22303, 0x22403, 0x23012, 0x23022, 0x23032,
        0x23102, 0x23202, 0x23302, 0x24102, 0x24202, 0x3011C, 0x30125, 0x30131, 0x30224, 0x30314, 0x3101A, 0x31028,
        0x31038, 0x31048, 0x31101, 0x31204, 0x31304, 0x31404, 0x32013, 0x32023, 0x32031, 0x32103, 0x32201, 0x32301,
        0x33013, 0x33023, 0x33103, 0x33203, 0x34012, 0x34102, 0x40214, 0x40224, 0x40314, 0x4101A, 0x41028, 0x41038,
        0x41101, 0x41204, 0x41304, 0x42013, 0x42023, 0x42103, 0x42201, 0x43013, 0x43103,
    ],
];

static FITTED: LazyLock<[HashMap<u32, u8>; 2]> =
    LazyLock::new(|| THREE_COLOURS.map(|list| list.iter().map(|entry| (entry >> 4, *entry as u8 & 15)).collect()));

/// Makes the thumbnail as a console does, by halving the frame twice.
pub(super) fn encode(frame: &Frame, layers_visible: [bool; 2]) -> [u8; SIZE] {
    let paper = usize::from(frame.colours()[0]);
    let full: Vec<u8> = frame.compose(layers_visible).iter().map(|&index| COLOUR_BITS[usize::from(index)]).collect();
    let mut stored = [0; SIZE];
    for (position, set) in halve(&halve(&full, 4 * WIDTH, paper), 2 * WIDTH, paper).into_iter().enumerate() {
        let nibble = nibble_of(position);
        stored[nibble / 2] |= set << (nibble % 2 * 4);
    }
    stored
}

fn halve(sets: &[u8], width: usize, paper: usize) -> Vec<u8> {
    let corners = sets.chunks(2 * width).flat_map(|rows| (0..width).step_by(2).map(move |x| &rows[x..]));
    corners.map(|from| blend([from[0], from[1], from[width], from[width + 1]], paper)).collect()
}

fn blend(block: [u8; 4], paper: usize) -> u8 {
    if block[0].is_power_of_two() && block == [block[0]; 4] {
        return block[0];
    }
    let mut counts = [1, 2, 4, 8].map(|bit| (block.iter().filter(|&&set| set & bit != 0).count() as u32, bit));
    if let Some(&fitted) = FITTED[paper].get(&counts.iter().fold(0, |digits, (count, _)| digits << 4 | count)) {
        return fitted;
    }
    counts.sort_by_key(|&(count, _)| Reverse(count));
    let [(most, leader), (next, second), ..] = counts;
    if next > 0 && (most == next || leader == COLOUR_BITS[paper]) { leader | second } else { leader }
}
