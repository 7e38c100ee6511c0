//! The parts that a picture is made of.

use std::path::PathBuf;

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
}

/// The files that could have one role in a picture.
pub(crate) struct CompanionChoice {
    pub role: Role,
    /// The file that is used if the user chooses none.
    pub chosen: Option<PathBuf>,
    /// Every file that could have the role, best first.
    pub candidates: Vec<PathBuf>,
}
