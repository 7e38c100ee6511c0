//! Turns each pixel's mixture of inks into one ink.

use std::str::FromStr;

use parapara_core::{Error, Result, names};

use super::mixture::{Key, MOST_INKS, Mixer, Mixture, WHOLE};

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
    let inks: [u8; MOST_INKS] = std::array::from_fn(|place| mixer.inks.get(place).copied().unwrap_or(0));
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

/// How much of each ink is owed, in 16ths of a share. It is one vector register, and is only ever changed whole.
type Debt = [i16; 8];
const DOT: i16 = WHOLE as i16 * 16;
/// For each ink, a debt of 1 in that ink alone.
static ALONE: [Debt; 8] = {
    assert!(MOST_INKS <= 8);
    let (mut all, mut ink) = ([[0; 8]; 8], 0);
    while ink < 8 {
        all[ink][ink] = 1;
        ink += 1;
    }
    all
};

impl Diffuser {
    /// Makes the next frame the first.
    pub fn forget(&mut self) {
        self.last.clear();
    }

    pub fn diffuse(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
        self.last.resize(keys.len(), None);
        let mut pixels = vec![0; keys.len()];
        let (mut owed, mut left) = (vec![Debt::default(); width], vec![Debt::default(); width + 2]);
        let rows = keys.chunks_exact(width).zip(self.last.chunks_exact_mut(width)).zip(pixels.chunks_exact_mut(width));
        for (y, ((keys, last), pixels)) in rows.enumerate() {
            // Rows alternate in direction, which breaks up diagonal streaks.
            let (is_forwards, mut before) = (y % 2 == 0, Debt::default());
            for step in 0..width {
                let x = if is_forwards { step } else { width - 1 - step };
                let mixture = mixer.mix(keys[x]);
                let ink;
                (ink, before) = settle(mixture, last[x], with_part(owed[x], before, 7));
                (last[x], pixels[x], left[x + 1]) = (Some((mixture, ink as u8)), mixer.inks[ink], before);
            }
            let weights = if is_forwards { [1, 5, 3] } else { [3, 5, 1] };
            for (below, above) in owed.iter_mut().zip(left.windows(3)) {
                *below = (0..3).fold(Debt::default(), |sum, at| with_part(sum, above[at], weights[at]));
            }
        }
        pixels
    }
}

/// Picks a pixel's ink, and gives what is still owed.
#[inline(always)]
fn settle(mixture: Mixture, last: Option<(Mixture, u8)>, debt: Debt) -> (usize, Debt) {
    let plus = |debt: Debt, ink: usize, amount: i16| std::array::from_fn(|at| debt[at] + ALONE[ink % 8][at] * amount);
    let parts = mixture.parts();
    let debt: Debt = parts.iter().fold(debt, |debt, &(ink, share)| plus(debt, ink, i16::from(share) * 16));
    let ink = match last {
        Some((before, ink)) if before == mixture => usize::from(ink),
        _ => {
            let last_ink = last.map_or(usize::MAX, |(_, ink)| ink.into());
            // The place makes the last of equal claims win, and the ink comes out of the largest with no branch.
            let claim = |place: usize| {
                let (ink, share) = parts[place];
                let owed = i32::from(debt[ink % 8]) + i32::from(ink == last_ink) * i32::from(DOT / 2);
                // Only the mixture's own inks may be used, so that no debt lands on clean paper.
                (owed - (i32::from(share == 0) << 16)) << 8 | (place << 3 | ink) as i32
            };
            claim(0).max(claim(1)).max(claim(2)) as usize % 8
        }
    };
    (ink, plus(debt, ink, -DOT).map(|owed: i16| owed.clamp(-3 * DOT / 2, 3 * DOT / 2)))
}

#[inline(always)]
fn with_part(sum: Debt, debt: Debt, sixteenths: i16) -> Debt {
    std::array::from_fn(|ink| sum[ink] + ((debt[ink] * sixteenths + 8) >> 4))
}
