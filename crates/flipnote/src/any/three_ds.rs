//! The traits for 3DS notes, comments and folder icons.

use std::ops::Range;

use parapara_core::{Error, Pcm, Result, Rgba};

use super::draft::{AnyDraft, forward_to_inherent_methods};
use super::frame::AnyFrame;
use crate::kwz::{self, Colour, Draft, Frame, Id, JpegEncoder, Layer};
use crate::{Authors, ConsoleId, Ink, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};

fn colour(ink: Ink) -> Result<Colour> {
    ink.index_in(&Ink::ALL[..Colour::ALL.len()], "a 3DS note").map(|index| Colour::ALL[index])
}

impl AnyFrame for Frame {
    const WIDTH: usize = kwz::WIDTH;
    const HEIGHT: usize = kwz::HEIGHT;
    const LAYERS: usize = 3;
    const PENS: usize = 2;
    const PALETTE: &[Rgba] = &kwz::PALETTE;
    const INKS: &[Ink] = Ink::ALL.split_at(6).0;
    const PAPERS: usize = 6;
    type Layer = Layer;

    fn layers(&self) -> &[Layer] {
        &self.layers
    }

    fn layers_mut(&mut self) -> &mut [Layer] {
        &mut self.layers
    }

    #[inline(always)]
    fn pixel(layer: &Layer, x: usize, y: usize) -> u8 {
        layer.get(x, y)
    }

    fn layer_from(pixel: impl FnMut(usize, usize) -> u8) -> Layer {
        Layer::from_fn(pixel)
    }

    fn effects(&self) -> &[bool] {
        &self.effects
    }

    fn effects_mut(&mut self) -> &mut [bool] {
        &mut self.effects
    }

    fn depths(&self) -> &[u8] {
        &self.depths
    }

    fn depths_mut(&mut self) -> &mut [u8] {
        &mut self.depths
    }

    fn paper(&self) -> Ink {
        Ink::ALL[self.paper as usize]
    }

    fn set_paper(&mut self, ink: Ink) -> Result<()> {
        colour(ink).map(|colour| self.paper = colour)
    }

    fn pen(&self, layer: usize, pen: usize) -> Ink {
        Ink::ALL[self.pens[layer][pen] as usize]
    }

    fn set_pen(&mut self, layer: usize, pen: usize, ink: Ink) -> Result<()> {
        colour(ink).map(|colour| self.pens[layer][pen] = colour)
    }
}

impl AnyDraft for Draft {
    const CONSOLE: &str = "3DS";
    const EXTENSION: &str = "kwz";
    const SAMPLE_RATE: u32 = kwz::SAMPLE_RATE;
    const SPEEDS: &[Speed] = &Speed::THREE_DS;
    const EFFECTS: &[Track] = &[Track::Se1, Track::Se2, Track::Se3, Track::Se4];
    const MAX_FRAMES: usize = Self::MAX_FRAMES;
    type Frame = Frame;

    forward_to_inherent_methods!();

    fn blank(kind: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self> {
        let mut draft = Self::new(name, id.parse()?, time)?;
        draft.set_kind(kind).map(|()| draft)
    }

    fn default_id(_: Option<ConsoleId>) -> String {
        Id::default().to_string()
    }

    fn to_bytes(&self, jpeg: JpegEncoder) -> Result<Vec<u8>> {
        Self::to_bytes(self, jpeg)
    }

    fn to_signed_bytes(&self, key: &PrivateKey, jpeg: JpegEncoder) -> Result<Vec<u8>> {
        Self::to_signed_bytes(self, key, jpeg)
    }

    fn layers_visible(&self) -> Vec<bool> {
        Self::layers_visible(self).into()
    }

    fn set_layers_visible(&mut self, visible: &[bool]) {
        Self::set_layers_visible(self, std::array::from_fn(|layer| visible[layer]));
    }

    fn save_as(&mut self, name: &str, id: &str, time: Timestamp) -> Result<()> {
        Self::save_as(self, name, id.parse()?, time)
    }

    fn created(&self) -> Option<Timestamp> {
        Some(Self::created(self))
    }

    fn set_created(&mut self, time: Timestamp) -> Result<()> {
        Self::set_created(self, time);
        Ok(())
    }

    fn name_on_disk(&self, _: Option<ConsoleId>) -> String {
        Self::name_on_disk(self)
    }
}
