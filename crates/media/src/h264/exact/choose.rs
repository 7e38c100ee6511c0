//! Chooses the cheapest way to code each tile of a picture, and writes it. Every way gives exactly the same samples.

use std::ops::Range;

use super::cost;
use super::far::{FarSearch, Found};
use super::intra::Surroundings;
use super::patterns::Spot;
use super::picture::CellPicture;
use super::qp::FINE_QP;
use super::quantiser::{self, Quantiser};
use super::references::Reference;
use super::tile::{self, Tile};
use crate::h264::Place;
use crate::h264::macroblock::{Correction, Vectors};
use crate::h264::motion::{Motion, MotionField, Neighbours, Vector};
use crate::h264::neighbour::{QUARTER, QUARTER_SHIFTS};
use crate::h264::residual::Luma;
use crate::h264::slice::SliceWriter;

/// A tile that would cost more bits than this is looked for nearby. A lower bound saves few bytes for its time.
const SEARCH_THRESHOLD_BITS: u32 = 44;

/// A whole tile that is copied from a reference, and what that and its correction cost.
#[derive(Debug, Clone, Copy)]
struct Copied {
    bits: u32,
    motion: Motion,
    prediction: Tile,
}

impl Copied {
    /// Takes a motion into the first reference, which gives `prediction`, if it is cheaper.
    #[inline(always)]
    fn try_motion(&mut self, target: Tile, motion: Motion, prediction: Option<Tile>, predicted: Motion) {
        if let Some(prediction) = prediction {
            let bits = cost::vector(motion.against(predicted)) + cost::correction(prediction, target);
            self.take_if_cheaper(Self { bits, motion, prediction });
        }
    }

    #[inline(always)]
    fn take_if_cheaper(&mut self, other: Self) {
        *self = std::hint::select_unpredictable(other.bits < self.bits, other, *self);
    }
}

pub(super) struct PictureCoder<'a> {
    pub picture: &'a CellPicture,
    /// In the order of the slice's list. Empty for a key picture.
    pub references: &'a [&'a Reference],
    /// The rows of tiles outside these are the same in all pictures.
    pub changing_rows: Range<usize>,
    /// Where the whole picture is thought to have come from.
    pub hint: Motion,
    pub quantiser: &'a Quantiser,
    pub far: FarSearch,
    pub field: &'a mut MotionField,
    pub slice: &'a mut SliceWriter,
}

impl PictureCoder<'_> {
    pub fn code(&mut self) {
        let grid = self.picture.grid;
        let Some(first) = self.references.first() else {
            for place in grid.places() {
                self.surroundings(place).write(place, self.picture.tiles[place.index], self.quantiser, self.slice);
            }
            return;
        };
        self.field.start_picture(self.changing_rows.start);
        for y in self.changing_rows.clone() {
            self.field.start_row();
            let [targets, before] =
                [self.picture, &first.picture].map(|picture| &picture.tiles[y * grid.columns..][..grid.columns]);
            // To the right of a still macroblock, a skip is still too.
            let mut after_still = true;
            for (x, (&target, &before)) in targets.iter().zip(before).enumerate() {
                if !(after_still && target == before) {
                    after_still = self.code_tile(grid.place(x, y), target, before);
                }
            }
        }
    }

    /// Tells whether the tile was coded as still. `before` is what the first reference has in its place.
    #[inline]
    fn code_tile(&mut self, place: Place, target: Tile, before: Tile) -> bool {
        let neighbours = self.field.round_whole(place.x);
        let mut copied =
            Copied { bits: 1 + cost::correction(before, target), motion: Motion::STILL, prediction: before };
        let mut predicted = Motion::STILL;
        if !neighbours.are_still() || self.hint != Motion::STILL {
            predicted = neighbours.predict(0);
            let moved = self.references[0].picture.fetch(place, predicted);
            let skip = if neighbours.keep_skip_still() { (Motion::STILL, Some(before)) } else { (predicted, moved) };
            if skip.1 == Some(target) {
                self.field.set_whole(place.x, skip.0);
                return skip.0 == Motion::STILL;
            }
            copied.bits += cost::difference(Motion::STILL.against(predicted).difference);
            copied.try_motion(target, predicted, moved, predicted);
            if self.hint != Motion::STILL && self.hint != predicted {
                copied.try_motion(target, self.hint, self.references[0].picture.fetch(place, self.hint), predicted);
            }
        } else if before == target {
            return true;
        }
        let surroundings = self.surroundings(place);
        if copied.bits > cost::CONTINUATION {
            if let Some(directions) = surroundings.continuation(target) {
                self.slice.write(place, |writer| writer.intra_whole(directions, None));
                self.field.set_whole(place.x, Motion::INTRA);
                return false;
            }
            self.try_other_references(&mut copied, place, target, neighbours);
            let intra_bits = cost::intra(surroundings, target).unwrap_or(u32::MAX);
            if copied.bits.min(intra_bits) > SEARCH_THRESHOLD_BITS
                && let Some(motion) = self.find_whole(place, target, predicted)
            {
                copied.try_motion(target, motion, Some(target), predicted);
            }
            if copied.bits.min(intra_bits) > cost::RECOLOURED_QUARTER {
                return self.code_coloured_tile(place, target, copied, neighbours);
            }
            if intra_bits < copied.bits {
                self.write_intra(place, target);
                return false;
            }
        }
        let vector = vector_of(copied.motion, predicted, neighbours);
        let correction = self.quantiser.swaps(copied.prediction, target);
        self.slice.write(place, |writer| writer.predicted(&Vectors::Whole(vector), &correction));
        self.field.set_whole(place.x, copied.motion);
        copied.motion == Motion::STILL
    }

    /// Takes the same place in a later reference, if that has the very tile and is better than `best`.
    #[inline(always)]
    fn try_other_references(&self, best: &mut Copied, place: Place, target: Tile, neighbours: Neighbours) {
        let has_tile = self.references.iter().rev().map(|reference| reference.picture.tiles[place.index] == target);
        let later = has_tile.fold(0_u32, |mask, has| mask << 1 | u32::from(has)) & !1;
        if later != 0 {
            let motion = Motion::still(later.trailing_zeros() as i8);
            let bits = cost::vector(motion.vector(neighbours));
            best.take_if_cheaper(Copied { bits, motion, prediction: target });
        }
    }

    /// A motion near `predicted` that copies all of `target`.
    #[inline(always)]
    fn find_whole(&self, place: Place, target: Tile, predicted: Motion) -> Option<Motion> {
        let (Reference { picture, patterns }, home) = (self.references[0], spot_of(place, 0));
        let (x, y) =
            patterns.find_near(picture, QUARTER_SHIFTS.map(|shift| target >> shift), moved(home, predicted))?;
        Motion::by(x - home.0, y - home.1).filter(|&motion| picture.fetch(place, motion) == Some(target))
    }

    /// Codes a tile whose best `whole` copy needs chroma levels. Tells whether it was coded as still.
    #[inline(never)]
    fn code_coloured_tile(&mut self, place: Place, target: Tile, whole: Copied, neighbours: Neighbours) -> bool {
        let (mut prediction, mut vectors) = (0, [Vector::default(); 4]);
        for (quarter, shift) in QUARTER_SHIFTS.into_iter().enumerate() {
            let neighbours = self.field.round_quarter(place.x, quarter);
            let predicted = neighbours.predict(0);
            let (motion, cells) = self.find_quarter(place, target, quarter, predicted);
            self.field.set_quarter(place.x, quarter, motion);
            vectors[quarter] = vector_of(motion, predicted, neighbours);
            prediction |= cells << shift;
        }
        if tile::recoloured(prediction, target) == 0 {
            let correction = self.quantiser.swaps(prediction, target);
            self.slice.write(place, |writer| writer.predicted(&Vectors::Quarters(vectors), &correction));
            return self.field.is_still(place.x);
        }
        let vector_bits = cost::QUARTERS + vectors.into_iter().map(cost::vector).sum::<u32>();
        if vector_bits + cost::correction(prediction, target) < whole.bits {
            self.write_with_chroma(place, target, Vectors::Quarters(vectors), vector_bits, prediction);
        } else {
            let vector = whole.motion.vector(neighbours);
            self.field.set_whole(place.x, whole.motion);
            self.write_with_chroma(place, target, Vectors::Whole(vector), cost::vector(vector), whole.prediction);
        }
        self.field.is_still(place.x)
    }

    /// Where a quarter is best copied from, and the cells that that gives.
    #[inline(always)]
    fn find_quarter(&mut self, place: Place, target: Tile, quarter: usize, predicted: Motion) -> (Motion, Tile) {
        let (wanted, home) = (target >> QUARTER_SHIFTS[quarter] & QUARTER, spot_of(place, quarter));
        let (Reference { picture, patterns }, expected) = (self.references[0], moved(home, predicted));
        let has_it = |spot: &Spot| picture.quarter_at(*spot) == Some(wanted);
        if has_it(&expected) {
            return (predicted, wanted);
        }
        let near = patterns.find_near(picture, [wanted], expected).filter(has_it);
        if let Some(motion) = near.and_then(|(x, y)| Motion::by(x - home.0, y - home.1)) {
            return (motion, wanted);
        }
        let unmoved = picture.tiles[place.index] >> QUARTER_SHIFTS[quarter] & QUARTER;
        let far =
            (tile::recoloured(unmoved, wanted) != 0).then(|| self.far.find(self.references, wanted, home.1)).flatten();
        let reach = |Found { reference, spot, cells }| {
            Some((Motion { reference, ..Motion::by(spot.0 - home.0, spot.1 - home.1)? }, cells))
        };
        far.and_then(reach).unwrap_or((Motion::STILL, unmoved))
    }

    /// Writes a copy that needs chroma levels, or else an intra macroblock if that is cheaper.
    fn write_with_chroma(&mut self, place: Place, target: Tile, vectors: Vectors, vector_bits: u32, prediction: Tile) {
        let (quantiser, surroundings) = (self.quantiser, self.surroundings(place));
        let change = quantiser.chroma.shapes(target).minus(&quantiser.chroma.shapes(prediction));
        let intra_bits =
            cost::coloured_intra_luma(surroundings, target) + surroundings.chroma_change(target, quantiser).1.bits();
        if intra_bits < vector_bits + cost::coloured_copy_luma(prediction, target) + change.bits() {
            return self.write_intra(place, target);
        }
        let (levels, chroma) = (quantiser.luma_levels(prediction, target), quantiser.chroma.levels(&change));
        let luma = Luma::Flat { changed: quantiser::cells_with(&levels), levels: &levels };
        let correction = Correction { qp: FINE_QP, luma, chroma: Some(&chroma) };
        self.slice.write(place, |writer| writer.predicted(&vectors, &correction));
    }

    #[inline]
    fn surroundings(&self, place: Place) -> Surroundings {
        Surroundings {
            above: (place.y > 0).then(|| self.picture.tiles[place.index - self.picture.grid.columns]),
            left: (place.x > 0).then(|| self.picture.tiles[place.index - 1]),
        }
    }

    #[inline]
    fn write_intra(&mut self, place: Place, target: Tile) {
        self.surroundings(place).write_with_levels(place, target, self.quantiser, self.slice);
        self.field.set_whole(place.x, Motion::INTRA);
    }
}

/// As [`Motion::vector`], but reuses `predicted`, the prediction for the first reference.
#[inline(always)]
fn vector_of(motion: Motion, predicted: Motion, neighbours: Neighbours) -> Vector {
    if motion.reference == 0 { motion.against(predicted) } else { motion.vector(neighbours) }
}

#[inline]
fn spot_of(place: Place, quarter: usize) -> Spot {
    ((place.x * 4 + quarter % 2 * 2) as i32, (place.y * 4 + quarter / 2 * 2) as i32)
}

#[inline]
fn moved((x, y): Spot, motion: Motion) -> Spot {
    (x + i32::from(motion.x), y + i32::from(motion.y))
}
