//! Looks for a pattern in all references, and remembers the answers: a picture asks for the same few again and again.

use super::patterns::{BAND_ROWS, Spot};
use super::references::Reference;
use super::tile::Tile;

const SLOT_BITS: u32 = 7;

/// Where a quarter can be copied from.
#[derive(Debug, Clone, Copy)]
pub(super) struct Found {
    pub reference: i8,
    pub spot: Spot,
    /// They may have other greys than were asked for.
    pub cells: Tile,
}

/// It serves one picture.
pub(super) struct FarSearch {
    /// A quarter with its band in the upper half, and the answer.
    answers: Vec<(u64, Option<Found>)>,
}

impl FarSearch {
    /// Most pictures never ask, so this takes no memory yet.
    pub fn new() -> Self {
        Self { answers: Vec::new() }
    }

    /// A place with the colours of `quarter`, within a vector's vertical reach of row `y`.
    pub fn find(&mut self, references: &[&Reference], quarter: Tile, y: i32) -> Option<Found> {
        self.answers.resize(1 << SLOT_BITS, (u64::MAX, None));
        let band = y as usize / BAND_ROWS;
        let question = quarter | (band as u64) << 32;
        let slot = &mut self.answers[(question.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOT_BITS)) as usize];
        if slot.0 != question {
            let found = (0..).zip(references).find_map(|(reference, Reference { picture, patterns })| {
                patterns.find_far(picture, quarter, band).map(|(spot, cells)| Found { reference, spot, cells })
            });
            *slot = (question, found);
        }
        slot.1
    }
}
