//! Pictures that are partly transparent, and so need paper behind them.

use parapara_core::Rgba;

use super::Bitmap;
use super::fit::over_backdrop;
use super::planes::{FRACTION, split};

/// A colour from this brightness on would be lost on white paper.
const LIGHT: i16 = 200 << FRACTION;
/// Video codecs leave this much opacity where there was none.
const STRAY_OPACITY: u8 = 8;

pub(super) fn is_opaque(picture: &Bitmap) -> bool {
    picture.pixels.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 == 255
}

impl Bitmap {
    /// Whether it is transparent all over.
    #[doc(hidden)]
    pub fn is_clear(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] <= STRAY_OPACITY)
    }

    /// Makes it opaque, with `paper` behind it.
    #[doc(hidden)]
    pub fn lay_on(&mut self, paper: Rgba) {
        self.pixels = over_backdrop(&self.pixels, Some(paper)).into_owned();
        self.pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
    }
}

/// Whether most of the outline of what is drawn is light. Only the outline meets the paper: a white figure with a black
/// edge shows well on white.
pub(super) fn has_light_outline(picture: &Bitmap) -> bool {
    let half = picture.pixels.iter().map(|pixel| pixel[3]).max().unwrap_or(0) / 2;
    let is_drawn = |pixel: &Rgba| pixel[3] > half;
    let beside = picture.pixels.chunks(picture.width).flat_map(|row| row.iter().zip(&row[1..]));
    let above = picture.pixels.iter().zip(&picture.pixels[picture.width..]);
    let edges = beside.chain(above).filter(|(a, b)| is_drawn(a) != is_drawn(b));
    let votes = edges.map(|(a, b)| if split(*if is_drawn(a) { a } else { b })[0] >= LIGHT { 1 } else { -1 });
    votes.sum::<i64>() > 0
}
