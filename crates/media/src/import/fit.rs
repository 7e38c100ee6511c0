//! Where a picture goes on the canvas, and scaling it to there.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

use parapara_core::{Error, Result, Rgba, names};

use super::Bitmap;

/// What to do with a picture whose shape is not the canvas's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// Show all of it, between bars of paper.
    #[default]
    Fit,
    /// Cover the canvas, and crop what is left over.
    Fill,
    /// Cover the canvas, and change the picture's shape.
    Stretch,
}

impl FromStr for Fit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(
            text,
            "unknown way to fit",
            [("fit", Self::Fit), ("fill", Self::Fill), ("stretch", Self::Stretch)],
        )
    }
}

/// Width and height.
pub(super) type Size = [usize; 2];

/// Along one direction, the pixels of the picture that are shown and those of the canvas that show them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Span {
    from: Range<usize>,
    pub to: Range<usize>,
}

impl Span {
    /// The source pixel under the middle of each canvas pixel.
    fn nearest(&self) -> impl Iterator<Item = usize> {
        let (from, to) = (self.from.len() as u64, self.to.len() as u64);
        (0..to).map(move |at| self.from.start + ((2 * at + 1) * from / (2 * to)) as usize)
    }

    /// For each canvas pixel, the first source pixel that it covers and the share of each, in 256ths.
    fn shares(&self) -> Vec<(usize, Vec<u16>)> {
        let (from, to) = (self.from.len() as u64, self.to.len() as u64);
        // Blending the edges of enlarged pixels would blur pixel art.
        if to >= 2 * from {
            return self.nearest().map(|at| (at, vec![256])).collect();
        }
        let covered = |at: u64| {
            let (start, end) = (at * from, (at + 1) * from);
            let before = |pixel: u64| (((pixel * to).clamp(start, end) - start) * 256 + from / 2) / from;
            let shares = (start / to..end.div_ceil(to)).map(|pixel| (before(pixel + 1) - before(pixel)) as u16);
            (self.from.start + (start / to) as usize, shares.collect())
        };
        (0..to).map(covered).collect()
    }
}

/// A picture's place on the canvas.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Placement {
    pub across: Span,
    pub down: Span,
}

impl Placement {
    /// With `whole`, a small picture that is fitted grows by a whole number only, so that its pixels stay even.
    pub fn new(picture: Size, canvas: Size, fit: Fit, whole: bool) -> Self {
        let times = (canvas[0] / picture[0]).min(canvas[1] / picture[1]);
        let (from, to) = match fit {
            Fit::Fit if whole && times > 0 => (picture, picture.map(|length| length * times)),
            Fit::Fit => (picture, largest_inside(canvas, picture)),
            Fit::Fill => (largest_inside(picture, canvas), canvas),
            Fit::Stretch => (picture, canvas),
        };
        let centred = |part: usize, all: usize| (all - part) / 2..(all - part) / 2 + part;
        let [across, down] =
            [0, 1].map(|way| Span { from: centred(from[way], picture[way]), to: centred(to[way], canvas[way]) });
        Self { across, down }
    }

    /// The size on the canvas.
    pub fn size(&self) -> Size {
        [self.across.to.len(), self.down.to.len()]
    }

    /// Source pixels for each canvas pixel, in the direction that shrinks most.
    pub fn shrinkage(&self) -> f32 {
        let [across, down] = [&self.across, &self.down].map(|span| span.from.len() as f32 / span.to.len() as f32);
        across.max(down)
    }

    /// Whether squares of `side` source pixels each get at least one canvas pixel.
    pub fn keeps(&self, side: usize) -> bool {
        [&self.across, &self.down].iter().all(|span| span.from.len().div_ceil(side) <= span.to.len())
    }

    /// Scales palette indices, in rows of `width`, without mixing them.
    pub fn sample(&self, pixels: &[u8], width: usize) -> Vec<u8> {
        let columns: Vec<usize> = self.across.nearest().collect();
        let mut scaled = Vec::with_capacity(columns.len() * self.down.to.len());
        for y in self.down.nearest() {
            let row = &pixels[y * width..][..width];
            scaled.extend(columns.iter().map(|&x| row[x]));
        }
        scaled
    }

    /// Scales a picture by averaging areas, laid on `backdrop` if there is one.
    pub fn average<'a>(&self, picture: &'a Bitmap, backdrop: Option<Rgba>) -> Cow<'a, [Rgba]> {
        let size = [picture.width, picture.height];
        if self.size() == size && [self.across.from.len(), self.down.from.len()] == size {
            return over_backdrop(&picture.pixels, backdrop);
        }
        let (columns, shown) = (self.across.shares(), &self.across.from);
        let mut scaled = Vec::with_capacity(columns.len() * self.down.to.len());
        let mut sums = vec![[0u16; 4]; shown.len()];
        for (top, shares) in self.down.shares() {
            sums.fill([0; 4]);
            for (y, share) in (top..).zip(shares) {
                let row = over_backdrop(&picture.pixels[y * picture.width..][shown.clone()], backdrop);
                for (sum, &value) in sums.as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                    *sum += share * u16::from(value);
                }
            }
            scaled.extend(columns.iter().map(|(left, shares)| {
                let mut total = [1u32 << 15; 4];
                for (sum, &share) in sums[left - shown.start..].iter().zip(shares) {
                    total = std::array::from_fn(|channel| total[channel] + u32::from(sum[channel]) * u32::from(share));
                }
                total.map(|value| (value >> 16) as u8)
            }));
        }
        scaled.into()
    }
}

/// The largest size within `bounds` that has the proportions of `shape`.
fn largest_inside(bounds: Size, shape: Size) -> Size {
    [(0, 1), (1, 0)].map(|(way, other)| {
        let length = (bounds[other] as u64 * shape[way] as u64 + shape[other] as u64 / 2) / shape[other] as u64;
        length.clamp(1, bounds[way] as u64) as usize
    })
}

pub(super) fn over_backdrop(pixels: &[Rgba], backdrop: Option<Rgba>) -> Cow<'_, [Rgba]> {
    let Some(backdrop) = backdrop else { return pixels.into() };
    let blend = |pixel: &Rgba| {
        let opacity = u16::from(pixel[3]);
        std::array::from_fn(|channel| {
            ((u16::from(pixel[channel]) * opacity + u16::from(backdrop[channel]) * (255 - opacity) + 127) / 255) as u8
        })
    };
    pixels.iter().map(blend).collect()
}
