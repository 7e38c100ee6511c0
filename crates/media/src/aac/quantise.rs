//! Deciding how much noise each band can hide, and quantising the spectrum to match.

use std::ops::Range;

use super::{FRAME_SAMPLES, SHORT_LINES, SHORT_WINDOWS, tables::Layout};

/// The noise allowed, as a share of the geometric mean of a band's level and its window's. This sets the bit rate.
const NOISE_SHARE: f32 = 0.006;
/// The most noise as a share of a band's own level, which keeps weak bands from dropping out.
const MAX_NOISE_SHARE: f32 = 0.2;
/// Noise at this share of a window's level is not heard in any band.
const MASKED_SHARE: f32 = 1e-4;
/// White noise of this power, in 16-bit steps squared, is not heard at all (about -80 dB).
const INAUDIBLE_POWER: f32 = 8.0;
/// How much of a band's level masks the next band up, and the next down.
const SPREAD_UP: f32 = 0.1;
const SPREAD_DOWN: f32 = 0.03;
/// A window's level is its energy spread over this many hertz, so that it does not depend on the sample rate.
const LEVEL_BANDWIDTH: f32 = 4000.0;
/// Short windows share their scale factors while their energies are within this ratio.
const GROUP_RATIO: f32 = 3.0;

/// The scale factor whose step is 1.
const UNIT_SCALE: i32 = 100;
/// The widest difference that the stream can state between a scale factor and the one before.
pub const MAX_SCALE_STEP: i32 = 60;
const LARGEST_VALUE: f32 = 8191.0;
/// Values are rounded up from 1 less this, as the standard advises.
const ROUNDING: f32 = 0.4054;

/// A scale factor band of one group of windows.
#[derive(Debug, Clone, Default)]
pub struct Band {
    /// Its place in [`Frame::values`].
    pub lines: Range<usize>,
    /// The largest magnitude among its values.
    pub largest: i16,
    /// Means nothing if `largest` is 0.
    pub scale: i32,
    /// The mean energy of a line.
    level: f32,
    /// The mean energy of the error that a line may have.
    noise: f32,
}

/// A quantised spectrum.
pub struct Frame {
    /// How many windows each group has. A long window is one group of one.
    pub groups: Vec<usize>,
    /// The same number for each group, group after group.
    pub bands: Vec<Band>,
    /// In the order of the stream: by group, then band, then window.
    pub values: [i16; FRAME_SAMPLES],
}

pub struct Quantiser {
    layout: &'static Layout,
    frame: Frame,
    /// In the order of [`Frame::values`].
    lines: [f32; FRAME_SAMPLES],
    /// For each scale factor, what a line's magnitude to the power 3/4 is multiplied by.
    gains: [f32; 256],
}

impl Quantiser {
    pub fn new(layout: &'static Layout) -> Self {
        Self {
            layout,
            frame: Frame { groups: Vec::new(), bands: Vec::new(), values: [0; FRAME_SAMPLES] },
            lines: [0.0; FRAME_SAMPLES],
            gains: std::array::from_fn(|scale| (-3.0 / 16.0 * (scale as i32 - UNIT_SCALE) as f32).exp2()),
        }
    }

    /// Takes the next spectrum, cuts it into bands and sets the noise that each may have.
    pub fn analyse(&mut self, spectrum: &[f32; FRAME_SAMPLES], short: bool) {
        let Frame { groups, bands, .. } = &mut self.frame;
        groups.clear();
        bands.clear();
        let (edges, window_lines) = if short {
            group_windows(spectrum, groups);
            (self.layout.short_edges, SHORT_LINES)
        } else {
            groups.push(1);
            (self.layout.long_edges, FRAME_SAMPLES)
        };
        let level_lines = window_lines as f32 * 2.0 * LEVEL_BANDWIDTH / self.layout.rate as f32;
        let mut end = 0;
        for &windows in groups.iter() {
            let group = &spectrum[end..][..windows * window_lines];
            let (first_band, mut group_energy) = (bands.len(), 0.0);
            for edge in edges.windows(2) {
                let start = end;
                for window in 0..windows {
                    let lines = &group[window * window_lines..][edge[0]..edge[1]];
                    self.lines[end..][..lines.len()].copy_from_slice(lines);
                    end += lines.len();
                }
                let energy = sum(&self.lines[start..end], |line| line * line);
                group_energy += energy;
                bands.push(Band { lines: start..end, level: energy / (end - start) as f32, ..Band::default() });
            }
            let inaudible = INAUDIBLE_POWER * 2.0 * window_lines as f32;
            allow_noise(&mut bands[first_band..], group_energy / (windows as f32 * level_lines), inaudible);
        }
    }

    /// Quantises the spectrum. Each step of `coarseness` allows half as much noise again.
    pub fn quantise(&mut self, coarseness: i32) -> &Frame {
        let slack = 1.5f32.powi(coarseness);
        let mut last_scale = None;
        for band in &mut self.frame.bands {
            let (lines, values) = (&self.lines[band.lines.clone()], &mut self.frame.values[band.lines.clone()]);
            let noise = band.noise * slack;
            if band.level <= noise {
                band.largest = 0;
                values.fill(0);
                continue;
            }
            // The error of a line x has the mean energy 4/27 * sqrt|x| * 2^(3/8 * (scale - UNIT_SCALE)).
            let mean_root = sum(lines, |line| line.abs().sqrt()) / lines.len() as f32;
            let wanted = (8.0 / 3.0 * rough_log2(6.75 * noise / mean_root) + UNIT_SCALE as f32 + 0.5) as i32;
            let last = last_scale.unwrap_or(wanted);
            // An unchanged scale factor takes one bit, and a small change is not worth more.
            let step = if (wanted - last).abs() <= 1 { 0 } else { wanted - last };
            band.scale = (last + step.clamp(-MAX_SCALE_STEP, MAX_SCALE_STEP)).clamp(0, 255);
            band.largest = quantise_lines(lines, self.gains[band.scale as usize], values);
            if band.largest > 0 {
                last_scale = Some(band.scale);
            }
        }
        &self.frame
    }
}

fn group_windows(spectrum: &[f32; FRAME_SAMPLES], groups: &mut Vec<usize>) {
    let energies: [f32; SHORT_WINDOWS] =
        std::array::from_fn(|window| sum(&spectrum[window * SHORT_LINES..][..SHORT_LINES], |line| line * line));
    let mut rest = energies.as_slice();
    while let [first, others @ ..] = rest {
        let alike = others.iter().take_while(|&energy| (first / GROUP_RATIO..=first * GROUP_RATIO).contains(energy));
        let windows = 1 + alike.count();
        groups.push(windows);
        rest = &rest[windows..];
    }
}

/// Shapes the noise half way between flat, which has the least error, and following the spectrum, which hides best.
fn allow_noise(bands: &mut [Band], window_level: f32, inaudible: f32) {
    let floor = inaudible.max(window_level * MASKED_SHARE);
    let mut masker = 0.0;
    for band in bands.iter_mut() {
        masker = band.level.max(masker * SPREAD_UP).max(1.0);
        band.noise = masker;
    }
    masker = 0.0;
    for band in bands.iter_mut().rev() {
        masker = band.noise.max(masker * SPREAD_DOWN);
        band.noise = (NOISE_SHARE * (masker * window_level).sqrt()).min(masker * MAX_NOISE_SHARE).max(floor);
    }
}

/// Returns the largest magnitude.
fn quantise_lines(lines: &[f32], gain: f32, values: &mut [i16]) -> i16 {
    // Adding this leaves the nearest integer in the low bits. Unlike a cast, that vectorises.
    const INTEGER_SHIFT: f32 = (3 << 22) as f32;
    let mut largest = 0;
    for (line, value) in lines.iter().zip(values) {
        let root = line.abs().sqrt();
        let magnitude = root * root.sqrt() * gain + (ROUNDING - 0.5);
        let magnitude = if magnitude < LARGEST_VALUE { magnitude } else { LARGEST_VALUE };
        let rounded = (magnitude + INTEGER_SHIFT).to_bits() as i16;
        largest = largest.max(rounded);
        *value = if *line < 0.0 { -rounded } else { rounded };
    }
    largest
}

/// Within 0.05 of the logarithm of a positive number.
fn rough_log2(value: f32) -> f32 {
    value.to_bits() as f32 / (1 << 23) as f32 - 126.957
}

/// Sums a term over a multiple of four lines, in lanes so that it vectorises.
#[inline]
fn sum(lines: &[f32], term: impl Fn(f32) -> f32) -> f32 {
    let mut lanes = [0.0; 4];
    for quad in lines.as_chunks::<4>().0 {
        lanes = std::array::from_fn(|lane| lanes[lane] + term(quad[lane]));
    }
    lanes.iter().sum()
}
