//! The DS's sound files.

pub(super) mod archive;
pub(super) mod bank;
mod choices;
mod describe;
mod import;
mod members;
mod pcm;
mod recorded;
mod render;
mod score;
pub(super) mod sequence;
mod songs;
mod unpack_waves;
pub(super) mod waves;

use std::borrow::Cow;

use parapara_core::{Result, limits};

use crate::model::{Input, Target, Targets};

/// The formats that songs can become.
const SONG_TARGETS: Targets = Targets {
    usual: Target::Wav,
    includes: |target| target.is_recording() || matches!(target, Target::Midi | Target::Sf2),
};

fn bytes_of(input: &Input) -> Result<Cow<'_, [u8]>> {
    input.blob.bytes(limits::SOUND_BYTES)
}
