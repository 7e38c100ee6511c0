//! 3DS notes, comments and folder icons, as the commands see them.

use parapara_core::{Result, Rgba};
use parapara_flipnote::kwz::{self, Colour, Draft, Frame, Id, Layer};
use parapara_flipnote::{ConsoleId, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};
use parapara_media::jpeg;

use super::{Editable, Ink, Page};

fn colour(ink: Ink) -> Result<Colour> {
    ink.among(&Ink::ALL[..Colour::ALL.len()], "a 3DS note").map(|index| Colour::ALL[index])
}

impl Page for Frame {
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

impl Editable for Draft {
    const CONSOLE: &str = "3DS";
    const EXTENSION: &str = "kwz";
    const SAMPLE_RATE: u32 = kwz::SAMPLE_RATE;
    const SPEEDS: &[Speed] = &Speed::THREE_DS;
    const EFFECTS: &[Track] = &[Track::Se1, Track::Se2, Track::Se3, Track::Se4];
    const MOST_FRAMES: usize = Self::MOST_FRAMES;

    fn blank(kind: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self> {
        let mut draft = Self::new(name, id.parse()?, time)?;
        draft.set_kind(kind).map(|()| draft)
    }

    fn default_id(_: Option<ConsoleId>) -> String {
        Id::default().to_string()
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
        Some(self.created())
    }

    fn set_started(&mut self, time: Timestamp) -> Result<()> {
        self.set_created(time);
        Ok(())
    }

    fn name_for(&self, _: ConsoleId) -> String {
        self.name_on_disk()
    }

    fn file(&self, key: Option<&PrivateKey>) -> Result<Vec<u8>> {
        key.map_or_else(|| self.to_bytes(jpeg::encode), |key| self.to_signed_bytes(key, jpeg::encode))
    }
}
