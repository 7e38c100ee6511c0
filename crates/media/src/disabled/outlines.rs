//! TrueType and OpenType fonts, which need the `fonts` feature.

use parapara_core::Result;

use super::{Letter, Size};
use crate::disabled::refuse;

/// Fails, because the feature is off.
pub fn draw_outlines(_font: &[u8], _characters: &[char], _size: Size) -> Result<Vec<Option<Letter>>> {
    refuse("read TrueType and OpenType fonts", "fonts")
}
