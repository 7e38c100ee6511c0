//! The choices for a game's graphics.

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::graphics::Depth;
use parapara_nitro::graphics::pairing::Role;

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
#[derive(Debug, Clone, Default, PartialEq, Eq)]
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
    /// The row of the palette that a sheet is drawn with, from 0 to 15. For cells, it is added to the rows that they name.
    pub palette_row: Option<usize>,
    /// The row at which the game loads the palette, from 0 to 15.
    pub palette_at: Option<usize>,
    /// The number that a screen or cells give to the first of the tiles.
    pub first_tile: Option<usize>,
    /// A file with the choices for each picture, which `docs/pairings.md` describes. The fields above override it.
    /// [`Workspace::convert`](crate::Workspace::convert) adds the choices that it makes, and creates it if need be.
    pub pairings: Option<PathBuf>,
    /// The file with the multi-cells, for their animations.
    pub multicells: Option<PathBuf>,
    /// The file with the animations that the parts of multi-cells play.
    pub animations: Option<PathBuf>,
}

impl Companions {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.palette, &self.tiles, &self.cells, &self.multicells, &self.animations, &self.pairings]
            .into_iter()
            .flatten()
    }

    /// Whether nothing is chosen here. A pairings file is not a choice itself.
    pub(crate) fn is_unchosen(&self) -> bool {
        Self { pairings: None, ..self.clone() } == Self::default()
    }

    /// The file that is chosen for `role`.
    pub(crate) fn file(&mut self, role: Role) -> &mut Option<PathBuf> {
        match role {
            Role::Palette => &mut self.palette,
            Role::Tiles => &mut self.tiles,
            Role::Animations => &mut self.animations,
            _ => &mut self.cells,
        }
    }

    /// These choices, with those of `saved` where there is none. What was saved of one file does not hold for another.
    pub(crate) fn or(&self, saved: &Self) -> Self {
        let keeps = |own: &Option<PathBuf>, saved: &Option<PathBuf>| own.is_none() || own == saved;
        let (keeps_palette, keeps_tiles) = (keeps(&self.palette, &saved.palette), keeps(&self.tiles, &saved.tiles));
        Self {
            palette: self.palette.clone().or(saved.palette.clone()),
            tiles: self.tiles.clone().or(saved.tiles.clone()),
            cells: self.cells.clone().or(saved.cells.clone()),
            multicells: self.multicells.clone().or(saved.multicells.clone()),
            animations: self.animations.clone().or(saved.animations.clone()),
            depth: self.depth.or(saved.depth.filter(|_| keeps_tiles)),
            width: self.width.or(saved.width),
            palette_row: self.palette_row.or(saved.palette_row.filter(|_| keeps_palette)),
            palette_at: self.palette_at.or(saved.palette_at.filter(|_| keeps_palette)),
            first_tile: self.first_tile.or(saved.first_tile.filter(|_| keeps_tiles)),
            pairings: None,
        }
    }

    /// Refuses numbers that the console has no room for.
    pub(crate) fn check(&self) -> Result<()> {
        let numbers = [
            (Setting::PaletteRow, self.palette_row, 15),
            (Setting::PaletteAt, self.palette_at, 15),
            (Setting::FirstTile, self.first_tile, 1023),
        ];
        numbers.into_iter().try_for_each(|(setting, number, most)| match number.filter(|&number| number > most) {
            Some(number) => {
                Err(Error::request(phrase!("{} is too large", setting)).expected(format!("0 to {most}"), number))
            }
            None => Ok(()),
        })
    }

    /// The width in tiles.
    pub(crate) fn columns(&self) -> Result<Option<usize>> {
        match self.width {
            Some(width) if width == 0 || !width.is_multiple_of(8) => {
                Err(Error::request(phrase!("{} is not whole tiles", Setting::Width))
                    .expected("a multiple of 8, from 8", width))
            }
            width => Ok(width.map(|width| width / 8)),
        }
    }
}
