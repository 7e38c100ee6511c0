//! Turns each pixel's mixture of inks into one ink.

use std::str::FromStr;

use parapara_core::{Error, Result, names};

use super::mixture::{Key, MAX_INKS, Mixer, Mixture, WHOLE};

/// How tones between the inks are drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dither {
    /// [`Dither::Ordered`], after edges are sharpened and light paper is made white.
    #[default]
    Auto,
    /// The nearest ink, with no tones.
    Threshold,
    /// A fixed 8x8 pattern.
    Ordered,
    /// Floyd-Steinberg error diffusion, whose dots stay put where the picture does not change.
    Diffusion,
}

impl FromStr for Dither {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let ways = [
            ("auto", Self::Auto),
            ("threshold", Self::Threshold),
            ("ordered", Self::Ordered),
            ("diffusion", Self::Diffusion),
        ];
        names::choose(if text == "none" { "threshold" } else { text }, "unknown way to dither", ways)
    }
}

/// The ink with the largest share.
pub(super) fn threshold(keys: &[Key], mixer: &mut Mixer) -> Vec<u8> {
    let strongest = |&key| {
        let [a, b, c] = mixer.mix(key).parts();
        let larger = |a: (usize, u8), b: (usize, u8)| if b.1 > a.1 { b } else { a };
        mixer.inks[larger(larger(a, b), c).0]
    };
    keys.iter().map(strongest).collect()
}

/// The level of a pixel in Bayer's 8x8 matrix.
fn bayer(x: usize, y: usize) -> u8 {
    (0..3).fold(0, |level, bit| level << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1) as u8
}

pub(super) fn ordered(keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
    let inks: [u8; MAX_INKS] = std::array::from_fn(|place| mixer.inks.get(place).copied().unwrap_or(0));
    let mut pixels = Vec::with_capacity(keys.len());
    for (y, row) in keys.chunks_exact(width).enumerate() {
        let levels: [u8; 8] = std::array::from_fn(|x| bayer(x, y));
        pixels.extend(row.iter().enumerate().map(|(x, &key)| inks[mixer.mix(key).ink_at(levels[x % 8])]));
    }
    pixels
}

/// Error diffusion that remembers the frame before.
#[derive(Debug, Clone, Default)]
pub(super) struct Diffuser {
    /// Each pixel's mixture, and the place of the ink that it got.
    last: Vec<Option<(Mixture, u8)>>,
}

/// The error that is carried to later pixels: how much of each ink is still to be drawn, in 16ths of a share.
type Debt<const INKS: usize> = [i16; INKS];
const DOT: i16 = WHOLE as i16 * 16;

impl Diffuser {
    /// Makes the next frame the first.
    pub fn forget(&mut self) {
        self.last.clear();
    }

    pub fn diffuse(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
        // The debts of a DSi's three inks stay in ordinary registers, which is quicker than a vector.
        match mixer.inks.len() {
            ..=3 => self.diffuse_among::<3>(keys, width, mixer),
            _ => self.diffuse_among::<MAX_INKS>(keys, width, mixer),
        }
    }

    fn diffuse_among<const INKS: usize>(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
        self.last.resize(keys.len(), None);
        let mut pixels = vec![0; keys.len()];
        let (mut owed, mut left) = (vec![[0; INKS]; width], vec![[0; INKS]; width + 2]);
        let rows = keys.chunks_exact(width).zip(self.last.chunks_exact_mut(width)).zip(pixels.chunks_exact_mut(width));
        for (y, ((keys, last), pixels)) in rows.enumerate() {
            // Rows alternate in direction, which breaks up diagonal streaks.
            let (is_forwards, mut before) = (y % 2 == 0, [0; INKS]);
            for step in 0..width {
                let x = if is_forwards { step } else { width - 1 - step };
                let mixture = mixer.mix(keys[x]);
                let ink;
                (ink, before) = settle(mixture, last[x], with_part(owed[x], before, 7));
                (last[x], pixels[x], left[x + 1]) = (Some((mixture, ink as u8)), mixer.inks[ink], before);
            }
            let [first, middle, third] = if is_forwards { [1, 5, 3] } else { [3, 5, 1] };
            let above = left.as_flattened();
            let above = above.iter().zip(&above[INKS..]).zip(&above[2 * INKS..]);
            for (below, ((&a, &b), &c)) in owed.as_flattened_mut().iter_mut().zip(above) {
                *below = part(a, first) + part(b, middle) + part(c, third);
            }
        }
        pixels
    }
}

/// Picks a pixel's ink, and gives what is still owed.
#[inline(always)]
fn settle<const INKS: usize>(mixture: Mixture, last: Option<(Mixture, u8)>, debt: Debt<INKS>) -> (usize, Debt<INKS>) {
    // Each ink has one byte of the shares' word, and three bits of a claim.
    const { assert!(INKS <= 8) };
    let shares = mixture.parts().iter().map(|&(ink, share)| u64::from(share) << (8 * ink)).sum::<u64>().to_le_bytes();
    let debt: Debt<INKS> = std::array::from_fn(|ink| debt[ink] + i16::from(shares[ink]) * 16);
    let ink = match last {
        Some((before, ink)) if before == mixture => usize::from(ink),
        _ => {
            let last_ink = last.map_or(usize::MAX, |(_, ink)| ink.into());
            // The last of equal claims wins, and the ink comes out of the largest with no branch.
            let claim = |ink: usize| {
                let owed = i32::from(debt[ink]) + i32::from(ink == last_ink) * i32::from(DOT / 2);
                // Only the mixture's own inks may be used, so that no debt lands on clean paper.
                (owed - (i32::from(shares[ink] == 0) << 16)) << 3 | ink as i32
            };
            // Fixed places keep three debts in registers. An ink with no share loses either way.
            let rivals = if INKS == 3 { [0, 1, 2] } else { mixture.parts().map(|(ink, _)| ink) };
            rivals.map(claim).into_iter().fold(i32::MIN, i32::max) as usize % 8
        }
    };
    (ink, std::array::from_fn(|at| (debt[at] - i16::from(at == ink) * DOT).clamp(-3 * DOT / 2, 3 * DOT / 2)))
}

#[inline(always)]
fn part(debt: i16, sixteenths: i16) -> i16 {
    (debt * sixteenths + 8) >> 4
}

#[inline(always)]
fn with_part<const INKS: usize>(sum: Debt<INKS>, debt: Debt<INKS>, sixteenths: i16) -> Debt<INKS> {
    std::array::from_fn(|ink| sum[ink] + part(debt[ink], sixteenths))
}
