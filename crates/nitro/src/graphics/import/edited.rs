//! Tells a person's edits from what the editor did in saving.

use std::collections::{HashMap, HashSet};

use parapara_core::{Error, Result, Rgba};

use super::shade::is_opaque;
use crate::graphics::{Colour, Drawing, Painting};

/// A picture as an editor saved it.
#[derive(Debug, Clone, Copy)]
pub struct Edited<'a> {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Row by row.
    pub pixels: &'a [Rgba],
    /// A palette PNG's own indices. They only tell apart entries of the same colour.
    pub indices: Option<&'a [u8]>,
}

impl Edited<'_> {
    /// The error for a picture that was exported at `width` by `height`.
    #[doc(hidden)]
    pub fn wrong_size(&self, width: usize, height: usize) -> Error {
        Error::request("the picture is not of the size that was exported")
            .expected(format_args!("{width}x{height}"), format_args!("{}x{}", self.width, self.height))
    }

    pub(super) fn check_size(&self, &Drawing { width, height, .. }: &Drawing) -> Result<()> {
        if (self.width, self.height) != (width, height) {
            return Err(self.wrong_size(width, height));
        }
        if self.pixels.len() != width * height || self.indices.is_some_and(|all| all.len() != width * height) {
            return Err(Error::request("the picture's pixels do not fill its size"));
        }
        Ok(())
    }

    /// A position in words.
    pub(super) fn place(&self, position: usize) -> String {
        format!("x {}, y {}", position % self.width, position / self.width)
    }

    /// Whether it shows anything else than `old`, which must have its size.
    pub fn differs_from(&self, old: &Painting, palette: &[Option<Colour>]) -> bool {
        let comparison = Comparison::new(old, *self, palette);
        (0..old.colours.len()).any(|position| comparison.is_edited(position))
    }
}

/// An edited picture beside the one that it was made from.
pub(super) struct Comparison<'a> {
    old: &'a Painting,
    new: Edited<'a>,
    palette: &'a [Option<Colour>],
    /// The number of the colour that is index 0 of the exported picture.
    first_colour: u16,
    /// Whether transparency was lost, or never exported.
    is_flat: bool,
    /// The colour that the editor put behind the picture, if it is not the palette's own backdrop.
    pub matte: Option<Colour>,
    /// A colour that could be such a matte, but was taken for paint.
    pub plate: Option<Colour>,
    /// The indices that some pixel still has, if the palette is in its old order. An editor that merges or exchanges
    /// equal entries moves all their pixels, which is no edit.
    kept: [bool; 256],
}

impl<'a> Comparison<'a> {
    pub fn new(old: &'a Painting, new: Edited<'a>, palette: &'a [Option<Colour>]) -> Self {
        let first_colour = old.colours.iter().max().map_or(0, |most| most & !0xFF);
        let mut this =
            Self { old, new, palette, first_colour, is_flat: false, matte: None, plate: None, kept: [false; 256] };
        let agrees = |(&index, &pixel)| !is_opaque(pixel) || this.shows(first_colour + u16::from(index), pixel);
        let in_order = new.indices.filter(|indices| indices.iter().zip(new.pixels).all(agrees));
        for (&index, &number) in in_order.unwrap_or_default().iter().zip(&old.colours) {
            this.kept[usize::from(index)] |= index == number as u8;
        }

        // For each colour that fills holes: how many, and how many of them as their own backdrop.
        let (mut holes, mut fillings) = (0, HashMap::<u16, [usize; 2]>::new());
        for (&number, &pixel) in old.colours.iter().zip(new.pixels) {
            holes += usize::from(this.is_hole(number));
            if this.is_hole(number) && is_opaque(pixel) {
                let [count, backdrops] = fillings.entry(Colour::from_rgba(pixel).0).or_default();
                (*count, *backdrops) = (*count + 1, *backdrops + usize::from(this.is_backdrop(number, pixel)));
            }
        }
        let is_opaque = new.pixels.iter().all(|&pixel| is_opaque(pixel));
        this.is_flat = is_opaque || 2 * fillings.values().map(|[_, backdrops]| backdrops).sum::<usize>() > holes;
        let usual = fillings.into_iter().find(|&(_, [count, _])| 2 * count > holes);
        if this.is_flat && in_order.is_none() {
            this.plate = usual.map(|(colour, _)| Colour(colour)).filter(|&colour| this.is_plate(colour));
        }
        if this.plate.is_some() {
            this.is_flat = false;
            return this;
        }
        let usual = usual.filter(|&(_, [count, backdrops])| backdrops < count);
        // Any other colour of the palette is somebody's paint.
        let is_matte = |&colour: &u16| {
            matches!(colour, 0 | 0x7FFF) || !palette.iter().flatten().any(|known| known.0 & 0x7FFF == colour)
        };
        if is_opaque && in_order.is_none() && holes < old.colours.len() {
            this.matte = usual.map(|(colour, _)| colour).filter(is_matte).map(Colour);
        }
        this
    }

    /// Whether `colour` can be painted, and also covers most of what the picture showed. Flattening does not do that.
    fn is_plate(&self, colour: Colour) -> bool {
        let (pixel, row) = (colour.to_rgba(), self.old.depth.colours() as u16);
        let (mut shown, mut covered, mut rows) = (0, 0, HashSet::new());
        for (&number, &new) in self.old.colours.iter().zip(self.new.pixels).filter(|(own, _)| !self.is_hole(**own)) {
            rows.insert(number / row * row);
            if !self.shows(number, pixel) {
                shown += 1;
                covered += usize::from(is_opaque(new) && Colour::from_rgba(new) == colour);
            }
        }
        2 * covered > shown && rows.iter().any(|first| (1..row).any(|index| self.shows(first + index, pixel)))
    }

    fn is_hole(&self, number: u16) -> bool {
        usize::from(number).is_multiple_of(self.old.depth.colours())
    }

    fn is_backdrop(&self, number: u16, pixel: Rgba) -> bool {
        [number, self.first_colour + (number & 0xFF), 0].into_iter().any(|number| self.shows(number, pixel))
    }

    pub fn shade(&self, number: u16) -> Rgba {
        self.old.shade(number, self.palette, true)
    }

    /// Whether colour `number` looks like `pixel`. The greys that stand for missing colours are finer than 15 bits.
    pub fn shows(&self, number: u16, pixel: Rgba) -> bool {
        match self.palette.get(usize::from(number)) {
            Some(Some(colour)) => colour.0 & 0x7FFF == Colour::from_rgba(pixel).0,
            _ => self.shade(number)[..3] == pixel[..3],
        }
    }

    /// Whether `pixel` can stand for transparency where colour `number` would be the backdrop.
    pub fn may_be_hole(&self, number: u16, pixel: Rgba) -> bool {
        self.is_flat && (self.is_backdrop(number, pixel) || self.matte == Some(Colour::from_rgba(pixel)))
    }

    /// The picture's own index at a position, within one palette.
    pub fn own_index(&self, position: usize) -> Option<u8> {
        self.new.indices.map(|indices| indices[position] & (self.old.depth.colours() - 1) as u8)
    }

    pub fn is_edited(&self, position: usize) -> bool {
        let (number, pixel) = (self.old.colours[position], self.new.pixels[position]);
        if !is_opaque(pixel) {
            return !self.is_hole(number);
        }
        let looks_alike =
            if self.is_hole(number) { self.may_be_hole(number, pixel) } else { self.shows(number, pixel) };
        let old_index = (usize::from(number) % self.old.depth.colours()) as u8;
        !looks_alike || (self.kept[usize::from(number as u8)] && self.own_index(position) != Some(old_index))
    }
}
