//! The sample values of a palette, and the luma levels that turn any cell into any other exactly.

use std::array::from_fn;

use parapara_core::Rgba;

use super::chroma::ChromaQuantiser;
use super::qp::FINE_QP;
use super::tile::{self, Cells, Tile};
use crate::h264::colour::to_ycbcr;
use crate::h264::macroblock::Correction;
use crate::h264::residual::{ESCAPED_LEVEL, Luma, PlaneLevels};
use crate::h264::transform::{self, Scaling, ZIGZAG, nearest};

/// A larger change of QP between two macroblocks would have to wrap round, which encoders seldom ask of a decoder.
const MAX_QP_CHANGE: u8 = 25;

const WHITE: i32 = 235;
/// How far the greys' luma may be moved to make their swap cheap. Players show what is above white as white.
const MAX_ABOVE_WHITE: i32 = 2;
const MAX_DARK_ERROR: f32 = 3.0;

/// A level that turns one grey into the other.
#[derive(Debug, Clone, Copy)]
struct Swap {
    qp: u8,
    level: u32,
    luma: [i32; 2],
}

impl Swap {
    /// The smallest level from [`ESCAPED_LEVEL`] on, which is cheaper than smaller ones: a decoder soon expects its run
    /// of bins, and then only the escape code and the sign cost anything.
    fn cheapest(light: f32, dark: f32) -> Option<Self> {
        let lift = if nearest(light) == WHITE { MAX_ABOVE_WHITE } else { 0 };
        let fit = |level: u32, qp: u8| {
            let coefficient = level as i32 * Scaling::new(qp).steps[0];
            let contrast = (coefficient % 64 == 0).then_some(coefficient / 64)?;
            let light = nearest(dark + contrast as f32).clamp(nearest(light), nearest(light) + lift);
            let luma = [light, light - contrast];
            ((luma[1] as f32 - dark).abs() <= MAX_DARK_ERROR).then_some(Self { qp, level, luma })
        };
        let qps = FINE_QP..=FINE_QP + MAX_QP_CHANGE;
        (ESCAPED_LEVEL..32).find_map(|level| qps.clone().find_map(|qp| fit(level, qp)))
    }
}

#[derive(Debug)]
pub(super) struct Quantiser {
    swap: Swap,
    pub luma: [i32; 8],
    fine: Scaling,
    /// The level at [`FINE_QP`] that turns the first colour into the second.
    fine_levels: [[i16; 8]; 8],
    pub chroma: ChromaQuantiser,
}

impl Quantiser {
    /// `None` unless there are at most eight colours, of which the first is a light grey and the second a dark one.
    pub fn new(palette: &[Rgba]) -> Option<Self> {
        let grey = |colour: &Rgba| colour[0] == colour[1] && colour[1] == colour[2];
        if palette.len() > 8 || !palette.get(..2)?.iter().all(grey) {
            return None;
        }
        let ideal: [[f32; 3]; 8] = from_fn(|index| to_ycbcr(*palette.get(index).unwrap_or(&palette[0])));
        let swap = Swap::cheapest(ideal[0][0], ideal[1][0])?;
        let luma: [i32; 8] = from_fn(|index| swap.luma.get(index).copied().unwrap_or(nearest(ideal[index][0])));
        let fine = Scaling::new(FINE_QP);
        Some(Self {
            swap,
            luma,
            fine_levels: luma.map(|from| luma.map(|to| fine_level(&fine, to - from))),
            fine,
            chroma: ChromaQuantiser::new(ideal),
        })
    }

    /// The QP at which the greys are swapped.
    pub fn swap_qp(&self) -> u8 {
        self.swap.qp
    }

    /// The levels that turn one tile into another, which differs only by swapped greys.
    #[inline]
    pub fn swaps(&self, prediction: Tile, target: Tile) -> Correction<'static> {
        let luma =
            Luma::Swaps { changed: tile::differing(prediction, target), negative: target, size: self.swap.level };
        Correction { qp: self.swap.qp, luma, chroma: None }
    }

    /// The level at [`FINE_QP`] that changes a luma block by `change`.
    pub fn luma_level(&self, change: i32) -> i16 {
        fine_level(&self.fine, change)
    }

    /// Each cell's level at [`FINE_QP`] that turns one tile's luma into another's.
    pub fn luma_levels(&self, prediction: Tile, target: Tile) -> [i16; 16] {
        from_fn(|at| self.fine_levels[tile::cell(prediction, at)][tile::cell(target, at)])
    }

    /// The Intra 16x16 levels at [`FINE_QP`] that turn the flat luma `mean` into a tile's, if at most `most` do that
    /// exactly. A dither needs one to four.
    pub fn whole_luma_levels(&self, mean: i32, target: Tile, most: usize) -> Option<PlaneLevels<16>> {
        let changes = from_fn(|at| self.luma[tile::cell(target, at)] - mean);
        let sums = transform::hadamard_4x4(changes);
        if sums.iter().filter(|&&sum| sum != 0).count() > most {
            return None;
        }
        let levels = sums.map(|sum| nearest(sum as f32 * 16.0 / self.fine.steps[0] as f32));
        let is_exact = self.fine.luma_dc(levels).map(|coefficient| (coefficient + 32) >> 6) == changes;
        is_exact.then(|| PlaneLevels { dc: ZIGZAG.map(|at| levels[at] as i16), ..PlaneLevels::ZERO })
    }
}

fn fine_level(fine: &Scaling, change: i32) -> i16 {
    nearest(change as f32 * 64.0 / fine.steps[0] as f32) as i16
}

/// The cells that have a level.
pub(super) fn cells_with(levels: &[i16; 16]) -> Cells {
    levels.iter().rev().fold(0, |cells, &level| cells << 4 | u64::from(level != 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_luma_change_is_exact() {
        let fine = Scaling::new(FINE_QP);
        for change in -255..=255 {
            assert_eq!((i32::from(fine_level(&fine, change)) * fine.steps[0] + 32) >> 6, change);
        }
    }

    #[test]
    fn every_black_can_be_swapped_with_white_and_the_consoles_most_cheaply() {
        for dark in 0..40 {
            let Swap { qp, level, luma } = Quantiser::new(&[[255; 4], [dark; 4]]).unwrap().swap;
            assert_eq!(level as i32 * Scaling::new(qp).steps[0], 64 * (luma[0] - luma[1]));
            assert!(![14, 16].contains(&dark) || (level, luma) == (ESCAPED_LEVEL, [237, 27]), "{dark}");
        }
    }

    #[test]
    fn other_palettes_are_left_to_the_general_coder() {
        assert!(Quantiser::new(&[[255, 42, 42, 255], [14, 14, 14, 255]]).is_none());
        assert!(Quantiser::new(&[[255; 4]; 9]).is_none());
        assert!(Quantiser::new(&[[255; 4]; 2]).is_none());
        assert!(Quantiser::new(&[[255; 4]]).is_none());
    }
}
