//! Chooses the cheapest way to code each tile of a picture, and writes it. Every way gives exactly the same samples.

use super::intra::Surroundings;
use super::patterns::PatternIndex;
use super::picture::CellPicture;
use super::quantiser::Quantiser;
use super::tile::{self, QUARTER, QUARTER_SHIFTS, Tile};
use crate::h264::Place;
use crate::h264::bits::unsigned_length;
use crate::h264::motion::{Motion, MotionField, Neighbours, Vector};
use crate::h264::slice::{Correction, SliceWriter, Vectors};

// Estimates in bits, which only steer the choice.
const CONTINUATION_BITS: u32 = 9;
const INTRA_HEADER_BITS: u32 = 15;
const QUARTERS_HEADER_BITS: u32 = 9;
const RECOLOURED_QUARTER_BITS: u32 = 200;

/// Offsets round the predicted vector that are tried for a coloured tile, cheapest first.
const NUDGES: [(i16, i16); 12] =
    [(-1, 0), (1, 0), (0, -1), (0, 1), (-2, 0), (2, 0), (0, -2), (0, 2), (-1, -1), (1, -1), (-1, 1), (1, 1)];

#[inline]
fn correction_bits(prediction: Tile, target: Tile) -> u32 {
    let changed = tile::differing(prediction, target);
    let swaps = 5 * u32::from(changed != 0) + 4 * tile::quarters(changed) + 3 * tile::count(changed);
    match changed & tile::coloured(prediction | target) {
        0 => swaps,
        recoloured => swaps + RECOLOURED_QUARTER_BITS * tile::quarters(recoloured),
    }
}

/// A whole tile copied from a reference.
#[derive(Debug, Clone, Copy)]
struct Copied {
    bits: u32,
    motion: Motion,
    prediction: Tile,
}

pub(super) struct PictureCoder<'a> {
    pub picture: &'a CellPicture,
    /// In the order of the slice's list. Empty for a key picture.
    pub references: &'a [&'a CellPicture],
    /// Where the whole picture is thought to have come from.
    pub hint: Motion,
    pub quantiser: &'a Quantiser,
    pub field: &'a mut MotionField,
    pub patterns: &'a mut PatternIndex,
    pub slice: &'a mut SliceWriter,
}

impl PictureCoder<'_> {
    pub fn code(&mut self) {
        let grid = self.picture.grid;
        let Some(first) = self.references.first() else {
            return grid.places().for_each(|place| self.write_intra(place));
        };
        self.patterns.forget();
        for y in 0..grid.rows {
            self.field.start_row(y);
            let [targets, before] =
                [self.picture, first].map(|picture| &picture.tiles[y * grid.columns..][..grid.columns]);
            // To the right of a still macroblock, a skip is still too.
            let mut after_still = true;
            for (x, (target, before)) in targets.iter().zip(before).enumerate() {
                if !(after_still && target == before) {
                    after_still = self.code_tile(grid.place(x, y), *target);
                }
            }
        }
    }

    /// Tells whether the tile was coded as still.
    fn code_tile(&mut self, place: Place, target: Tile) -> bool {
        let neighbours = self.field.round_whole(place.x);
        let skip = neighbours.of_skip();
        let skipped = match skip {
            Motion::STILL => Some(self.references[0].tiles[place.index]),
            _ => self.references[0].fetch(place, skip),
        };
        if skipped == Some(target) {
            self.field.set_whole(place.x, skip);
            return skip == Motion::STILL;
        }
        let mut copied = self.best_copy(place, target, neighbours);
        let surroundings = self.surroundings(place);
        let mut intra_bits = u32::MAX;
        if copied.bits > CONTINUATION_BITS {
            intra_bits = if surroundings.continuation(target).is_some() {
                CONTINUATION_BITS
            } else {
                let recoloured = tile::recoloured(surroundings.chroma_prediction(target).1, target);
                INTRA_HEADER_BITS
                    + surroundings.luma_bits(target)
                    + RECOLOURED_QUARTER_BITS * tile::quarters(recoloured)
            };
        }
        if copied.bits.min(intra_bits) > RECOLOURED_QUARTER_BITS {
            if let Some(nudged) = self.nudged_copy(place, target, neighbours.predict(0)) {
                copied = nudged;
            } else if self.write_quarters(place, target, copied.bits.min(intra_bits)) {
                return false;
            }
        }
        let vectors = Vectors::Whole(copied.motion.vector(neighbours));
        if copied.bits <= intra_bits && self.write_predicted(place, vectors, copied.prediction, target) {
            self.field.set_whole(place.x, copied.motion);
            return copied.motion == Motion::STILL;
        }
        self.write_intra(place);
        self.field.set_whole(place.x, Motion::INTRA);
        false
    }

    #[inline]
    fn best_copy(&self, place: Place, target: Tile, neighbours: Neighbours) -> Copied {
        let all_still = neighbours.0.iter().all(|motion| motion.x | motion.y == 0);
        let cost = |motion: Motion, prediction: Tile| {
            let vector_bits = if all_still && motion.x | motion.y == 0 {
                2
            } else {
                motion.bits(neighbours.predict(motion.reference))
            };
            let bits = 2 + unsigned_length(motion.reference as u32) + vector_bits + correction_bits(prediction, target);
            Copied { bits, motion, prediction }
        };
        let first = self.references[0].tiles[place.index];
        let mut best = cost(Motion::STILL, first);
        for (reference, picture) in self.references.iter().enumerate().skip(1) {
            let prediction = picture.tiles[place.index];
            if prediction == target || prediction == 0 && first != 0 {
                let copied = cost(Motion::still(reference as i32), prediction);
                if copied.bits < best.bits {
                    best = copied;
                }
                if prediction == target {
                    break;
                }
            }
        }
        if all_still && self.hint == Motion::STILL {
            return best;
        }
        for motion in [neighbours.predict(0), self.hint].into_iter().filter(|&motion| motion != Motion::STILL) {
            let copied = self.references[0].fetch(place, motion).map(|prediction| cost(motion, prediction));
            best = copied.filter(|copied| copied.bits < best.bits).unwrap_or(best);
        }
        best
    }

    /// Dithered areas and moving shapes often have the whole tile a cell or two away.
    fn nudged_copy(&self, place: Place, target: Tile, predicted: Motion) -> Option<Copied> {
        let mut motions =
            NUDGES.iter().filter_map(|(x, y)| Motion::by((predicted.x + x).into(), (predicted.y + y).into()));
        let motion = motions.find(|&motion| self.references[0].fetch(place, motion) == Some(target))?;
        Some(Copied { bits: 3 + motion.bits(predicted), motion, prediction: target })
    }

    /// Copies each quarter from wherever its pattern is found, if that takes fewer than `budget` bits.
    fn write_quarters(&mut self, place: Place, target: Tile, budget: u32) -> bool {
        self.patterns.prepare(self.references[0]);
        let (mut prediction, mut bits, mut vectors) = (0, QUARTERS_HEADER_BITS, [Vector::default(); 4]);
        for (quarter, shift) in QUARTER_SHIFTS.into_iter().enumerate() {
            let predicted = self.field.round_quarter(place.x, quarter).predict(0);
            let home = ((place.x * 4 + quarter % 2 * 2) as isize, (place.y * 4 + quarter / 2 * 2) as isize);
            let (motion, cells) = self.find_quarter(target >> shift & QUARTER, home, predicted);
            self.field.set_quarter(place.x, quarter, motion);
            vectors[quarter].difference = motion.difference(predicted);
            bits += motion.bits(predicted);
            prediction |= cells << shift;
        }
        bits + correction_bits(prediction, target) < budget
            && self.write_predicted(place, Vectors::Quarters(vectors), prediction, target)
    }

    #[inline]
    fn find_quarter(&mut self, wanted: Tile, home: (isize, isize), predicted: Motion) -> (Motion, Tile) {
        let expected = (home.0 + isize::from(predicted.x), home.1 + isize::from(predicted.y));
        let close_enough = |cells: &Tile| tile::recoloured(*cells, wanted) == 0;
        if let Some(cells) = self.patterns.quarter_at(expected).filter(close_enough) {
            return (predicted, cells);
        }
        let unmoved = self.patterns.quarter_at(home).unwrap_or_default();
        if close_enough(&unmoved) {
            return (Motion::STILL, unmoved);
        }
        let motion_to = |(x, y): (isize, isize)| Motion::by((x - home.0) as i32, (y - home.1) as i32);
        let found = (self.patterns.find_near(wanted, expected).and_then(motion_to))
            .or_else(|| self.patterns.find_far(wanted, home.1 as usize).and_then(motion_to));
        found.map_or((Motion::STILL, unmoved), |motion| (motion, wanted))
    }

    #[inline]
    fn write_predicted(&mut self, place: Place, vectors: Vectors, prediction: Tile, target: Tile) -> bool {
        let luma = self.quantiser.luma_levels(prediction, target, true);
        let qp = self.quantiser.qp_of(&luma);
        if tile::recoloured(prediction, target) == 0 {
            return self.slice.predicted(place, vectors, Correction { qp, luma, chroma: None });
        }
        let chroma = self.quantiser.chroma_levels(prediction, target);
        chroma.is_some() && self.slice.predicted(place, vectors, Correction { qp, luma, chroma: chroma.as_ref() })
    }

    #[inline]
    fn surroundings(&self, place: Place) -> Surroundings {
        Surroundings {
            above: (place.y > 0).then(|| self.picture.tiles[place.index - self.picture.grid.columns]),
            left: (place.x > 0).then(|| self.picture.tiles[place.index - 1]),
        }
    }

    fn write_intra(&mut self, place: Place) {
        let (target, surroundings) = (self.picture.tiles[place.index], self.surroundings(place));
        let written = match surroundings.continuation(target) {
            Some(directions) => self.slice.intra_whole(place, directions, None),
            None => self.write_intra_blocks(place, target, surroundings),
        };
        if !written {
            self.slice.raw(place, self.quantiser.samples(target));
        }
    }

    fn write_intra_blocks(&mut self, place: Place, target: Tile, surroundings: Surroundings) -> bool {
        let (direction, prediction) = surroundings.chroma_prediction(target);
        let chroma_is_right = tile::recoloured(prediction, target) == 0;
        let (modes, luma) =
            surroundings.code_luma(target, self.slice.neighbour_modes(place), chroma_is_right, self.quantiser);
        let qp = self.quantiser.qp_of(&luma);
        if chroma_is_right {
            return self.slice.intra_blocks(place, &modes, direction, Correction { qp, luma, chroma: None });
        }
        let chroma = self.quantiser.chroma_levels(prediction, target);
        chroma.is_some()
            && self.slice.intra_blocks(place, &modes, direction, Correction { qp, luma, chroma: chroma.as_ref() })
    }
}
