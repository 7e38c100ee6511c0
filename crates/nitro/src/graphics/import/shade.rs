//! How colours compare.

use parapara_core::Rgba;

use crate::graphics::Colour;

/// The console has no partial transparency.
pub(crate) fn is_opaque(pixel: Rgba) -> bool {
    pixel[3] >= 0x80
}

/// The square of how different two colours look. The eye sees green best.
#[inline]
pub(super) fn distance(a: Rgba, b: Rgba) -> u32 {
    let square = |channel: usize| u32::from(a[channel].abs_diff(b[channel])).pow(2);
    3 * square(0) + 4 * square(1) + 2 * square(2)
}

/// A pixel as the 15 bits of its colour, or [`CLEAR`].
pub(super) type Ink = u16;

/// Transparency. It is also the number of colours.
pub(super) const CLEAR: Ink = 0x8000;

pub(super) fn ink_of(pixel: Rgba) -> Ink {
    if is_opaque(pixel) { Colour::from_rgba(pixel).0 } else { CLEAR }
}

pub(super) fn rgba_of(ink: Ink) -> Rgba {
    if ink == CLEAR { [0; 4] } else { Colour(ink).to_rgba() }
}

/// Which of `palette` is closest to `colour`, and how far off it is.
pub(crate) fn closest(palette: &[Rgba], colour: Rgba) -> (usize, u32) {
    let distances = palette.iter().map(|&entry| distance(entry, colour));
    distances.enumerate().min_by_key(|&(_, away)| away).unwrap_or((0, u32::MAX))
}
