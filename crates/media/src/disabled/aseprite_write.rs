//! Writing Aseprite's files, which needs the `aseprite` feature.

use std::io::{Seek, Write};

use parapara_core::Result;

use super::{Frame, Outline};
use crate::disabled::refuse;

pub fn write(_out: impl Write + Seek, _outline: &Outline, _frames: impl Iterator<Item = Frame>) -> Result<()> {
    refuse("write Aseprite files", "aseprite")
}
