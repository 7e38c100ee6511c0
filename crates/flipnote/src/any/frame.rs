//! What the frames of both consoles have in common.

use std::fmt::Debug;
use std::hash::Hash;

use parapara_core::{Result, Rgba};

use super::sealed::Sealed;
use crate::Ink;

/// A [`ppm::Frame`](crate::ppm::Frame) or a [`kwz::Frame`](crate::kwz::Frame). No other type can implement it.
///
/// Layers and pens are numbered from 0. A method may panic if it is given one that the frame does not have.
/// A pixel of a layer is 0 where it is clear, 1 for the layer's first pen and 2 for its second.
pub trait AnyFrame: Sealed + Debug + Clone + Default + PartialEq + Send + Sync {
    /// Pixels in a row.
    const WIDTH: usize;
    /// Rows.
    const HEIGHT: usize;
    /// How many layers a frame has.
    const LAYERS: usize;
    /// How many pens each layer has.
    const PENS: usize;
    /// The colours that the console shows.
    const PALETTE: &[Rgba];
    /// The name of each entry of [`PALETTE`](Self::PALETTE).
    const INKS: &[Ink];
    /// How many of [`INKS`](Self::INKS), counted from the first, can be the paper's colour.
    const PAPERS: usize;

    /// The pixels of one layer. The default is clear.
    type Layer: Debug + Clone + Default + Eq + Hash + Send + Sync;

    /// The layers, from the top.
    fn layers(&self) -> &[Self::Layer];
    /// The layers, to replace.
    fn layers_mut(&mut self) -> &mut [Self::Layer];
    /// A pixel of a layer. Outside the picture all is clear.
    fn pixel(layer: &Self::Layer, x: usize, y: usize) -> u8;
    /// A layer whose pixels are `pixel(x, y)`. On a DSi, every value but 0 is the layer's one pen.
    fn layer_from(pixel: impl FnMut(usize, usize) -> u8) -> Self::Layer;
    /// For each of [`AnyDraft::EFFECTS`](crate::AnyDraft::EFFECTS), whether it starts on this frame.
    fn effects(&self) -> &[bool];
    /// [`effects`](Self::effects), to change.
    fn effects_mut(&mut self) -> &mut [bool];
    /// How far back each layer lies on a 3DS. It is empty on a DSi.
    fn depths(&self) -> &[u8];
    /// [`depths`](Self::depths), to change.
    fn depths_mut(&mut self) -> &mut [u8];
    /// The colour behind the layers.
    fn paper(&self) -> Ink;
    /// Sets the paper's colour. It fails if the console has no such paper.
    fn set_paper(&mut self, ink: Ink) -> Result<()>;
    /// The colour of one of a layer's pens.
    fn pen(&self, layer: usize, pen: usize) -> Ink;
    /// Sets a pen's colour. It fails if the console has no such pen. On a DSi, black and white become [`Ink::Inverse`].
    fn set_pen(&mut self, layer: usize, pen: usize, ink: Ink) -> Result<()>;

    /// A layer with `pen` of each of `pixels`, which cover the frame row by row.
    #[doc(hidden)]
    fn layer_of(pixels: &[u8], pen: impl Fn(u8) -> u8) -> Self::Layer {
        Self::layer_from(|x, y| pen(pixels[y * Self::WIDTH + x]))
    }

    #[doc(hidden)]
    fn as_dsi(&self) -> Option<&crate::ppm::Frame> {
        None
    }

    #[doc(hidden)]
    fn as_dsi_mut(&mut self) -> Option<&mut crate::ppm::Frame> {
        None
    }

    /// The index of a colour in [`PALETTE`](Self::PALETTE). It fails if the console does not have that colour.
    fn palette_index(ink: Ink) -> Result<usize> {
        ink.index_in(Self::INKS, "this kind of note")
    }
}
