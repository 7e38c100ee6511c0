//! FLAC files, which need the `flac` feature.

use std::io::Write;

use parapara_core::Result;

use crate::disabled::refuse;
use crate::sound::Piece;

/// Fails, because the feature is off.
pub fn write(_out: impl Write, _piece: &Piece, _read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    refuse("write FLAC", "flac")
}
