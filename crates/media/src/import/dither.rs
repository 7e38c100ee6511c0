//! Turns each pixel's mixture of inks into one ink.

use std::str::FromStr;

use parapara_core::{Error, Result, names};

use super::mixture::{Key, Mixer, Mixture, WHOLE};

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

/// The firmness of a pixel that must be drawn as it is. At 0, another ink would do nearly as well.
pub(super) const FIRM: u8 = 3;
/// How many shares its mixture would have to change by for a pixel to get another ink, for each step of firmness.
const MARGINS: [u8; FIRM as usize] = [2, 4, 8];

/// Each pixel's palette index, and its firmness.
pub(super) type Dots = (Vec<u8>, Vec<u8>);

#[inline]
fn firmness(margin: u8) -> u8 {
    MARGINS.iter().map(|&least| u8::from(margin >= least)).sum()
}

/// The ink with the largest share.
pub(super) fn threshold(keys: &[Key], width: usize, mixer: &mut Mixer) -> Dots {
    by_rows(
        keys,
        width,
        mixer,
        |_| [0; 8],
        |mixture, _| {
            let [a, b, c] = mixture.parts();
            let larger = |a: (u8, u8), b: (u8, u8)| if b.1 > a.1 { b } else { a };
            let (place, share) = larger(larger(a, b), c);
            (place, firmness(share.saturating_sub(WHOLE / 2)))
        },
    )
}

/// The level of a pixel in Bayer's 8x8 matrix.
fn bayer(x: usize, y: usize) -> u8 {
    (0..3).fold(0, |level, bit| level << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1) as u8
}

pub(super) fn ordered(keys: &[Key], width: usize, mixer: &mut Mixer) -> Dots {
    by_rows(
        keys,
        width,
        mixer,
        |y| std::array::from_fn(|x| bayer(x, y)),
        |mixture, level| (mixture.ink_at(level), firmness(mixture.margin_at(level))),
    )
}

/// Has `dot` give each pixel the place of its ink and its firmness, from its mixture and its level in a repeating row.
/// The mixtures are looked up first, so that `dot` vectorises.
#[inline]
fn by_rows(
    keys: &[Key],
    width: usize,
    mixer: &mut Mixer,
    levels: impl Fn(usize) -> [u8; 8],
    dot: impl Fn(Mixture, u8) -> (u8, u8),
) -> Dots {
    let (mut places, mut firmness) = (vec![0; keys.len()], vec![0; keys.len()]);
    let (levels, mut mixtures) =
        ([0, 1, 2, 3, 4, 5, 6, 7].map(|y| levels(y).repeat(width.div_ceil(8))), vec![Mixture::NONE; width]);
    let rows = places.chunks_exact_mut(width).zip(firmness.chunks_exact_mut(width));
    for ((keys, levels), (places, firmness)) in keys.chunks_exact(width).zip(levels.iter().cycle()).zip(rows) {
        mixtures.iter_mut().zip(keys).for_each(|(mixture, &key)| *mixture = mixer.mix(key));
        for ((place, firmness), (&mixture, &level)) in places.iter_mut().zip(firmness).zip(mixtures.iter().zip(levels))
        {
            (*place, *firmness) = dot(mixture, level);
        }
    }
    (mixer.palette_indices(&places), firmness)
}
