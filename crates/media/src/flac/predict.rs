//! Linear prediction: from a block's autocorrelation to coefficients, and from those to the residual.

use wide::{f32x4, i16x8, i32x4};

use super::rice::fold;

/// How many earlier samples a prediction may use. The format's streamable subset allows no more.
pub const MAX_ORDER: usize = 12;
/// The bits of a coefficient. With these, a prediction from samples of 17 bits cannot overflow 32.
pub const PRECISION: u32 = 12;
const MAX_SHIFT: i32 = 15;

pub type Correlation = [f64; MAX_ORDER + 1];

/// A Tukey window, whose slopes each take a quarter of `length`.
pub fn window(length: usize) -> Vec<f32> {
    let slope = |at: usize| ((at as f32 + 0.5) / length as f32 * 4.0).min(1.0);
    (0..length).map(|at| 0.5 - 0.5 * (std::f32::consts::PI * slope(at.min(length - 1 - at))).cos()).collect()
}

/// `scratch` only saves allocating.
pub fn correlate(samples: &[i32], window: &[f32], scratch: &mut Vec<f32>) -> Correlation {
    /// Sums of 32 bits are emptied into sums of 64 after so many samples, before they lose their precision.
    const RUN: usize = 256;
    scratch.clear();
    scratch.extend(samples.iter().zip(window).map(|(&sample, weight)| sample as f32 * weight));
    scratch.resize(samples.len().next_multiple_of(RUN) + MAX_ORDER, 0.0);
    let mut correlation = [0.0; _];
    for start in (0..samples.len()).step_by(RUN) {
        let run: &[f32; RUN + MAX_ORDER] = scratch[start..].first_chunk().expect("it was padded");
        let four = |at: usize| f32x4::from([run[at], run[at + 1], run[at + 2], run[at + 3]]);
        let mut sums = [f32x4::ZERO; MAX_ORDER + 1];
        for at in (0..RUN / 4).map(|step| 4 * step) {
            let own = four(at);
            sums.iter_mut().enumerate().for_each(|(lag, sum)| *sum += own * four(at + lag));
        }
        correlation.iter_mut().zip(sums).for_each(|(total, sum)| *total += f64::from(sum.reduce_add()));
    }
    correlation
}

/// A predictor whose coefficients are not rounded yet.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// The first is for the latest sample.
    coefficients: [f64; MAX_ORDER],
    order: usize,
    /// Roughly what the block will take, which is good for comparing.
    pub bits: f64,
}

impl Estimate {
    /// Solves for each order in turn, by Levinson and Durbin's method, and keeps the one that pays best.
    pub fn new(correlation: &Correlation, length: usize) -> Self {
        let bits = |error: f64, order: usize| {
            let each = 0.5 * (error / length as f64).max(0.25).log2();
            each * length as f64 + (order * (PRECISION as usize + 8)) as f64
        };
        let (mut coefficients, mut error) = ([0.0; MAX_ORDER], correlation[0]);
        let mut best = Self { coefficients, order: 0, bits: bits(error, 0) };
        for order in 1..=MAX_ORDER.min(length - 1) {
            let predicted: f64 = (1..order).map(|lag| coefficients[lag - 1] * correlation[order - lag]).sum();
            let reflection = (correlation[order] - predicted) / error;
            // Rounding errors have taken over, or the block is silent.
            if reflection.is_nan() || reflection.abs() >= 1.0 {
                break;
            }
            let earlier = coefficients;
            (1..order).for_each(|lag| coefficients[lag - 1] -= reflection * earlier[order - lag - 1]);
            (coefficients[order - 1], error) = (reflection, error * (1.0 - reflection * reflection));
            let own = Self { coefficients, order, bits: bits(error, order) };
            best = if own.bits < best.bits { own } else { best };
        }
        best
    }

    /// `None` if nothing can be predicted.
    pub fn rounded(&self) -> Option<Predictor> {
        let (wanted, limit) = (&self.coefficients[..self.order], f64::from((1 << (PRECISION - 1)) - 1));
        let largest = wanted.iter().fold(0.0, |largest: f64, own| largest.max(own.abs()));
        let shift = (0..=MAX_SHIFT).rev().find(|&shift| largest * f64::from(1 << shift) <= limit)?;
        let (mut coefficients, mut carried) = ([0; MAX_ORDER], 0.0);
        for (rounded, wanted) in coefficients.iter_mut().zip(wanted) {
            carried += wanted * f64::from(1 << shift);
            *rounded = carried.round().clamp(-limit, limit) as i16;
            carried -= f64::from(*rounded);
        }
        (self.order > 0).then_some(Predictor { coefficients, order: self.order, shift: shift as u32 })
    }
}

pub struct Predictor {
    /// Zeros after the first `order`.
    pub coefficients: [i16; MAX_ORDER],
    pub order: usize,
    pub shift: u32,
}

impl Predictor {
    /// Fills `out` with the folded residual, which starts with a zero for each sample that is not predicted. `pairs` only
    /// saves allocating.
    pub fn residual(&self, samples: &[i32], pairs: &mut Vec<i32>, out: &mut Vec<u32>) {
        out.clear();
        out.resize(self.order, 0);
        let one = |at: usize| {
            let earlier = samples[at - self.order..at].iter().rev().zip(self.coefficients);
            let sum: i32 = earlier.map(|(sample, weight)| sample * i32::from(weight)).sum();
            fold(samples[at] - (sum >> self.shift))
        };
        // The difference of two channels may need a 17th bit, though seldom.
        let is_short = samples.iter().fold(0, |all, &sample| all | fold(sample)) <= u16::MAX.into();
        if is_short && samples.len() > MAX_ORDER {
            out.extend((self.order..MAX_ORDER).map(one));
            self.extend_in_lanes(samples, pairs, out);
        }
        out.extend((out.len()..samples.len()).map(one));
    }

    /// Adds four values at a time, from sample [`MAX_ORDER`] on. One instruction multiplies two samples of 16 bits by two
    /// coefficients and adds them, so each sample is first packed with the one before it.
    fn extend_in_lanes(&self, samples: &[i32], pairs: &mut Vec<i32>, out: &mut Vec<u32>) {
        pairs.clear();
        pairs.extend(
            samples
                .iter()
                .zip(&samples[1..])
                .map(|(early, late)| bytemuck::cast::<_, i32>([*late as i16, *early as i16])),
        );
        let weights = self.coefficients.as_chunks::<2>().0;
        let weights: [i16x8; MAX_ORDER / 2] = std::array::from_fn(|at| bytemuck::cast([weights[at]; 4]));
        let (start, groups) = (out.len(), samples[MAX_ORDER..].as_chunks::<4>().0);
        out.resize(start + 4 * groups.len(), 0);
        let earlier = pairs.windows(MAX_ORDER + 2).step_by(4);
        for ((out, &group), earlier) in out[start..].as_chunks_mut().0.iter_mut().zip(groups).zip(earlier) {
            let mut sum = i32x4::ZERO;
            for (at, &weight) in weights.iter().enumerate() {
                let four: [i32; 4] = std::array::from_fn(|lane| earlier[MAX_ORDER - 2 - 2 * at + lane]);
                sum += bytemuck::cast::<_, i16x8>(four).dot(weight);
            }
            let rest = i32x4::from(group) - (sum >> self.shift);
            *out = bytemuck::cast::<i32x4, [u32; 4]>((rest << 1) ^ (rest >> 31));
        }
    }
}
