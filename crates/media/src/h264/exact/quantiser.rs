//! Scaling matrices fitted to a palette, so that small levels turn any cell into any other exactly.

use std::array::from_fn;

use parapara_core::Rgba;

use super::tile::{self, Tile};
use crate::h264::cavlc::LARGEST_LEVEL;
use crate::h264::colour::to_ycbcr;
use crate::h264::headers::Quantisation;
use crate::h264::residual::{Chroma, FlatLuma, PlaneLevels};
use crate::h264::transform::{self, Scaling, ZIGZAG, nearest};

/// The quantiser of a macroblock that does more than swap the two greys.
const FINE_QP: u8 = 0;
/// With a larger luma weight, [`FINE_QP`] would step over some values.
const LARGEST_LUMA_WEIGHT: u8 = 100;
/// How far a colour's chroma may be moved to put it on a lattice: at most 5 of 255 in one RGB channel.
const CHROMA_TOLERANCE: f32 = 2.5;

/// The coefficients, by position, of a step between a block's halves or quarters, and the Hadamard sum that each follows.
const STEP_COEFFICIENTS: [(usize, usize, f32); 8] = [
    (1, 1, 19.2),
    (3, 1, -6.4),
    (4, 2, 19.2),
    (12, 2, -6.4),
    (5, 3, 23.04),
    (7, 3, -7.68),
    (13, 3, -7.68),
    (15, 3, 2.56),
];

#[derive(Debug)]
struct ChromaPlane {
    /// Each colour's value, less 128.
    values: [i32; 8],
    qp: u8,
    weights: [u8; 16],
    scaling: Scaling,
}

impl ChromaPlane {
    fn new(ideal: [f32; 8]) -> Self {
        let snap = |value: f32, unit: i32| nearest(value / unit as f32) * unit;
        let fits =
            |unit: &i32| ideal.iter().all(|&value| (snap(value, *unit) as f32 - value).abs() <= CHROMA_TOLERANCE);
        // Above 33 a weight would overflow, and below 16 the weights are too coarse to be exact.
        let unit = (16..=33).rev().find(fits);
        let qp = if unit.is_some() { 10 } else { 4 };
        let unweighted = Scaling::new(qp, &[1; 16]);
        let mut weights = [16; 16];
        weights[0] = nearest(unit.unwrap_or(1) as f32 * 8.0 / unweighted.step(0)) as u8;
        for (position, _, size) in STEP_COEFFICIENTS {
            // On a lattice, a level is the Hadamard sum in units. Off it, steps of 12 keep all errors under half a value.
            let step = unit.map_or(12.5, |unit| size.abs() * unit as f32);
            weights[position] = nearest(step / unweighted.step(position)) as u8;
        }
        Self {
            values: ideal.map(|value| snap(value, unit.unwrap_or(1))),
            qp,
            weights,
            scaling: Scaling::new(qp, &weights),
        }
    }

    fn levels(&self, prediction: Tile, target: Tile) -> Option<PlaneLevels<4>> {
        let change =
            |position: usize| self.values[tile::cell(target, position)] - self.values[tile::cell(prediction, position)];
        let changes = [0, 2, 8, 10].map(|corner| [0, 1, 4, 5].map(|offset| change(corner + offset)));
        let sums = changes.map(transform::hadamard_2x2);
        let dc_levels =
            transform::hadamard_2x2(sums.map(|sum| sum[0])).map(|sum| nearest(sum as f32 * 8.0 / self.scaling.step(0)));
        let dc = self.scaling.chroma_dc(dc_levels);
        let mut plane = PlaneLevels { dc: dc_levels.map(|level| level as i16), ..PlaneLevels::ZERO };
        for block in (0..4).filter(|&block| changes[block] != [0; 4] || dc[block] != 0) {
            let mut levels = [0; 16];
            for (position, sum, size) in STEP_COEFFICIENTS {
                levels[position] = nearest(sums[block][sum] as f32 * size / self.scaling.step(position));
            }
            let coefficients = from_fn(|at| if at == 0 { dc[block] } else { self.scaling.coefficient(at, levels[at]) });
            if transform::inverse(coefficients) != from_fn(|at| changes[block][at / 8 * 2 + at / 2 % 2]) {
                return None;
            }
            plane.ac[block] = from_fn(|scan| levels[ZIGZAG[scan + 1]] as i16);
        }
        dc_levels.iter().all(|level| level.abs() <= LARGEST_LEVEL).then_some(plane)
    }
}

/// A quantiser and a scaling matrix with which a level of 1 changes a luma block by exactly `contrast`.
fn swap_for(contrast: i32) -> Option<(u8, [u8; 16])> {
    let mut choices = (40..=51).rev().flat_map(|qp| (32..=LARGEST_LUMA_WEIGHT).map(move |weight| (qp, [weight; 16])));
    choices.find(|(qp, weights)| {
        let scaling = Scaling::new(*qp, weights);
        [1, -1].into_iter().all(|level| (scaling.coefficient(0, level) + 32) >> 6 == level * contrast)
    })
}

#[derive(Debug)]
pub(super) struct Quantiser {
    /// The quantiser at which a level of 1 turns colour 1 into colour 0.
    swap_qp: u8,
    pub luma: [i32; 8],
    luma_weights: [u8; 16],
    fine_levels_per_value: f32,
    chroma: [ChromaPlane; 2],
}

impl Quantiser {
    /// `None` unless there are at most eight colours, of which the first is a light grey and the second a dark one.
    pub fn new(palette: &[Rgba]) -> Option<Self> {
        let grey = |colour: &Rgba| colour[0] == colour[1] && colour[1] == colour[2];
        if palette.len() > 8 || !palette.get(..2)?.iter().all(grey) {
            return None;
        }
        let ideal: [[f32; 3]; 8] = from_fn(|index| to_ycbcr(*palette.get(index).unwrap_or(&palette[0])));
        let mut luma = ideal.map(|colour| nearest(colour[0]));
        // Some contrasts, pure black's among them, are no single level. The dark grey then moves by one.
        let (dark, (swap_qp, luma_weights)) =
            [0, -1, 1].into_iter().find_map(|nudge| Some((luma[1] + nudge, swap_for(luma[0] - luma[1] - nudge)?)))?;
        luma[1] = dark;
        Some(Self {
            swap_qp,
            luma,
            luma_weights,
            fine_levels_per_value: 64.0 / Scaling::new(FINE_QP, &luma_weights).step(0),
            chroma: [1, 2].map(|plane| ChromaPlane::new(ideal.map(|colour| colour[plane]))),
        })
    }

    pub fn quantisation(&self) -> Quantisation {
        let [blue, red] = &self.chroma;
        Quantisation {
            qp: self.swap_qp,
            chroma_offsets: [blue.qp - FINE_QP, red.qp - FINE_QP],
            weights: Some([self.luma_weights, blue.weights, red.weights]),
        }
    }

    /// The level at [`FINE_QP`] that changes a luma block by `change`.
    pub fn luma_level(&self, change: i32) -> i16 {
        nearest(change as f32 * self.fine_levels_per_value) as i16
    }

    /// The levels that turn one tile's luma into another's: units if `may_swap` and they suffice, or else fine levels.
    #[inline]
    pub fn luma_levels(&self, prediction: Tile, target: Tile, may_swap: bool) -> FlatLuma {
        if may_swap && tile::recoloured(prediction, target) == 0 {
            let changed = tile::differing(prediction, target);
            return FlatLuma::Units(changed | (changed & target) << 1);
        }
        FlatLuma::Levels(from_fn(|at| {
            self.luma_level(self.luma[tile::cell(target, at)] - self.luma[tile::cell(prediction, at)])
        }))
    }

    /// The quantiser that `luma` was made for.
    #[inline]
    pub fn qp_of(&self, luma: &FlatLuma) -> u8 {
        if matches!(luma, FlatLuma::Units(_)) { self.swap_qp } else { FINE_QP }
    }

    /// The levels at [`FINE_QP`] that turn one tile's chroma into another's, or `None` if they would not be exact.
    pub fn chroma_levels(&self, prediction: Tile, target: Tile) -> Option<Chroma> {
        Some([self.chroma[0].levels(prediction, target)?, self.chroma[1].levels(prediction, target)?])
    }

    /// The 384 samples of a tile.
    pub fn samples(&self, target: Tile) -> impl Iterator<Item = u8> {
        let luma = (0..256).map(move |at| self.luma[tile::cell(target, at / 64 * 4 + at / 4 % 4)]);
        let chroma =
            (0..128).map(move |at| 128 + self.chroma[at / 64].values[tile::cell(target, at / 16 % 4 * 4 + at / 2 % 4)]);
        luma.chain(chroma).map(|sample| sample as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PALETTE: [Rgba; 4] = [[255; 4], [14, 14, 14, 255], [255, 42, 42, 255], [10, 57, 255, 255]];

    #[test]
    fn every_luma_change_is_exact_for_every_black() {
        for dark in 0..40 {
            let quantiser = Quantiser::new(&[[255; 4], [dark; 4]]).unwrap();
            let scaling = Scaling::new(FINE_QP, &quantiser.luma_weights);
            for change in -219..=219 {
                assert_eq!((scaling.coefficient(0, quantiser.luma_level(change).into()) + 32) >> 6, change);
            }
        }
    }

    #[test]
    fn any_quarter_drawn_on_paper_needs_only_small_levels() {
        let quantiser = Quantiser::new(&PALETTE).unwrap();
        for pattern in 0..256 {
            let target = pattern & 0x33 | (pattern & 0xCC) << 14;
            let planes = quantiser.chroma_levels(0, target).unwrap();
            assert!(planes.iter().flat_map(|plane| plane.ac[0]).all(|level| level.abs() <= 10), "{target:x}");
        }
    }

    #[test]
    fn other_palettes_are_left_to_the_general_coder() {
        assert!(Quantiser::new(&[PALETTE[2], PALETTE[1]]).is_none());
        assert!(Quantiser::new(&[[255; 4]; 9]).is_none());
        assert!(Quantiser::new(&[[255; 4]]).is_none());
    }
}
