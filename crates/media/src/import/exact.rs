//! Pictures that are already drawn in the palette's colours.

use parapara_core::Rgba;

use super::Bitmap;

/// Stands for a transparent pixel among palette indices.
pub(super) const CLEAR: u8 = 255;

/// The colour that people pick when they mean `ink`: FF0000 for a softer red.
pub(super) fn pure(ink: Rgba) -> Rgba {
    ink.map(|value| if value < 128 { 0 } else { 255 })
}

/// A picture as palette indices.
pub(super) struct Drawing {
    pub pixels: Vec<u8>,
    /// How many pixels have each index.
    pub counts: [usize; 256],
    width: usize,
}

impl Drawing {
    /// `None` if any pixel has another colour.
    pub fn read(picture: &Bitmap, palette: &[Rgba]) -> Option<Self> {
        let index = |pixel: Rgba| {
            let find = |form: fn(Rgba) -> Rgba| palette.iter().position(|&ink| form(ink) == pixel);
            if pixel[3] == 0 { Some(CLEAR) } else { find(|ink| ink).or_else(|| find(pure)).map(|index| index as u8) }
        };
        let mut drawing = Self { pixels: Vec::new(), counts: [0; 256], width: picture.width };
        for run in picture.pixels.chunk_by(|a, b| a == b) {
            let index = index(run[0])?;
            drawing.counts[usize::from(index)] += run.len();
            drawing.pixels.resize(drawing.pixels.len() + run.len(), index);
        }
        Some(drawing)
    }

    /// Whether `set` has every colour that is used.
    pub fn fits(&self, set: &[u8]) -> bool {
        (0..CLEAR).all(|index| self.counts[usize::from(index)] == 0 || set.contains(&index))
    }

    /// Whether it is all one colour.
    pub fn is_blank(&self) -> bool {
        self.counts.contains(&self.pixels.len())
    }

    /// Whether it is transparent all over.
    pub fn is_clear(&self) -> bool {
        self.counts[usize::from(CLEAR)] == self.pixels.len()
    }

    /// The largest whole number by which it may have been enlarged.
    pub fn enlargement(&self) -> usize {
        let mut side = gcd(self.width, self.pixels.len() / self.width);
        let mut above: &[u8] = &[];
        for (y, row) in self.pixels.chunks_exact(self.width).enumerate() {
            if side > 1 && row != above {
                side = row.chunk_by(|a, b| a == b).fold(gcd(side, y), |side, run| gcd(side, run.len()));
            }
            above = row;
        }
        side
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
