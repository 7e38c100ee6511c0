//! FLAC files, which need the `flac` feature.

use std::io::{Seek, Write};

use parapara_core::Result;

use crate::disabled::refuse;
use crate::sound::Piece;

/// Fails, because the feature is off.
pub fn write(_out: impl Write, _piece: &Piece, _read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    refuse("write FLAC", "flac")
}

/// Fails, because the feature is off.
pub fn write_seekable(_out: impl Write + Seek, _piece: &Piece, _read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    refuse("write FLAC", "flac")
}
