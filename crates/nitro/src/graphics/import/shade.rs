//! How colours compare.

use parapara_core::Rgba;

/// The console has no partial transparency.
pub(super) fn is_opaque(pixel: Rgba) -> bool {
    pixel[3] >= 0x80
}

/// The square of how different two colours look. The eye sees green best.
#[inline]
pub(super) fn distance(a: Rgba, b: Rgba) -> u32 {
    let square = |channel: usize| u32::from(a[channel].abs_diff(b[channel])).pow(2);
    3 * square(0) + 4 * square(1) + 2 * square(2)
}
