//! Animated GIF, which needs the `gif` feature.

use std::io::Write;

use parapara_core::{Animation, Result};

use crate::{Tags, disabled::refuse};

/// Fails, because the feature is off.
pub fn write(_out: impl Write, _animation: &mut dyn Animation, _scale: usize) -> Result<()> {
    refuse("write GIF", "gif")
}

/// Fails, because the feature is off.
pub fn write_tagged(out: impl Write, animation: &mut dyn Animation, scale: usize, _tags: &Tags) -> Result<()> {
    write(out, animation, scale)
}
