//! Codes a tile from the cells above it and to its left.

use super::quantiser::Quantiser;
use super::tile::{self, ALL, Tile};
use crate::h264::residual::{BLOCK_ORDER, FlatLuma};
use crate::h264::slice::{BlockModes, Direction};

/// The tiles that are already coded round one, where the picture has them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surroundings {
    pub above: Option<Tile>,
    pub left: Option<Tile>,
}

impl Surroundings {
    /// Whether all the cells that touch the tile are grey.
    #[inline]
    fn is_grey(self) -> bool {
        tile::coloured(self.above.unwrap_or(0) >> 48 | self.left.unwrap_or(0) & 0xF000_F000_F000_F000) == 0
    }

    #[inline]
    fn continuations(self) -> [(Direction, Option<Tile>); 2] {
        [
            (Direction::Above, self.above.map(tile::continued_down)),
            (Direction::Left, self.left.map(tile::continued_right)),
        ]
    }

    /// The luma and chroma directions that give `target` with no levels at all.
    #[inline]
    pub fn continuation(self, target: Tile) -> Option<[Direction; 2]> {
        let (direction, _) = self.continuations().into_iter().find(|(_, tile)| *tile == Some(target))?;
        Some([direction, if self.is_grey() { Direction::Mean } else { direction }])
    }

    /// The best direction for chroma, and a tile with the chroma that it predicts.
    #[inline]
    pub fn chroma_prediction(self, target: Tile) -> (Direction, Tile) {
        if self.is_grey() {
            return (Direction::Mean, 0);
        }
        let choices = self.continuations().into_iter().filter_map(|(direction, tile)| Some((direction, tile?)));
        choices.min_by_key(|&(_, tile)| tile::quarters(tile::recoloured(tile, target))).unwrap_or((Direction::Mean, 0))
    }

    /// Roughly the bits of [`Self::code_luma`]'s modes and levels, if all cells are grey.
    #[inline]
    pub fn luma_bits(self, target: Tile) -> u32 {
        let unlike_above = tile::differing(target, tile::cells_above(target, self.above.unwrap_or(0)));
        let unlike_left = tile::differing(target, tile::cells_left(target, self.left.unwrap_or(0)));
        let new = unlike_above & unlike_left;
        16 + tile::count(unlike_above ^ unlike_left) * 3 / 2 + 3 * tile::count(new) + 4 * tile::quarters(new)
    }

    /// Chooses each cell's Intra 4x4 mode. The levels are units only if `may_swap` and no other change is needed.
    pub fn code_luma(
        self,
        target: Tile,
        neighbours: [Option<[Direction; 4]>; 2],
        may_swap: bool,
        quantiser: &Quantiser,
    ) -> (BlockModes, FlatLuma) {
        let (above, left) =
            (tile::cells_above(target, self.above.unwrap_or(0)), tile::cells_left(target, self.left.unwrap_or(0)));
        let (unlike_above, unlike_left) = (tile::differing(target, above), tile::differing(target, left));
        let sides_differ = tile::differing(above, left);
        let [mut bottom, mut right] = neighbours.map(|side| side.map_or([None; 4], |modes| modes.map(Some)));
        let (mut codes, mut from_left) = ([(0, 0); 2], 0);
        for (number, cell) in BLOCK_ORDER.into_iter().enumerate() {
            let has = |cells: u64| cells >> (4 * cell) & 1 == 1;
            let sides = (bottom[cell % 4], right[cell / 4]);
            let expected = sides.0.zip(sides.1).map_or(Direction::Mean, |(above, left)| above.min(left));
            // With one side missing, or both alike, the mean is that side's value.
            let (mode, uses_left) = match sides {
                (None, _) | (_, None) => (Direction::Mean, sides.0.is_none()),
                _ if !has(sides_differ) => (expected, false),
                _ if !has(unlike_left) || has(unlike_above) && expected == Direction::Left => (Direction::Left, true),
                _ => (Direction::Above, false),
            };
            from_left |= u64::from(uses_left) << (4 * cell);
            let (bits, length) = codes[number / 8];
            let other = mode as u32 - u32::from(mode > expected);
            codes[number / 8] =
                if mode == expected { (bits << 1 | 1, length + 1) } else { (bits << 4 | other, length + 4) };
            (bottom[cell % 4], right[cell / 4]) = (Some(mode), Some(mode));
        }
        let [bottom, right] = [bottom, right].map(|side| side.map(|mode| mode.unwrap_or(Direction::Mean)));
        let prediction = left & (from_left * 15) | above & ((from_left ^ ALL) * 15);
        let first = self.above.is_none() && self.left.is_none();
        let mut luma = quantiser.luma_levels(prediction, target, may_swap && !first);
        if let (true, FlatLuma::Levels(levels)) = (first, &mut luma) {
            levels[0] = quantiser.luma_level(quantiser.luma[tile::cell(target, 0)] - 128);
        }
        (BlockModes { codes, bottom, right }, luma)
    }
}
