//! Black bars round an animation.

use parapara_core::{AnimationInfo, Frame, Rgba};

const BLACK: Rgba = [0, 0, 0, 0xFF];

/// A larger animation with the real one inside it. The bars are pixels like any other, so no writer knows of them.
pub(crate) struct Matte {
    info: AnimationInfo,
    /// Where the real one starts.
    left: usize,
    top: usize,
    inner_width: usize,
    pixels: Vec<u8>,
    is_new: bool,
}

impl Matte {
    /// If all 256 colours are taken, the darkest stands in for black.
    pub fn new(inner: &AnimationInfo, (width, height): (usize, usize), (left, top): (usize, usize)) -> Self {
        let mut info = AnimationInfo { width, height, ..inner.clone() };
        if info.palette.len() < 256 && !info.palette.contains(&BLACK) {
            info.palette.push(BLACK);
        }
        let lightness = |&[red, green, blue, opacity]: &Rgba| (opacity == 0, red as u32 + green as u32 + blue as u32);
        let darkest = (0..=u8::MAX).zip(&info.palette).min_by_key(|(_, colour)| lightness(colour));
        let pixels = vec![darkest.map_or(0, |(index, _)| index); width * height];
        Self { info, left, top, inner_width: inner.width, pixels, is_new: true }
    }

    /// The size and colours with the bars.
    pub fn info(&self) -> &AnimationInfo {
        &self.info
    }

    pub fn around(&mut self, frame: &Frame<'_>) -> Frame<'_> {
        for y in frame.changed_rows.clone() {
            self.pixels[(self.top + y) * self.info.width + self.left..][..self.inner_width]
                .copy_from_slice(&frame.pixels[y * self.inner_width..][..self.inner_width]);
        }
        let moved = self.top + frame.changed_rows.start..self.top + frame.changed_rows.end;
        let changed_rows = if std::mem::take(&mut self.is_new) { 0..self.info.height } else { moved };
        Frame { pixels: &self.pixels, changed_rows, shift: frame.shift }
    }
}
