//! MP4 files, which need the `mp4` feature.

#[path = "../mp4/options.rs"]
mod options;
#[path = "../mp4/outline.rs"]
mod outline;

use std::io::{Seek, Write};

use parapara_core::{Animation, Result, Soundtrack};

use crate::disabled::refuse;
use crate::sound::{Mix, Piece, Signal};
pub use options::Options;
#[doc(hidden)]
pub use outline::{AddClip, Outline};

/// Any rate will do, because the feature is off.
pub fn sample_rate_for(_track: &Soundtrack) -> u32 {
    32_000
}

/// Fails, because the feature is off.
pub fn write(
    _out: impl Write + Seek,
    _animation: &mut dyn Animation,
    _sound: Option<&mut Mix>,
    _options: &Options,
) -> Result<()> {
    refuse("write MP4", "mp4")
}

/// Fails, because the feature is off.
#[doc(hidden)]
pub fn write_clips(
    _out: impl Write + Seek,
    _clips: &[Outline],
    _sound_rate: Option<u32>,
    _options: &Options,
    _open: impl FnMut(usize, &mut AddClip<'_>) -> Result<()>,
) -> Result<()> {
    refuse("write MP4", "mp4")
}

/// Fails, because the feature is off.
#[doc(hidden)]
pub fn write_sound(
    _out: impl Write + Seek,
    _piece: &Piece,
    _signal: &mut dyn Signal,
    _created: Option<i64>,
) -> Result<()> {
    refuse("write M4A", "mp4")
}
