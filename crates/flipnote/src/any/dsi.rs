//! The traits for DSi notes.

use std::ops::Range;

use parapara_core::{Error, Pcm, Result, Rgba};

use super::draft::{AnyDraft, forward_to_inherent_methods};
use super::frame::AnyFrame;
use crate::kwz::JpegEncoder;
use crate::ppm::{self, Draft, Frame, Layer, Paper, Pen};
use crate::{Authors, ConsoleId, Ink, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};

const PENS: [Ink; 3] = [Ink::Inverse, Ink::Red, Ink::Blue];

impl AnyFrame for Frame {
    const WIDTH: usize = ppm::WIDTH;
    const HEIGHT: usize = ppm::HEIGHT;
    const LAYERS: usize = 2;
    const PENS: usize = 1;
    const PALETTE: &[Rgba] = &ppm::PALETTE;
    const INKS: &[Ink] = &[Ink::White, Ink::Black, Ink::Red, Ink::Blue];
    const PAPERS: usize = 2;
    type Layer = Layer;

    fn layers(&self) -> &[Layer] {
        &self.layers
    }

    fn layers_mut(&mut self) -> &mut [Layer] {
        &mut self.layers
    }

    #[inline(always)]
    fn pixel(layer: &Layer, x: usize, y: usize) -> u8 {
        layer.get(x, y).into()
    }

    fn layer_from(mut pixel: impl FnMut(usize, usize) -> u8) -> Layer {
        Layer::from_fn(|x, y| pixel(x, y) != 0)
    }

    fn layer_of(pixels: &[u8], pen: impl Fn(u8) -> u8) -> Layer {
        Layer::from_table(pixels, &std::array::from_fn(|pixel| u8::from(pen(pixel as u8) != 0)))
    }

    fn as_dsi(&self) -> Option<&Self> {
        Some(self)
    }

    fn as_dsi_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    fn effects(&self) -> &[bool] {
        &self.effects
    }

    fn effects_mut(&mut self) -> &mut [bool] {
        &mut self.effects
    }

    fn depths(&self) -> &[u8] {
        &[]
    }

    fn depths_mut(&mut self) -> &mut [u8] {
        &mut []
    }

    fn paper(&self) -> Ink {
        Self::INKS[self.paper as usize]
    }

    fn set_paper(&mut self, ink: Ink) -> Result<()> {
        self.paper = [Paper::White, Paper::Black][ink.index_in(&Self::INKS[..Self::PAPERS], "a DSi's paper")?];
        Ok(())
    }

    fn pen(&self, layer: usize, _: usize) -> Ink {
        PENS[self.pens[layer] as usize - 1]
    }

    fn set_pen(&mut self, layer: usize, _: usize, ink: Ink) -> Result<()> {
        // The console has one pen for both black and white.
        let ink = if ink <= Ink::Black { Ink::Inverse } else { ink };
        self.pens[layer] = [Pen::Inverse, Pen::Red, Pen::Blue][ink.index_in(&PENS, "a DSi's pen")?];
        Ok(())
    }
}

impl AnyDraft for Draft {
    const CONSOLE: &str = "DSi";
    const EXTENSION: &str = "ppm";
    const SAMPLE_RATE: u32 = ppm::SAMPLE_RATE;
    const SPEEDS: &[Speed] = &Speed::DSI;
    const EFFECTS: &[Track] = &[Track::Se1, Track::Se2, Track::Se3];
    const MAX_FRAMES: usize = Self::MAX_FRAMES;
    type Frame = Frame;

    forward_to_inherent_methods!();

    fn blank(_: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self> {
        Self::new(name, id.parse()?, time)
    }

    fn default_id(console: Option<ConsoleId>) -> String {
        console.unwrap_or_default().to_string()
    }

    fn to_bytes(&self, _: JpegEncoder) -> Result<Vec<u8>> {
        Self::to_bytes(self)
    }

    fn to_signed_bytes(&self, key: &PrivateKey, _: JpegEncoder) -> Result<Vec<u8>> {
        Self::to_signed_bytes(self, key)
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
        None
    }

    fn set_created(&mut self, _: Timestamp) -> Result<()> {
        Err(Error::request("a DSi note does not say when it was started"))
    }

    fn name_on_disk(&self, console: Option<ConsoleId>) -> String {
        Self::name_on_disk(self, console)
    }
}
