//! Codes a tile from the cells above it and to its left.

use super::chroma::Shapes;
use super::qp::FINE_QP;
use super::quantiser::{self, Quantiser};
use super::tile::{self, Cells, Tile};
use crate::h264::Place;
use crate::h264::macroblock::Correction;
use crate::h264::neighbour::{ALL, Direction, FIRST_COLUMN, FIRST_ROW, Nibbles, each_above, each_left};
use crate::h264::residual::{Chroma, Luma};
use crate::h264::slice::SliceWriter;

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
        tile::coloured(self.above.unwrap_or(0) >> 48 | self.left.unwrap_or(0) & FIRST_COLUMN << 12) == 0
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

    /// The cells that differ from the one to their left, and those that differ from the one above.
    #[inline]
    pub fn edges(self, target: Tile) -> [Cells; 2] {
        [each_left(target, self.left.unwrap_or(0)), each_above(target, self.above.unwrap_or(0))]
            .map(|beside| tile::differing(target, beside))
    }

    /// The direction that predicts the chroma of `target` with no levels, if any does.
    #[inline]
    pub fn chroma_direction(self, target: Tile) -> Option<Direction> {
        if self.is_grey() {
            return (tile::coloured(target) == 0).then_some(Direction::Mean);
        }
        let is_right = |tile: Option<Tile>| tile.is_some_and(|tile| tile::recoloured(tile, target) == 0);
        self.continuations().into_iter().find(|(_, tile)| is_right(*tile)).map(|(direction, _)| direction)
    }

    /// The chroma direction that leaves the least to correct, and what it leaves.
    pub fn chroma_change(self, target: Tile, quantiser: &Quantiser) -> (Direction, Shapes) {
        let wanted = quantiser.chroma.shapes(target);
        if self.is_grey() {
            return (Direction::Mean, wanted);
        }
        let mut best = (Direction::Mean, wanted.minus(&self.mean_chroma(quantiser)));
        for (direction, tile) in self.continuations() {
            let change = tile.map(|tile| wanted.minus(&quantiser.chroma.shapes(tile)));
            best = change.filter(|change| change.bits() < best.1.bits()).map_or(best, |change| (direction, change));
        }
        best
    }

    /// What [`Direction::Mean`] predicts for chroma (H.264 section 8.3.4).
    fn mean_chroma(self, quantiser: &Quantiser) -> Shapes {
        Shapes::flat([0, 1, 2, 3].map(|block| {
            [0, 1].map(|plane| {
                let sum = |tile: Tile, cells: [usize; 2]| {
                    cells.iter().map(|&at| quantiser.chroma.values[tile::cell(tile, at)][plane]).sum::<i16>()
                };
                let above = self.above.map(|tile| sum(tile, [12, 13].map(|at| at + block % 2 * 2)));
                let left = self.left.map(|tile| sum(tile, [3, 7].map(|at| at + block / 2 * 8)));
                // The two blocks off the diagonal use only the side that they touch, if it is there.
                match (block, above, left) {
                    (0 | 3, Some(above), Some(left)) => (above + left + 2) >> 2,
                    (2, ..) => (left.or(above).unwrap_or(0) + 1) >> 1,
                    _ => (above.or(left).unwrap_or(0) + 1) >> 1,
                }
            })
        }))
    }

    /// What [`Direction::Mean`] predicts for the luma of a whole macroblock.
    fn mean_luma(self, quantiser: &Quantiser) -> i32 {
        let sum = |tile: Tile, cells: [usize; 4]| cells.iter().map(|&at| quantiser.luma[tile::cell(tile, at)]).sum();
        let above: Option<i32> = self.above.map(|tile| sum(tile, [12, 13, 14, 15]));
        match (above, self.left.map(|tile| sum(tile, [3, 7, 11, 15]))) {
            (Some(above), Some(left)) => (above + left + 4) >> 3,
            (Some(side), None) | (None, Some(side)) => (side + 2) >> 2,
            (None, None) => 128,
        }
    }

    /// Chooses each cell's Intra 4x4 mode, and gives the modes and what they predict. A cell keeps the mode that a
    /// decoder expects, which costs the least, unless only the other side has its colour.
    fn predict_cells(self, target: Tile, [left_modes, above_modes]: [Nibbles; 2]) -> (Nibbles, Tile) {
        let left = each_left(target, self.left.unwrap_or(0));
        let above = each_above(target, self.above.unwrap_or(0));
        // With a side missing, the mean is the other side's value.
        let no_left = if self.left.is_none() { FIRST_COLUMN & ALL } else { 0 };
        let no_above = if self.above.is_none() { FIRST_ROW & ALL } else { 0 };
        let inside = ALL ^ (no_left | no_above);
        let [unlike_left, unlike_above] = self.edges(target);
        let (sides_differ, needs_left) = (tile::differing(left, above) & inside, unlike_above & !unlike_left & inside);
        let needs_above = unlike_left & !unlike_above & inside;
        // A decoder expects the lower of the modes on both sides. So `Above` spreads right and down until a cell needs
        // `Left`, and `Mean` lasts only where both sides have it and are alike.
        let mean_round = [left_modes, above_modes].map(|modes| modes >> 1 & ALL);
        let above_round = [left_modes, above_modes].map(|modes| !(modes | modes >> 1) & ALL);
        let (mut is_above, mut is_mean) = (needs_above, ALL ^ sides_differ);
        // No cell is more than six steps from the first.
        for _ in 0..7 {
            is_above |=
                (each_left(is_above, above_round[0]) | each_above(is_above, above_round[1])) & inside & !needs_left;
            is_mean &= each_left(is_mean, mean_round[0]) & each_above(is_mean, mean_round[1]) | !inside;
        }
        let is_left = ALL ^ (is_above | is_mean);
        let from_left = (is_left | no_above) * 15;
        (is_left | is_mean << 1, left & from_left | above & !from_left)
    }

    /// Writes `target` as an intra macroblock.
    #[inline]
    pub fn write(self, place: Place, target: Tile, quantiser: &Quantiser, slice: &mut SliceWriter) {
        match self.continuation(target) {
            Some(directions) => slice.write(place, |writer| writer.intra_whole(directions, None)),
            None => self.write_with_levels(place, target, quantiser, slice),
        }
    }

    /// The same for a tile that is no continuation.
    pub fn write_with_levels(self, place: Place, target: Tile, quantiser: &Quantiser, slice: &mut SliceWriter) {
        let (modes, prediction) = self.predict_cells(target, slice.neighbour_modes(place));
        let right_chroma = self.chroma_direction(target);
        if let Some(direction) = right_chroma.filter(|_| tile::recoloured(prediction, target) == 0 && place.index > 0) {
            let correction = quantiser.swaps(prediction, target);
            return slice.write(place, |writer| writer.intra_blocks(modes, direction, &correction));
        }
        let (direction, chroma): (_, Option<Chroma>) = match right_chroma {
            Some(direction) => (direction, None),
            None => {
                let (direction, change) = self.chroma_change(target, quantiser);
                (direction, Some(quantiser.chroma.levels(&change)))
            }
        };
        let mut levels = quantiser.luma_levels(prediction, target);
        if place.index == 0 {
            levels[0] = quantiser.luma_level(quantiser.luma[tile::cell(target, 0)] - self.mean_luma(quantiser));
        }
        let changed = quantiser::cells_with(&levels);
        // A level of the whole costs about a third more than one of a cell.
        let most = tile::count(changed) as usize * 3 / 4;
        let whole = (most > 1).then(|| quantiser.whole_luma_levels(self.mean_luma(quantiser), target, most)).flatten();
        let (luma, chroma) = (Luma::Flat { changed, levels: &levels }, chroma.as_ref());
        slice.write(place, |writer| match &whole {
            Some(whole) => writer.intra_whole([Direction::Mean, direction], Some((FINE_QP, whole, chroma))),
            None => writer.intra_blocks(modes, direction, &Correction { qp: FINE_QP, luma, chroma }),
        });
    }
}
