//! What goes into making new graphics, and what comes out.

use parapara_core::{Error, Picture, Result, Rgba};

use super::block::Block;
use super::shade::{CLEAR, Ink, ink_of};
use crate::graphics::{Colour, Depth, Palette, Tiles};

/// Any picture.
#[derive(Debug, Clone, Copy)]
pub struct Artwork<'a> {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Row by row.
    pub pixels: &'a [Rgba],
    /// The same picture with its own palette, which is kept if the console can use it as it is.
    pub indexed: Option<&'a Picture>,
}

/// How new graphics are made.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// By default 4 bits, or 8 if only that keeps every colour and `palettes` is not set.
    pub depth: Option<Depth>,
    /// The most palettes, up to 16. By default 16 at 4 bits and one at 8. A sheet has one.
    pub palettes: Option<usize>,
    /// Whether colours that do not fit are an error, instead of being reduced.
    pub exact: bool,
    /// A colour that stands for transparency. It becomes colour 0.
    pub transparent: Option<Colour>,
    /// The most tiles for a screen, if fewer than 1,024.
    pub most_tiles: Option<usize>,
    /// Whether a screen with too many tiles has the most alike of them merged, instead of being refused.
    pub merge_similar: bool,
    /// Whether a wide screen is stored in plain rows, as raw maps are, instead of a text background's squares.
    pub plain_rows: bool,
}

/// New tiles and their palette.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Made {
    /// Whole palettes, one after another.
    pub palette: Palette,
    /// The pixels.
    pub tiles: Tiles,
    /// Whether every pixel kept its 15-bit colour.
    pub is_exact: bool,
}

impl Artwork<'_> {
    pub(super) fn inks(&self, options: &Options) -> Result<Block<Ink>> {
        if self.pixels.is_empty() || self.width.checked_mul(self.height) != Some(self.pixels.len()) {
            return Err(Error::request("the picture's pixels do not fill its size"));
        }
        let key = options.transparent.map(|colour| colour.0 & !CLEAR);
        let inks = self.pixels.iter().map(|&pixel| Some(ink_of(pixel)).filter(|&ink| Some(ink) != key));
        Ok(Block { width: self.width, pixels: inks.map(|ink| ink.unwrap_or(CLEAR)).collect() })
    }
}
