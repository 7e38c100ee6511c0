//! A polyphase windowed-sinc filter that computes any output sample on its own, with no delay.
//!
//! A mix joins voices part way and restarts them at any sample, which needs that random access. `rubato` offers only
//! a delayed stream.

use std::{f64::consts::PI, ops::Range, sync::LazyLock};

use parapara_core::Rate;
use wide::f32x4;

use super::dot::Sample;

/// The length of the filter, in samples of the lower of the two rates.
const TAPS: usize = 48;
/// The half-amplitude point as a share of the lower Nyquist frequency, set so that the stop band starts at the latter.
const CUTOFF: f64 = 0.915;
/// The Kaiser window's shape, for a stop band about 65 dB down.
const KAISER_BETA: f64 = 6.3;
/// The most positions between two samples of the lower rate that get their own coefficients.
const MAX_PHASES: f64 = 2048.0;
/// Past this ratio the filter stops growing and lets aliases through, so that no rate can exhaust memory.
const MAX_STRETCH: f64 = 4096.0;
/// About how many samples of input or output are worked on at once.
const BLOCK: f64 = 4096.0;
/// Points of [`KERNEL`] for each sample.
const KERNEL_STEPS: usize = 128;

/// The right half of the impulse response.
static KERNEL: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let points = TAPS / 2 * KERNEL_STEPS;
    let window_peak = bessel_i0(KAISER_BETA);
    let value = |point: usize| {
        let angle = PI * CUTOFF * point as f64 / KERNEL_STEPS as f64;
        let sinc = if point == 0 { 1.0 } else { angle.sin() / angle };
        let window = bessel_i0(KAISER_BETA * (1.0 - (point as f64 / points as f64).powi(2)).sqrt());
        (sinc * window / window_peak) as f32
    };
    (0..=points).map(value).collect()
});

fn bessel_i0(x: f64) -> f64 {
    let (mut sum, mut term) = (1.0, 1.0);
    for k in 1..16 {
        term *= (x / f64::from(2 * k)).powi(2);
        sum += term;
    }
    sum
}

fn kernel_at(kernel: &[f32], distance: f32) -> f32 {
    let position = distance.abs() * KERNEL_STEPS as f32;
    let point = position as u32;
    match kernel.get(point as usize..point as usize + 2) {
        Some(&[near, far]) => near + (far - near) * (position - point as f32),
        _ => 0.0,
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// Converts from one rate to another. Output sample 0 lies on input sample 0.
#[derive(Debug)]
pub(super) struct Filter<S: Sample> {
    /// `inputs` samples in last exactly as long as `outputs` samples out.
    inputs: u64,
    outputs: u64,
    /// Input samples for each output sample, with 64 bits of fraction.
    step: u128,
    phases: u64,
    /// A multiple of [`TAPS`].
    taps: usize,
    /// A row of `taps` for each of `0..=phases`.
    coefficients: Vec<S>,
}

impl<S: Sample> Filter<S> {
    pub fn new(from: Rate, to: u32) -> Self {
        let (inputs, outputs) = (u64::from(from.samples.max(1)), u64::from(from.seconds.max(1)) * u64::from(to.max(1)));
        let divisor = greatest_common_divisor(inputs, outputs);
        let (inputs, outputs) = (inputs / divisor, outputs / divisor);
        let stretch = (inputs as f64 / outputs as f64).clamp(1.0, MAX_STRETCH);
        let taps = TAPS * stretch.ceil() as usize;
        // A simple ratio meets only `outputs` different phases, and then each is exact.
        let phases = outputs.min((MAX_PHASES / stretch).ceil() as u64);

        let (mut coefficients, mut row) = (Vec::with_capacity((phases as usize + 1) * taps), vec![0.0; taps]);
        let (kernel, shrink) = (KERNEL.as_slice(), stretch.recip() as f32);
        for phase in 0..=phases as usize {
            if inputs == outputs {
                row.fill(0.0);
                row[taps / 2 - 1 + phase] = 1.0;
            } else {
                let fraction = phase as f32 / phases as f32;
                for (offset, coefficient) in (1 - taps as i32 / 2..).zip(row.iter_mut()) {
                    *coefficient = kernel_at(kernel, (offset as f32 - fraction) * shrink);
                }
            }
            S::add_row(&row, &mut coefficients);
        }
        Self { inputs, outputs, step: (u128::from(inputs) << 64).div_ceil(outputs.into()), phases, taps, coefficients }
    }

    /// How many output samples fall within the first `inputs` input samples.
    pub fn output_count(&self, inputs: u64) -> u64 {
        let count = (u128::from(inputs) * u128::from(self.outputs)).div_ceil(self.inputs.into());
        count.try_into().unwrap_or(u64::MAX)
    }

    /// How many input samples the filter looks past an output sample.
    pub fn reach(&self) -> usize {
        self.taps / 2
    }

    /// How many output samples to ask for at once, for their input to stay small.
    pub fn block(&self) -> usize {
        (BLOCK * self.outputs as f64 / self.inputs as f64).clamp(1.0, BLOCK) as usize
    }

    /// The input samples that `count` (not 0) output samples from `first` on depend on.
    pub fn span(&self, first: u64, count: usize) -> Range<i64> {
        let start = |output: u64| ((u128::from(output) * self.step) >> 64) as i64 + 1 - self.reach() as i64;
        start(first)..start(first + count as u64 - 1) + self.taps as i64
    }

    /// Adds the output samples from `first` on to `out`. `input` starts where their [`span`](Self::span) does.
    pub fn add(&self, input: &[S], first: u64, out: &mut [f32]) {
        if self.taps == TAPS {
            // With a constant length the product unrolls completely.
            let rows = self.coefficients.as_chunks::<TAPS>().0;
            self.add_with(first, out, |at, phase| S::dot(&input[at..][..TAPS], &rows[phase]));
        } else {
            let taps = self.taps;
            self.add_with(first, out, |at, phase| {
                S::dot(&input[at..][..taps], &self.coefficients[phase * taps..][..taps])
            });
        }
    }

    /// `product` is given where the input starts, and the phase.
    #[inline(always)]
    fn add_with(&self, first: u64, out: &mut [f32], product: impl Fn(usize, usize) -> S::Lanes) {
        let mut position = u128::from(first.wrapping_mul(self.step as u64));
        let mut next = || {
            let (at, fraction) = ((position >> 64) as usize, position as u64 >> 32);
            position += self.step;
            product(at, ((fraction * self.phases + (1 << 31)) >> 32) as usize)
        };
        // The lanes of four products are added up together.
        let (fours, rest) = out.as_chunks_mut::<4>();
        for samples in fours {
            *samples = (f32x4::new(*samples) + S::totals([next(), next(), next(), next()])).to_array();
        }
        rest.iter_mut().for_each(|sample| *sample += S::totals([next(); 4]).to_array()[0]);
    }
}
