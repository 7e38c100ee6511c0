//! What the commands need of a draft, so that each is written once for both consoles.

use std::hash::Hash;
use std::ops::Range;

use parapara_core::{Error, Pcm, Result, Rgba};
use parapara_flipnote::{Authors, ConsoleId, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};

use super::Ink;
use crate::text::alternatives;

/// A frame of either console. Layers and pens count from 0, and a pixel is 0 or one more than its pen.
pub(crate) trait Page: Clone + Default + PartialEq + Send + Sync {
    const WIDTH: usize;
    const HEIGHT: usize;
    const LAYERS: usize;
    /// Of each layer.
    const PENS: usize;
    const PALETTE: &[Rgba];
    /// What the entries of the palette are.
    const INKS: &[Ink];
    /// How many of the first of those can be paper.
    const PAPERS: usize;
    type Layer: Hash + Default + Clone;

    fn layers(&self) -> &[Self::Layer];
    fn layers_mut(&mut self) -> &mut [Self::Layer];
    fn pixel(layer: &Self::Layer, x: usize, y: usize) -> u8;
    fn layer_from(pixel: impl FnMut(usize, usize) -> u8) -> Self::Layer;
    fn effects(&self) -> &[bool];
    fn effects_mut(&mut self) -> &mut [bool];
    /// Empty if layers have no depth.
    fn depths(&self) -> &[u8];
    fn depths_mut(&mut self) -> &mut [u8];
    fn paper(&self) -> Ink;
    fn set_paper(&mut self, ink: Ink) -> Result<()>;
    fn pen(&self, layer: usize, pen: usize) -> Ink;
    fn set_pen(&mut self, layer: usize, pen: usize, ink: Ink) -> Result<()>;
}

/// Declares the methods that both drafts have under one name, and passes each on.
macro_rules! editable {
    ($(fn $name:ident($this:ty $(, $argument:ident: $kind:ty)*) $(-> $result:ty)?;)*) => {
        /// The methods that both drafts have. The library documents them.
        pub(crate) trait Common: Sized + Sync {
            type Frame: Page;
            $(fn $name(self: $this $(, $argument: $kind)*) $(-> $result)?;)*
        }
        editable!(@for ppm, $(fn $name($this $(, $argument: $kind)*) $(-> $result)?;)*);
        editable!(@for kwz, $(fn $name($this $(, $argument: $kind)*) $(-> $result)?;)*);
    };
    (@for $format:ident, $(fn $name:ident($this:ty $(, $argument:ident: $kind:ty)*) $(-> $result:ty)?;)*) => {
        impl Common for parapara_flipnote::$format::Draft {
            type Frame = parapara_flipnote::$format::Frame;
            $(fn $name(self: $this $(, $argument: $kind)*) $(-> $result)? {
                Self::$name(self $(, $argument)*)
            })*
        }
    };
}

editable! {
    fn speed(&Self) -> Speed;
    fn set_speed(&mut Self, speed: Speed) -> Result<()>;
    fn bgm_speed(&Self) -> Speed;
    fn set_bgm_speed(&mut Self, speed: Speed) -> Result<()>;
    fn looping(&Self) -> bool;
    fn set_looping(&mut Self, looping: bool);
    fn locked(&Self) -> bool;
    fn set_locked(&mut Self, locked: bool);
    fn thumbnail_frame(&Self) -> usize;
    fn set_thumbnail_frame(&mut Self, index: usize) -> Result<()>;
    fn track(&Self, track: Track) -> Option<Pcm>;
    fn set_track(&mut Self, track: Track, samples: &[i16]) -> Result<()>;
    fn remove_track(&mut Self, track: Track) -> Result<()>;
    fn authors(&Self) -> Authors;
    fn set_authors(&mut Self, authors: &Authors) -> Result<()>;
    fn modified(&Self) -> Timestamp;
    fn set_modified(&mut Self, time: Timestamp);
    fn rename(&mut Self, salt: u64);
    fn frames(&Self) -> &[Self::Frame];
    fn frames_mut(&mut Self) -> &mut [Self::Frame];
    fn push(&mut Self, frame: Self::Frame);
    fn insert(&mut Self, at: usize, frames: Vec<Self::Frame>) -> Result<()>;
    fn delete(&mut Self, frames: Range<usize>) -> Result<()>;
    fn trim(&mut Self, frames: Range<usize>) -> Result<()>;
    fn trim_music(&mut Self);
    fn reverse(&mut Self);
    fn over_limits(&Self) -> Vec<Error>;
    fn take_part(&mut Self) -> Result<Option<Self>>;
    fn is_unchanged(&Self) -> bool;
    fn export_layout(&Self) -> Result<Vec<u8>>;
}

/// A draft of either console. IDs are text, as in [`Authors`].
pub(crate) trait Editable: Common {
    const CONSOLE: &str;
    const EXTENSION: &str;
    const SAMPLE_RATE: u32;
    const SPEEDS: &[Speed];
    const EFFECTS: &[Track];
    const MOST_FRAMES: usize;

    fn blank(kind: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self>;
    /// The ID of a new note whose author gives none.
    fn default_id(console: Option<ConsoleId>) -> String;
    fn open(data: &[u8]) -> Result<Self>;
    fn rescue(data: &[u8], keep_time: bool) -> Result<Salvage<Self>>;
    /// A draft with no frames.
    fn with_layout(layout: &[u8]) -> Result<Self>;
    fn visible(&self) -> Vec<bool>;
    /// Takes one value for each layer.
    fn set_visible(&mut self, visible: &[bool]);
    fn started(&self) -> Option<Timestamp>;
    fn set_started(&mut self, time: Timestamp) -> Result<()>;
    fn record_edit(&mut self, name: &str, id: &str, time: Timestamp) -> Result<()>;
    fn name_for(&self, console: ConsoleId) -> String;
    fn accepts_key(key: &PrivateKey) -> Result<()>;
    fn file(&self, key: Option<&PrivateKey>) -> Result<Vec<u8>>;

    fn speed_of(fps: f64) -> Result<Speed> {
        Self::SPEEDS.iter().copied().find(|speed| speed.fps() == fps).ok_or_else(|| {
            let known: Vec<_> = Self::SPEEDS.iter().map(|speed| speed.fps().to_string()).collect();
            Error::request("no such speed").expected(alternatives(known.iter().map(String::as_str)), fps)
        })
    }

    /// Where an effect is among a frame's.
    fn effect_index(track: Track) -> Result<usize> {
        Self::EFFECTS.iter().position(|&effect| effect == track).ok_or_else(|| {
            let known = alternatives(Self::EFFECTS.iter().map(|effect| effect.name()));
            Error::request(format!("not an effect of a {} note", Self::CONSOLE)).expected(known, track)
        })
    }
}
