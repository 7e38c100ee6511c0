//! An 8x8 quarter of a macroblock, which is the unit that the general coder copies.

use std::{array::from_fn, rc::Rc};

use parapara_core::Rgba;

use crate::h264::{colour::to_ycbcr, transform::nearest};

/// The palette indices of four 4x4 blocks. Blocks and their pixels are row by row.
pub(super) type Pattern = [[u8; 16]; 4];

/// Four luma blocks, then one block of each chroma plane.
pub(super) type Samples = [[u8; 16]; 6];

#[derive(Debug)]
pub(super) struct Patch {
    pub pattern: Pattern,
    /// What a decoder holds for it.
    pub decoded: Samples,
    /// It is of one colour, which its neighbours' levels have put slightly off. Copies would show as stains.
    pub stained: bool,
}

impl Patch {
    /// Compares words, which is quicker than the library call that `==` makes.
    #[inline]
    pub fn shows(&self, pattern: &Pattern) -> bool {
        self.pattern
            .iter()
            .zip(pattern)
            .all(|(ours, theirs)| u128::from_ne_bytes(*ours) == u128::from_ne_bytes(*theirs))
    }
}

/// The four patches of each macroblock. Copies share their patch.
pub(super) type Picture = Vec<[Rc<Patch>; 4]>;

/// The block and the place in it of a patch's pixel.
fn locate(x: usize, y: usize) -> (usize, usize) {
    (y / 4 * 2 + x / 4, y % 4 * 4 + x % 4)
}

/// One sample of a macroblock. Planes 1 and 2 are chroma, which is half as wide and high.
pub(super) fn sample_at(quarters: [&Samples; 4], plane: usize, x: usize, y: usize) -> u8 {
    let (quarter, (block, at)) = match plane {
        0 => (y / 8 * 2 + x / 8, locate(x % 8, y % 8)),
        _ => (locate(x, y).0, (3 + plane, locate(x, y).1)),
    };
    quarters[quarter][block][at]
}

/// The sample values of each palette index.
pub(super) struct Colours([[u8; 3]; 256]);

impl Colours {
    pub fn new(palette: &[Rgba]) -> Self {
        Self(from_fn(|index| {
            let [luma, blue, red] = to_ycbcr(palette.get(index).copied().unwrap_or_default()).map(nearest);
            [luma, blue + 128, red + 128].map(|value| value as u8)
        }))
    }

    pub fn samples(&self, pattern: &Pattern) -> Samples {
        let value = |index: u8, plane: usize| self.0[usize::from(index)][plane];
        if *pattern == [[pattern[0][0]; 16]; 4] {
            return [0, 0, 0, 0, 1, 2].map(|plane| [value(pattern[0][0], plane); 16]);
        }
        let chroma = |plane: usize| {
            from_fn(|at| {
                let (block, corner) = locate(at % 4 * 2, at / 4 * 2);
                let four = [0, 1, 4, 5].map(|offset| u16::from(value(pattern[block][corner + offset], plane)));
                ((four.iter().sum::<u16>() + 2) / 4) as u8
            })
        };
        let [a, b, c, d] = pattern.map(|block| block.map(|index| value(index, 0)));
        [a, b, c, d, chroma(1), chroma(2)]
    }
}
