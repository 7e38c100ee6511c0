//! Any graphics file, parsed.

use parapara_core::Result;
use parapara_nitro::graphics::{Animations, Cells, Palette, Screen, Tiles};

use super::role::Role;
use crate::model::Companions;

#[derive(Debug, Clone)]
pub(crate) enum Graphic {
    Palette(Palette),
    Tiles(Tiles),
    Screen(Screen),
    Cells(Cells),
    Animations(Animations),
}

/// A format whose files are parts of pictures.
pub(crate) trait GraphicFormat {
    fn role(&self) -> Role;

    /// Parses a file. `choices` supply what raw data does not state, such as its depth and width.
    fn parse(&self, data: &[u8], choices: &Companions) -> Result<Graphic>;
}
