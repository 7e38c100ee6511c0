//! The chroma levels that turn any tile into any other exactly.
//!
//! A chroma block shows 2x2 cells. It is the sum of four shapes: flat, a step across, a step down, and both steps at
//! once. With every colour a multiple of [`UNIT`], the single steps are whole levels at [`QP`], and what the other two
//! leave over always rounds away.

use std::{array::from_fn, sync::LazyLock};

use super::qp::{FINE_QP, QUANTISATION};
use super::tile::{self, Tile};
use crate::h264::colour::to_rgb;
use crate::h264::residual::{Chroma, PlaneLevels};
use crate::h264::transform::{Scaling, hadamard_2x2, nearest};

const QP: u8 = FINE_QP - QUANTISATION.chroma_finer_by;
/// Moving a colour to a multiple of this changes an RGB channel by at most 6 of 255.
const UNIT: i16 = 5;
/// How far a value may be moved. Past half a unit, that pays only where players clip the result.
const MAX_MOVE: f32 = 3.5;
/// The largest sum of a shape, in units: two cells at each end of the range, in both tiles.
const MAX_SUM: usize = 4 * 46;
/// In 64ths of a sample value. The DC levels are off by up to 13.5, and a total under 32 rounds away.
const MAX_CHECKER_ERROR: f32 = 18.0;

/// For each sum of both steps at once, the smallest levels at positions 5, 7, 13 and 15 that are near enough.
static CHECKER_LEVELS: LazyLock<[[i16; 4]; MAX_SUM + 1]> = LazyLock::new(|| {
    let step = Scaling::new(QP).steps[5] as f32;
    from_fn(|sum| {
        let wanted = 16.0 * f32::from(UNIT) * sum as f32;
        let ideal = [1.44, -0.48, -0.48, 0.16].map(|share| nearest(share * wanted / step) as i16);
        let is_near = |levels: &[i16; 4]| {
            let line = |first: f32, third: f32| [first + third / 2.0, first / 2.0 - third];
            let [a, b, c, d] = levels.map(|level| f32::from(level) * step);
            let ([a, b], [c, d]) = (line(a, b), line(c, d));
            [line(a, c), line(b, d)].as_flattened().iter().all(|value| (value - wanted).abs() <= MAX_CHECKER_ERROR)
        };
        let nearby = (0..81).map(|choice: i16| from_fn(|at| ideal[at] + choice / [1, 3, 9, 27][at] % 3 - 1));
        nearby.filter(is_near).min_by_key(|levels| levels.map(i16::abs).iter().sum::<i16>()).unwrap_or(ideal)
    })
});

/// How much of each shape the four blocks of a tile hold: the Hadamard sums of blue, and then those of red.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Shapes([[i16; 8]; 4]);

impl Shapes {
    /// Blocks that each have one blue and one red value.
    pub fn flat(values: [[i16; 2]; 4]) -> Self {
        Self(values.map(|[blue, red]| [4 * blue, 0, 0, 0, 4 * red, 0, 0, 0]))
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Self(from_fn(|block| from_fn(|shape| self.0[block][shape] - other.0[block][shape])))
    }

    /// Roughly what its levels cost.
    #[inline]
    pub fn bits(&self) -> u32 {
        const BITS: [u16; 8] = [10, 24, 24, 40, 10, 24, 24, 40];
        let mut lanes = [0; 8];
        for block in &self.0 {
            lanes = from_fn(|shape| lanes[shape] + if block[shape] != 0 { BITS[shape] } else { 0 });
        }
        lanes.iter().sum::<u16>().into()
    }
}

#[derive(Debug)]
pub(super) struct ChromaQuantiser {
    /// Each colour's blue and red value, less 128.
    pub values: [[i16; 2]; 8],
    /// What each colour adds to the shapes of a block, from each of its four cells.
    contributions: [[[i16; 8]; 8]; 4],
    dc_levels_per_sum: f32,
}

impl ChromaQuantiser {
    /// Each colour is luma, blue difference and red difference.
    pub fn new(ideal: [[f32; 3]; 8]) -> Self {
        let values = ideal.map(on_lattice);
        let contributions = from_fn(|cell| {
            let signs = hadamard_2x2(from_fn(|at| i32::from(at == cell)));
            values.map(|colour| from_fn(|shape| colour[shape / 4] * signs[shape % 4] as i16))
        });
        Self { values, contributions, dc_levels_per_sum: 8.0 / Scaling::new(QP).steps[0] as f32 }
    }

    #[inline]
    pub fn shapes(&self, tile: Tile) -> Shapes {
        Shapes([0, 2, 8, 10].map(|corner| {
            let cells: [_; 4] = from_fn(|at| &self.contributions[at][tile::cell(tile, corner + [0, 1, 4, 5][at])]);
            from_fn(|shape| cells[0][shape] + cells[1][shape] + cells[2][shape] + cells[3][shape])
        }))
    }

    /// The levels that add `change` to a prediction.
    pub fn levels(&self, change: &Shapes) -> Chroma {
        let checkers = &*CHECKER_LEVELS;
        [0, 4].map(|first| {
            let sums = hadamard_2x2(change.0.map(|block| block[first].into()));
            let ac = change.0.map(|block| {
                let [across, down, both] = [1, 2, 3].map(|shape| block[first + shape] / UNIT);
                let [a, b, c, d] = checkers[usize::from(both.unsigned_abs())].map(|level| level * both.signum());
                [6 * across, 6 * down, 0, a, 0, -2 * across, 0, 0, -2 * down, c, 0, b, 0, 0, d]
            });
            PlaneLevels { dc: sums.map(|sum| nearest(sum as f32 * self.dc_levels_per_sum) as i16), ac }
        })
    }
}

/// The multiples of [`UNIT`] that look most like a colour.
fn on_lattice(colour @ [luma, blue, red]: [f32; 3]) -> [i16; 2] {
    let near = |ideal: f32| {
        let below = (ideal / f32::from(UNIT)).floor() as i16 * UNIT;
        [below, below + UNIT].into_iter().filter(move |&value| (f32::from(value) - ideal).abs() <= MAX_MOVE)
    };
    let error = |&[blue, red]: &[i16; 2]| -> f32 {
        let shown = to_rgb([luma, blue.into(), red.into()]);
        shown.iter().zip(to_rgb(colour)).map(|(shown, wanted)| (shown - wanted).powi(2)).sum()
    };
    let choices = near(blue).flat_map(|blue| near(red).map(move |red| [blue, red]));
    choices.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::h264::transform::{ZIGZAG, inverse};

    #[test]
    fn every_size_of_every_shape_is_exact_beside_any_dc_levels() {
        let (quantiser, scaling) = (ChromaQuantiser::new([[0.0; 3]; 8]), Scaling::new(QP));
        for (size, flat) in (-(MAX_SUM as i16)..=MAX_SUM as i16).flat_map(|size| (0..40).map(move |flat| (size, flat)))
        {
            let cells = [[size, 0, 0, 0], [0, size, flat, 0], [flat; 4], [1, 0, flat / 3, 7]];
            let cells = cells.map(|block| block.map(|cell| i32::from(cell * UNIT + flat)));
            let Some(change) = cells
                .iter()
                .all(|block| hadamard_2x2(*block)[3].abs() <= MAX_SUM as i32 * 5)
                .then(|| Shapes(cells.map(hadamard_2x2).map(|sums| from_fn(|shape| sums[shape % 4] as i16))))
            else {
                continue;
            };
            let [plane, _] = quantiser.levels(&change);
            for (block, dc) in scaling.chroma_dc(plane.dc.map(i32::from)).into_iter().enumerate() {
                let mut coefficients = [dc; 16];
                for (&at, &level) in ZIGZAG[1..].iter().zip(&plane.ac[block]) {
                    coefficients[at] = i32::from(level) * scaling.steps[at];
                }
                assert_eq!(inverse(coefficients), from_fn(|at| cells[block][at / 8 * 2 + at / 2 % 2]), "{size} {flat}");
            }
        }
    }
}
