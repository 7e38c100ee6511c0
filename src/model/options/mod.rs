//! The settings of a conversion, grouped by the code that needs them.

mod graphics;
mod sound;

use std::ops::RangeInclusive;
use std::time::Duration;

use parapara_flipnote::Track;
use parapara_media::Canvas;

use crate::model::Target;
pub use graphics::Companions;
pub(crate) use graphics::GraphicsOptions;
pub use sound::SoundOptions;

/// All settings that reach a handler. Each handler takes the group for its own family of formats.
///
/// The fields here and below are those of the public `convert::Options`, which documents them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Conversion {
    pub to: Option<Target>,
    pub result: ResultOptions,
    pub note: NoteOptions,
    pub graphics: GraphicsOptions,
    pub sound: SoundOptions,
    pub texture: TextureOptions,
    /// What to draw with a font.
    pub text: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct TextureOptions {
    pub name: Option<String>,
    pub palette: Option<String>,
}

/// The settings that apply to a result, whatever it is made from.
#[derive(Debug, Clone, Default)]
pub(crate) struct ResultOptions {
    pub scale: Option<usize>,
    pub loops: Option<u32>,
    pub no_tags: bool,
    pub share: bool,
    pub min_length: Option<Duration>,
    pub canvas: Option<Canvas>,
    pub loudness: Option<f64>,
}

impl ResultOptions {
    /// The scale of anything but a video.
    pub fn picture_scale(&self) -> usize {
        self.scale.unwrap_or(1)
    }

    pub fn plays(&self) -> u32 {
        self.loops.unwrap_or(1)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct NoteOptions {
    pub frames: Option<RangeInclusive<usize>>,
    pub layer: Option<usize>,
    /// Layers to hide besides those that the note itself hides, counted from 1. Only the viewer's page offers this.
    pub hidden_layers: Vec<usize>,
    pub thumbnail: bool,
    pub track: Option<Track>,
    pub salvage: bool,
    /// Like `salvage`, but only for a note that a check finds damaged. Only the viewer's page offers this.
    pub salvage_if_damaged: bool,
    pub crop: bool,
    pub sound_as_stored: bool,
}
