//! Pictures made into graphics, and edits put back.

mod corpus;
mod making;
mod repainting;
#[path = "../support/mod.rs"]
mod support;

use parapara_core::Rgba;
use parapara_nitro::graphics::import::{Artwork, Edited};

/// A picture whose transparent pixels are all alike.
#[derive(Debug, Clone, PartialEq)]
struct Canvas {
    width: usize,
    pixels: Vec<Rgba>,
}

impl Canvas {
    fn new(width: usize, pixels: impl IntoIterator<Item = Rgba>) -> Self {
        Self { width, pixels: pixels.into_iter().map(|pixel| if pixel[3] == 0 { [0; 4] } else { pixel }).collect() }
    }

    fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> Rgba) -> Self {
        Self::new(width, (0..width * height).map(|at| pixel(at % width, at / width)))
    }

    fn artwork(&self) -> Artwork<'_> {
        Artwork { width: self.width, height: self.pixels.len() / self.width, pixels: &self.pixels, indexed: None }
    }

    fn edited(&self) -> Edited<'_> {
        Edited { width: self.width, height: self.pixels.len() / self.width, pixels: &self.pixels, indices: None }
    }

    /// The visible pixels, by their place from `corner`.
    fn shown(&self, corner: [i32; 2]) -> Vec<([i32; 2], Rgba)> {
        let place = |at: usize| [(at % self.width) as i32 + corner[0], (at / self.width) as i32 + corner[1]];
        self.pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] != 0).map(|(at, &it)| (place(at), it)).collect()
    }
}
