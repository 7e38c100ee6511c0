//! Sine windows and the MDCT.

use std::f32::consts::PI;

use rustfft::{Fft, FftDirection, algorithm::Radix4, num_complex::Complex32};

use super::{FRAME_SAMPLES, SHORT_LINES, switching::Sequence};

/// Where the short windows start within a long one.
const SHORT_FROM: usize = (FRAME_SAMPLES - SHORT_LINES) / 2;

pub struct Transform {
    long: Mdct,
    short: Mdct,
    long_slope: Slope,
    short_slope: Slope,
    /// The short slope, padded to the length of the long one.
    steep_slope: Slope,
    spectrum: [f32; FRAME_SAMPLES],
}

impl Transform {
    pub fn new() -> Self {
        Self {
            long: Mdct::new(FRAME_SAMPLES),
            short: Mdct::new(SHORT_LINES),
            long_slope: Slope::new(FRAME_SAMPLES, 0),
            short_slope: Slope::new(SHORT_LINES, 0),
            steep_slope: Slope::new(SHORT_LINES, SHORT_FROM),
            spectrum: [0.0; FRAME_SAMPLES],
        }
    }

    /// The spectrum of two frames of samples. Short windows follow one another in it.
    pub fn spectrum(&mut self, samples: &[f32], sequence: Sequence) -> &[f32; FRAME_SAMPLES] {
        let (gentle, steep, short) = (&self.long_slope, &self.steep_slope, &self.short_slope);
        match sequence {
            Sequence::Long => self.long.run(samples, gentle, gentle, &mut self.spectrum),
            Sequence::Start => self.long.run(samples, gentle, steep, &mut self.spectrum),
            Sequence::Stop => self.long.run(samples, steep, gentle, &mut self.spectrum),
            Sequence::Short => {
                for (window, lines) in self.spectrum.chunks_exact_mut(SHORT_LINES).enumerate() {
                    self.short.run(&samples[SHORT_FROM + window * SHORT_LINES..], short, short, lines);
                }
            }
        }
        &self.spectrum
    }
}

/// Half a window, in both directions.
struct Slope {
    rising: Vec<f32>,
    falling: Vec<f32>,
}

impl Slope {
    fn new(length: usize, padding: usize) -> Self {
        let mut rising = vec![0.0; padding];
        rising.extend((0..length).map(|index| (PI / 2.0 * (index as f32 + 0.5) / length as f32).sin()));
        rising.resize(length + 2 * padding, 1.0);
        Self { falling: rising.iter().rev().copied().collect(), rising }
    }
}

/// Folds the samples to half their number, then takes their DCT-IV through a complex FFT of half that size again.
struct Mdct {
    fft: Radix4<f32>,
    twiddles: Vec<Complex32>,
    folded: Vec<f32>,
    points: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Mdct {
    fn new(lines: usize) -> Self {
        // The crate's planner would bring in every algorithm that it has, which is most of a megabyte.
        let fft = Radix4::new(lines / 2, FftDirection::Forward);
        // Applied twice, which gives the standard's factor of 2.
        let twiddle = |index| Complex32::from_polar(2f32.sqrt(), -PI * (index as f32 + 0.125) / lines as f32);
        Self {
            twiddles: (0..lines / 2).map(twiddle).collect(),
            folded: vec![0.0; lines],
            points: vec![Complex32::ZERO; lines / 2],
            scratch: vec![Complex32::ZERO; fft.get_inplace_scratch_len()],
            fft,
        }
    }

    fn run(&mut self, samples: &[f32], left: &Slope, right: &Slope, lines: &mut [f32]) {
        let half = lines.len() / 2;
        let (low, high) = self.folded.split_at_mut(half);
        let quarter = |index: usize, slope| windowed(&samples[index * half..][..half], slope);
        let (a, b) = (quarter(0, &left.rising[..half]), quarter(1, &left.rising[half..]));
        let (c, d) = (quarter(2, &right.falling[..half]), quarter(3, &right.falling[half..]));
        low.iter_mut().zip(c.rev().zip(d)).for_each(|(out, (c, d))| *out = -c - d);
        high.iter_mut().zip(a.zip(b.rev())).for_each(|(out, (a, b))| *out = a - b);

        let pairs = self.folded.as_chunks::<2>().0;
        let inputs = pairs.iter().zip(pairs.iter().rev()).zip(&self.twiddles);
        for (point, ((forward, backward), twiddle)) in self.points.iter_mut().zip(inputs) {
            *point = Complex32::new(forward[0], backward[1]) * twiddle;
        }
        self.fft.process_with_scratch(&mut self.points, &mut self.scratch);
        self.points.iter_mut().zip(&self.twiddles).for_each(|(point, twiddle)| *point *= twiddle);
        let outputs = self.points.iter().zip(self.points.iter().rev());
        for (pair, (forward, backward)) in lines.as_chunks_mut::<2>().0.iter_mut().zip(outputs) {
            *pair = [forward.re, -backward.im];
        }
    }
}

fn windowed<'a>(samples: &'a [f32], slope: &'a [f32]) -> impl DoubleEndedIterator<Item = f32> + 'a {
    samples.iter().zip(slope).map(|(sample, weight)| sample * weight)
}
