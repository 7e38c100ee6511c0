//! DSi notes, as the commands see them.

use parapara_core::{Error, Result, Rgba};
use parapara_flipnote::ppm::{self, Draft, Frame, Layer, Paper, Pen};
use parapara_flipnote::{ConsoleId, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};

use super::{Editable, Ink, Page};

const PENS: [Ink; 3] = [Ink::Inverse, Ink::Red, Ink::Blue];

impl Page for Frame {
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

    fn pixel(layer: &Layer, x: usize, y: usize) -> u8 {
        layer.get(x, y).into()
    }

    fn layer_from(mut pixel: impl FnMut(usize, usize) -> u8) -> Layer {
        Layer::from_fn(|x, y| pixel(x, y) != 0)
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
        self.paper = [Paper::White, Paper::Black][ink.among(&Self::INKS[..Self::PAPERS], "a DSi's paper")?];
        Ok(())
    }

    fn pen(&self, layer: usize, _: usize) -> Ink {
        PENS[self.pens[layer] as usize - 1]
    }

    fn set_pen(&mut self, layer: usize, _: usize, ink: Ink) -> Result<()> {
        // The console has one pen for both black and white.
        let ink = if ink <= Ink::Black { Ink::Inverse } else { ink };
        self.pens[layer] = [Pen::Inverse, Pen::Red, Pen::Blue][ink.among(&PENS, "a DSi's pen")?];
        Ok(())
    }
}

impl Editable for Draft {
    const CONSOLE: &str = "DSi";
    const EXTENSION: &str = "ppm";
    const SAMPLE_RATE: u32 = ppm::SAMPLE_RATE;
    const SPEEDS: &[Speed] = &Speed::DSI;
    const EFFECTS: &[Track] = &[Track::Se1, Track::Se2, Track::Se3];
    const MOST_FRAMES: usize = Self::MOST_FRAMES;

    fn blank(_: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self> {
        Self::new(name, id.parse()?, time)
    }

    fn default_id(console: Option<ConsoleId>) -> String {
        console.unwrap_or_default().to_string()
    }

    fn open(data: &[u8]) -> Result<Self> {
        Self::from_bytes(data)
    }

    fn rescue(data: &[u8], keep_time: bool) -> Result<Salvage<Self>> {
        Self::salvage(data, keep_time)
    }

    fn visible(&self) -> Vec<bool> {
        self.layers_visible().into()
    }

    fn set_visible(&mut self, visible: &[bool]) {
        self.set_layers_visible(std::array::from_fn(|layer| visible[layer]));
    }

    fn record_edit(&mut self, name: &str, id: &str, time: Timestamp) -> Result<()> {
        self.save_as(name, id.parse()?, time)
    }

    fn accepts_key(key: &PrivateKey) -> Result<()> {
        Self::check_key(key)
    }

    fn with_layout(layout: &[u8]) -> Result<Self> {
        Self::from_layout(layout)
    }

    fn started(&self) -> Option<Timestamp> {
        None
    }

    fn set_started(&mut self, _: Timestamp) -> Result<()> {
        Err(Error::request("a DSi note does not say when it was started"))
    }

    fn name_for(&self, console: ConsoleId) -> String {
        self.name_on_disk(Some(console))
    }

    fn file(&self, key: Option<&PrivateKey>) -> Result<Vec<u8>> {
        key.map_or_else(|| self.to_bytes(), |key| self.to_signed_bytes(key))
    }
}
