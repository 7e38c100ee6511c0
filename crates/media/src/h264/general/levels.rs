//! Quantises what a prediction leaves, and works out what a decoder makes of the levels.

use std::array::from_fn;

use super::patch::{Samples, sample_at};
use crate::h264::headers::Quantisation;
use crate::h264::neighbour::BLOCK_ORDER;
use crate::h264::residual::{BlockLevels, Chroma, PlaneLevels};
use crate::h264::transform::{self, Block, Scaling, ZIGZAG, nearest};

/// A luma DC level is then one sample value, so a flat block gets exactly its colour.
pub(in crate::h264) const USUAL_QP: u8 = 16;
/// The later ones are for noise of many colours, whose levels would make a macroblock longer than is allowed.
pub(super) const QPS: [u8; 3] = [USUAL_QP, 22, 28];
/// An edge's level is rounded up only from 1 less this. That saves many bits, and shows no ringing.
const EDGE_ROUNDING: f32 = 0.25;

pub(in crate::h264) const QUANTISATION: Quantisation = Quantisation { base_qp: USUAL_QP, chroma_finer_by: 0 };

/// The Intra 16x16 mean prediction from the macroblocks above and to the left, where the picture has them.
pub(super) fn mean_prediction(above: Option<[&Samples; 4]>, left: Option<[&Samples; 4]>) -> [Samples; 4] {
    // The sums and counts of `length` samples along both sides, from `x` and from `y`.
    let sides = |plane: usize, (x, y): (usize, usize), length: usize| {
        let last = if plane == 0 { 15 } else { 7 };
        let total =
            |sample: &dyn Fn(usize) -> u8| ((0..length).map(|at| usize::from(sample(at))).sum::<usize>(), length);
        [
            above.map(|above| total(&|at| sample_at(above, plane, x + at, last))),
            left.map(|left| total(&|at| sample_at(left, plane, last, y + at))),
        ]
    };
    let mean = |sides: [Option<(usize, usize)>; 2]| {
        let (sum, count) = sides.into_iter().flatten().fold((0, 0), |all, side| (all.0 + side.0, all.1 + side.1));
        [(sum + count / 2).checked_div(count).unwrap_or(128) as u8; 16]
    };
    let luma = mean(sides(0, (0, 0), 16));
    from_fn(|quarter| {
        let [blue, red] = [1, 2].map(|plane| {
            let [above, left] = sides(plane, (quarter % 2 * 4, quarter / 2 * 4), 4);
            // The two blocks off the diagonal use only the side that they touch, if it is there.
            mean(match quarter {
                1 => [above.or(left), None],
                2 => [left.or(above), None],
                _ => [above, left],
            })
        });
        [luma, luma, luma, luma, blue, red]
    })
}

/// Each method takes a prediction in `samples`, and leaves the decoded samples there.
pub(super) struct Quantiser {
    scaling: Scaling,
    levels_per_unit: [f32; 16],
}

impl Quantiser {
    pub fn new(qp: u8) -> Self {
        let scaling = Scaling::new(qp);
        Self { levels_per_unit: scaling.steps.map(|step| (step as f32).recip()), scaling }
    }

    /// The luma of a predicted macroblock. Only blocks that are `wrong`, by quarter and block, get levels.
    pub fn luma_blocks(
        &self,
        target: &[Samples; 4],
        samples: &mut [Samples; 4],
        wrong: impl Fn(usize, usize) -> bool,
    ) -> BlockLevels {
        let mut all = [[0; 16]; 16];
        for (quarter, block) in (0..16).map(|number| (number / 4, number % 4)).filter(|&(q, block)| wrong(q, block)) {
            let samples = &mut samples[quarter][block];
            let levels = self.quantise(&coefficients(&target[quarter][block], samples));
            self.reconstruct(levels[0] * self.scaling.steps[0], &levels, samples);
            all[4 * quarter + block] = ZIGZAG.map(|at| levels[at] as i16);
        }
        all
    }

    /// The luma of an Intra 16x16 macroblock.
    pub fn whole_luma(&self, target: &[Samples; 4], samples: &mut [Samples; 4]) -> PlaneLevels<16> {
        // The coding order is its own inverse.
        let blocks = BLOCK_ORDER.map(|number| (number / 4, number % 4));
        self.plane(blocks, target, samples, |ideal| {
            let levels = transform::hadamard_4x4(ideal).map(|sum| nearest(sum as f32 / 4.0 * self.levels_per_unit[0]));
            (ZIGZAG.map(|position| levels[position]), self.scaling.luma_dc(levels))
        })
    }

    pub fn chroma(&self, target: &[Samples; 4], samples: &mut [Samples; 4]) -> Chroma {
        [4, 5].map(|block| {
            self.plane(from_fn(|quarter| (quarter, block)), target, samples, |ideal| {
                let sums = transform::hadamard_2x2(ideal);
                let levels = sums.map(|sum| nearest(sum as f32 / 2.0 * self.levels_per_unit[0]));
                (levels, self.scaling.chroma_dc(levels))
            })
        })
    }

    /// `code_dc` turns the ideal DC coefficients of `blocks` into their levels, and into what a decoder makes of those.
    fn plane<const BLOCKS: usize>(
        &self,
        blocks: [(usize, usize); BLOCKS],
        target: &[Samples; 4],
        samples: &mut [Samples; 4],
        code_dc: impl Fn([i32; BLOCKS]) -> ([i32; BLOCKS], [i32; BLOCKS]),
    ) -> PlaneLevels<BLOCKS> {
        if blocks.iter().all(|&(quarter, block)| target[quarter][block] == samples[quarter][block]) {
            return PlaneLevels::ZERO;
        }
        let ideal = blocks.map(|(quarter, block)| coefficients(&target[quarter][block], &samples[quarter][block]));
        let (dc_levels, dc) = code_dc(ideal.map(|block| block[0] as i32));
        let ac = from_fn(|number| {
            let ((quarter, block), levels) = (blocks[number], self.quantise(&ideal[number]));
            self.reconstruct(dc[number], &levels, &mut samples[quarter][block]);
            from_fn(|scan| levels[ZIGZAG[scan + 1]] as i16)
        });
        PlaneLevels { dc: dc_levels.map(|level| level as i16), ac }
    }

    fn quantise(&self, ideal: &[f32; 16]) -> Block {
        from_fn(|at| {
            let level = ideal[at] * self.levels_per_unit[at];
            (level + if at == 0 { 0.5_f32 } else { EDGE_ROUNDING }.copysign(level)) as i32
        })
    }

    fn reconstruct(&self, dc: i32, levels: &Block, samples: &mut [u8; 16]) {
        let mut coefficients: Block = from_fn(|at| levels[at] * self.scaling.steps[at]);
        coefficients[0] = dc;
        for (sample, change) in samples.iter_mut().zip(transform::inverse(coefficients)) {
            *sample = (i32::from(*sample) + change).clamp(0, 255) as u8;
        }
    }
}

fn coefficients(target: &[u8; 16], prediction: &[u8; 16]) -> [f32; 16] {
    transform::forward(from_fn(|at| i32::from(target[at]) - i32::from(prediction[at])))
}
