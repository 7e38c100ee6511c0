//! Turns each pixel's mixture of inks into one ink.

use std::str::FromStr;

use parapara_core::{Error, Result};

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

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "threshold" | "none" => Ok(Self::Threshold),
            "ordered" => Ok(Self::Ordered),
            "diffusion" => Ok(Self::Diffusion),
            _ => Err(Error::request("unknown way to dither")
                .expected("auto, threshold, ordered or diffusion", format_args!("{name:?}"))),
        }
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

/// How much of each ink is owed, in 16ths of a share.
type Debt = [i16; MOST_INKS];
const DOT: i16 = WHOLE as i16 * 16;

impl Diffuser {
    /// Makes the next frame the first.
    pub fn forget(&mut self) {
        self.last.clear();
    }

    pub fn diffuse(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
        self.last.resize(keys.len(), None);
        let mut pixels = vec![0; keys.len()];
        let (mut here, mut below) = (vec![Debt::default(); width + 2], vec![Debt::default(); width + 2]);
        for y in 0..keys.len() / width {
            for step in 0..width {
                // Rows alternate in direction, which breaks up diagonal streaks.
                let (x, ahead, behind) = if y % 2 == 0 {
                    (step, step + 2, step)
                } else {
                    (width - 1 - step, width - 1 - step, width + 1 - step)
                };
                let at = y * width + x;
                let (mixture, mut debt) = (mixer.mix(keys[at]), here[x + 1]);
                let ink = settle(mixture, self.last[at], &mut debt);
                self.last[at] = Some((mixture, ink as u8));
                pixels[at] = mixer.inks[ink];
                pass_on(&mut here[ahead], debt, 7);
                pass_on(&mut below[behind], debt, 3);
                pass_on(&mut below[x + 1], debt, 5);
                pass_on(&mut below[ahead], debt, 1);
            }
            std::mem::swap(&mut here, &mut below);
            below.fill(Debt::default());
        }
        pixels
    }
}

/// Picks a pixel's ink, and leaves in `debt` what is still owed.
fn settle(mixture: Mixture, last: Option<(Mixture, u8)>, debt: &mut Debt) -> usize {
    let parts = mixture.parts();
    parts.iter().for_each(|&(ink, share)| debt[ink] += i16::from(share) * 16);
    let ink = match last {
        Some((before, ink)) if before == mixture => usize::from(ink),
        _ => {
            let loyalty = |ink| if last.is_some_and(|(_, last)| usize::from(last) == ink) { DOT / 2 } else { 0 };
            // Only the mixture's own inks may be used, so that no debt lands on clean paper.
            let own = parts.iter().filter(|part| part.1 > 0).map(|part| part.0);
            own.max_by_key(|&ink| debt[ink] + loyalty(ink)).unwrap_or(parts[0].0)
        }
    };
    debt[ink] -= DOT;
    for owed in debt {
        *owed = (*owed).clamp(-3 * DOT / 2, 3 * DOT / 2);
    }
    ink
}

fn pass_on(to: &mut Debt, debt: Debt, sixteenths: i16) {
    for ink in 0..MOST_INKS {
        to[ink] += (debt[ink] * sixteenths + 8) >> 4;
    }
}
