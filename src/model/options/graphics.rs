//! The choices for a game's graphics.

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::graphics::Depth;

#[derive(Debug, Clone, Default)]
pub(crate) struct GraphicsOptions {
    pub companions: Companions,
    pub height: Option<usize>,
    pub cell: Option<usize>,
    pub animation: Option<usize>,
    pub sheet: bool,
    pub opaque: bool,
    pub parts: bool,
}

/// The palette, tiles and cells that the user chose. Anything left unset is guessed. A file may be a member,
/// compressed, or raw.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Companions {
    /// The file with the colours.
    pub palette: Option<PathBuf>,
    /// The file with the pixels.
    pub tiles: Option<PathBuf>,
    /// The file with the cells.
    pub cells: Option<PathBuf>,
    /// The depth of raw tiles.
    pub depth: Option<Depth>,
    /// The width in pixels of a sheet of tiles, or of a raw screen: a multiple of 8.
    pub width: Option<usize>,
}

impl Companions {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.palette, &self.tiles, &self.cells].into_iter().flatten()
    }

    /// The width in tiles.
    pub(crate) fn columns(&self) -> Result<Option<usize>> {
        match self.width {
            Some(width) if width == 0 || !width.is_multiple_of(8) => {
                Err(Error::request(phrase!("{} is not whole tiles", Setting::Width)).expected("a multiple of 8", width))
            }
            width => Ok(width.map(|width| width / 8)),
        }
    }
}
