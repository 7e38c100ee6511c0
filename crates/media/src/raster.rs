//! What the picture writers share: checks of their input, changed rectangles and scaling.

use std::ops::Range;

use parapara_core::{Animation, AnimationInfo, Error, Frame, Result, Rgba, Within, limits};

/// A rectangle of at least one pixel. `right` and `bottom` lie just outside it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rect {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

impl Rect {
    /// Stands in where nothing has changed, as no format allows an empty frame.
    pub const CORNER: Self = Self { left: 0, top: 0, right: 1, bottom: 1 };

    pub fn width(self) -> usize {
        self.right - self.left
    }

    pub fn height(self) -> usize {
        self.bottom - self.top
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

/// The checked size, scale and number of colours of the pictures being written.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Raster {
    pub width: usize,
    pub height: usize,
    pub scale: usize,
    colours: usize,
}

impl Raster {
    pub fn new(width: usize, height: usize, palette: &[Rgba], scale: usize) -> Result<Self> {
        if scale == 0 {
            return Err(Error::request("the scale is too small").expected("at least 1", scale));
        }
        if width == 0 || height == 0 {
            return Err(Error::request("the picture is empty").expected("at least 1x1", format!("{width}x{height}")));
        }
        if !(1..=256).contains(&palette.len()) {
            return Err(Error::request("wrong number of colours").expected("1 to 256", palette.len()));
        }
        let pixels = [width, height, scale, scale].iter().fold(1u64, |product, &n| product.saturating_mul(n as u64));
        limits::OUTPUT_PIXELS.check(pixels)?;
        Ok(Self { width, height, scale, colours: palette.len() })
    }

    pub fn of_animation(info: &AnimationInfo, scale: usize) -> Result<Self> {
        if info.durations.is_empty() {
            return Err(Error::request("the animation has no frames"));
        }
        Self::new(info.width, info.height, &info.palette, scale)
    }

    pub fn whole(self) -> Rect {
        Rect { left: 0, top: 0, right: self.width, bottom: self.height }
    }

    pub fn scaled(self, rect: Rect) -> Rect {
        let [left, top, right, bottom] = [rect.left, rect.top, rect.right, rect.bottom].map(|edge| edge * self.scale);
        Rect { left, top, right, bottom }
    }

    /// Where `rows` lie among the pixels.
    pub fn span(self, rows: &Range<usize>) -> Range<usize> {
        rows.start * self.width..rows.end * self.width
    }

    /// Where each row of `rect` lies among the pixels.
    pub fn spans(self, rect: Rect) -> impl Iterator<Item = Range<usize>> {
        (rect.top..rect.bottom).map(move |y| y * self.width + rect.left..y * self.width + rect.right)
    }

    pub fn check_length<T>(self, pixels: &[T]) -> Result<()> {
        if pixels.len() == self.width * self.height {
            return Ok(());
        }
        Err(Error::request("wrong number of pixels").expected(self.width * self.height, pixels.len()))
    }

    pub fn check_indices(self, pixels: &[u8]) -> Result<()> {
        let highest = pixels.iter().fold(0, |highest, &index| index.max(highest));
        if usize::from(highest) < self.colours {
            return Ok(());
        }
        Err(Error::request("a pixel is past the palette").expected(format!("at most {}", self.colours - 1), highest))
    }

    /// Decodes the next frame of a pass that starts at 0. Frame 0 counts as all new, whatever was decoded before.
    pub fn frame(self, animation: &mut dyn Animation, index: usize) -> Result<Frame<'_>> {
        let mut frame = animation.frame(index)?;
        self.check_length(frame.pixels).within(format_args!("frame {index}"))?;
        let end = frame.changed_rows.end.min(self.height);
        frame.changed_rows = if index == 0 { 0..self.height } else { frame.changed_rows.start.min(end)..end };
        Ok(frame)
    }

    /// Narrows `rows` to those from the first that differs to the last, if any does.
    pub fn changed_rows(self, before: &[u8], after: &[u8], rows: Range<usize>) -> Option<Range<usize>> {
        let differs = |&y: &usize| before[y * self.width..][..self.width] != after[y * self.width..][..self.width];
        let top = rows.clone().find(differs)?;
        Some(top..(top + 1..rows.end).rfind(differs).unwrap_or(top) + 1)
    }

    /// The smallest rectangle that holds all differences within `rows`.
    pub fn changed_rect(self, before: &[u8], after: &[u8], rows: Range<usize>) -> Option<Rect> {
        let rows = self.changed_rows(before, after, rows)?;
        self.bounds(before, after, rows, |old, new| old ^ new)
    }

    /// The smallest rectangle that holds the pixels of `rows` for which `mark` is not 0.
    pub fn bounds(self, before: &[u8], after: &[u8], rows: Range<usize>, mark: impl Fn(u8, u8) -> u8) -> Option<Rect> {
        // Folding the rows into one has no early exit, so it is vectorised.
        let mut columns = vec![0; self.width];
        let mut marked_rows = None;
        for y in rows {
            let mut in_row = 0;
            let pairs = before[y * self.width..].iter().zip(&after[y * self.width..]);
            for (column, (&old, &new)) in columns.iter_mut().zip(pairs) {
                *column |= mark(old, new);
                in_row |= mark(old, new);
            }
            if in_row != 0 {
                marked_rows.get_or_insert(y..y).end = y + 1;
            }
        }
        let rows = marked_rows?;
        let left = columns.iter().position(|&column| column != 0)?;
        let right = columns.iter().rposition(|&column| column != 0)? + 1;
        Some(Rect { left, top: rows.start, right, bottom: rows.end })
    }

    /// Replaces `out` with the scaled pixels of `rect`.
    pub fn crop(self, pixels: &[u8], rect: Rect, out: &mut Vec<u8>) {
        out.clear();
        for span in self.spans(rect) {
            let start = out.len();
            self.widen(&pixels[span], out);
            self.repeat_row(start, out);
        }
    }

    /// Appends `row`, with each pixel `scale` times.
    pub fn widen(self, row: &[u8], out: &mut Vec<u8>) {
        if self.scale == 1 {
            out.extend_from_slice(row);
        } else {
            row.iter().for_each(|&pixel| out.extend(std::iter::repeat_n(pixel, self.scale)));
        }
    }

    /// Repeats the row from `start` to the end of `out` until it is there `scale` times.
    pub fn repeat_row(self, start: usize, out: &mut Vec<u8>) {
        let row = start..out.len();
        (1..self.scale).for_each(|_| out.extend_from_within(row.clone()));
    }
}
