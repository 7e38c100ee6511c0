//! The parts that a picture is made of.

use parapara_core::wording::Setting;

/// The part that a file plays in a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Palette,
    Tiles,
    Screen,
    Cells,
    Animations,
}

impl Role {
    pub const COUNT: usize = Self::Animations as usize + 1;

    pub fn name(self) -> &'static str {
        ["palette", "tiles", "screen", "cells", "animations"][self as usize]
    }

    /// The setting that names a file in this role, if other files are drawn with such a one.
    pub fn setting(self) -> Option<Setting> {
        match self {
            Self::Palette => Some(Setting::Palette),
            Self::Tiles => Some(Setting::Tiles),
            Self::Cells => Some(Setting::Cells),
            Self::Screen | Self::Animations => None,
        }
    }
}
