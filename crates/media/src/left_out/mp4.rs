//! MP4 files, which need the `mp4` feature.

#[path = "../mp4/options.rs"]
mod options;

use std::io::{Seek, Write};

use parapara_core::{Animation, Result, Soundtrack};

use crate::left_out::refuse;
use crate::sound::Mix;
pub use options::Options;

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
