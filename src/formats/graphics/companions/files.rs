//! The files of one picture, as the game would have loaded them.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, limits, phrase};
use parapara_nitro::graphics::raw::SmallHeader;
use parapara_nitro::graphics::{Animations, Cells, Colour, Palette, Scrambling, Screen, Tiles};

use super::{open_graphic, role_of};
use crate::model::{Companions, Graphic, Input, Paired, Role};

/// What a picture's files do not say.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Placement {
    pub first_tile: usize,
    pub palette_at: usize,
    pub palette_row: usize,
    /// The width in tiles of a sheet or a raw screen, if one was chosen or found.
    pub columns: Option<usize>,
}

/// The files of one picture, the input among them. One that is not needed or not found is `None`.
///
/// The tiles are unscrambled, and both they and the palette are moved as `placement` says.
#[derive(Debug, Clone, Default)]
pub(crate) struct PictureFiles {
    pub palette: Option<(Input, Palette)>,
    pub tiles: Option<(Input, Tiles)>,
    pub screen: Option<(Input, Screen)>,
    pub cells: Option<(Input, Cells)>,
    pub animations: Option<(Input, Animations)>,
    pub placement: Placement,
    pub scrambling: Option<Scrambling>,
    /// What is only a weak guess.
    pub doubts: Vec<Setting>,
    /// Whether a flag or the pairings give the width.
    pub has_chosen_width: bool,
    /// See [`Paired::follows_cells`].
    pub(super) follows_cells: Option<bool>,
}

impl PictureFiles {
    pub(super) fn add(&mut self, input: Input, (graphic, scrambling): (Graphic, Option<Scrambling>)) {
        self.scrambling = self.scrambling.or(scrambling);
        match graphic {
            Graphic::Palette(file) => self.palette = Some((input, file)),
            Graphic::Tiles(file) => self.tiles = Some((input, file)),
            Graphic::Screen(file) => self.screen = Some((input, file)),
            Graphic::Cells(file) => self.cells = Some((input, file)),
            Graphic::Animations(file) => self.animations = Some((input, file)),
        }
    }

    /// Moves the tiles and the palette. It must be called once.
    pub(super) fn place(&mut self, placement: Placement) {
        self.placement = placement;
        let Some((_, tiles)) = &mut self.tiles else { return };
        tiles.pixels.splice(..0, std::iter::repeat_n(0, 64 * placement.first_tile));
        let rows = self.palette_shift();
        if let Some((_, palette)) = self.palette.as_mut().filter(|_| rows != 0) {
            *palette = palette.moved(rows);
        }
    }

    /// By how many rows of 16 colours the palette has been moved.
    pub fn palette_shift(&self) -> isize {
        let size = self.tiles.as_ref().map_or(16, |(_, tiles)| tiles.depth.colours());
        self.placement.palette_at as isize - (self.placement.palette_row * size / 16) as isize
    }

    /// The screen or the cells.
    pub fn layout(&self) -> Option<&Input> {
        self.screen.as_ref().map(|(file, _)| file).or(self.cells.as_ref().map(|(file, _)| file))
    }

    pub fn is_sheet(&self) -> bool {
        self.screen.is_none() && self.cells.is_none() && self.animations.is_none()
    }

    /// The content of the tile file `file`, with the pixels of `edited`, which are a changed copy of this picture's.
    pub fn stored_tiles(&self, file: &Input, edited: &Tiles) -> Result<Vec<u8>> {
        let mut tiles = edited.clone();
        if tiles.pixels.drain(..64 * self.placement.first_tile).any(|pixel| pixel != 0) {
            let problem = format!("it is painted where it shows tiles that {} does not hold", file.path().display());
            return Err(Error::request(problem).advising(phrase!("{} says where its tiles start", Setting::FirstTile)));
        }
        self.scrambling.map_or(Ok(()), |scrambling| scrambling.redo(&mut tiles))?;
        if file.format().is_headerless() { behind_its_header(file, &tiles.to_raw()?) } else { tiles.to_bytes() }
    }

    pub fn stored_screen(&self, file: &Input, edited: &Screen) -> Result<Vec<u8>> {
        if file.format().is_headerless() { behind_its_header(file, &edited.to_raw()?) } else { edited.to_bytes() }
    }

    /// The content of the palette `file` with the colours that were `added`, by their numbers in this picture.
    pub fn stored_palette(&self, file: &Input, added: &[(u16, Colour)]) -> Result<Vec<u8>> {
        let (Graphic::Palette(mut palette), _) = open_graphic(&file.workspace.edited(file), &Companions::default())?
        else {
            return Err(Error::request("it is no palette"));
        };
        for &(number, colour) in added {
            usize::from(number)
                .checked_add_signed(-16 * self.palette_shift())
                .inspect(|&number| palette.set(number, colour));
        }
        if file.format().is_headerless() { behind_its_header(file, &palette.to_raw()) } else { palette.to_bytes() }
    }

    /// The files that a user could choose: the palette, the tiles and the cells.
    fn files(&self) -> impl DoubleEndedIterator<Item = (Role, &Input)> {
        let files = [
            self.palette.as_ref().map(|(file, _)| (Role::Palette, file)),
            self.tiles.as_ref().map(|(file, _)| (Role::Tiles, file)),
            self.cells.as_ref().map(|(file, _)| (Role::Cells, file)),
        ];
        files.into_iter().flatten()
    }

    /// The path of the palette, the tiles or the cells.
    pub fn path_of(&self, role: Role) -> Option<&Path> {
        self.files().find(|(own, _)| *own == role).map(|(_, file)| file.path())
    }

    /// The paths of the palette, the tiles and the cells, as far as they were found.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files().map(|(_, file)| file.path().into()).collect()
    }

    /// Says what is only a weak guess, if anything is.
    pub fn doubt(&self) -> Option<Error> {
        if self.doubts.contains(&Setting::Pairings) {
            return Some(Error::request("its companions are marked as doubtful"));
        }
        if self.doubts == [Setting::FirstTile] {
            let problem =
                format!("it uses tiles before its first, {}, which are left blank", self.placement.first_tile);
            return Some(Error::request(problem).advising(phrase!("{} chooses another", Setting::FirstTile)));
        }
        let noun = |setting: &Setting| match setting {
            Setting::PaletteAt => "the row at which its palette is loaded".into(),
            other => format!("its {}", other.name().replace('_', " ")),
        };
        let nouns: Vec<_> = self.doubts.iter().map(noun).collect();
        let error = Error::request(format!("it is doubtful: {} could only be guessed", nouns.join(" and ")));
        Some(error.advising(phrase!("{} chooses", *self.doubts.first()?)))
    }

    /// The choices that draw `input` just so. A number that does not apply to it is left out.
    pub fn paired(&self, input: &Input) -> Paired {
        let (Placement { first_tile, palette_at, palette_row, columns }, is_sheet) = (self.placement, self.is_sheet());
        let has_palette = self.palette.is_some();
        let mut choices = Companions {
            depth: self.tiles.as_ref().filter(|(file, _)| file.format().is_headerless()).map(|(_, tiles)| tiles.depth),
            width: columns.map(|columns| 8 * columns),
            palette_row: Some(palette_row).filter(|&row| has_palette && (is_sheet || row > 0)),
            palette_at: Some(palette_at).filter(|&row| has_palette && (!is_sheet || row > 0)),
            first_tile: Some(first_tile).filter(|&tile| self.screen.is_some() || tile > 0),
            ..Companions::default()
        };
        for (role, file) in self.files().filter(|(role, _)| Some(*role) != role_of(input)) {
            *choices.file(role) = Some(file.path().into());
        }
        Paired { choices, is_doubtful: !self.doubts.is_empty(), follows_cells: self.follows_cells }
    }

    /// What `input` is drawn with in words, such as `tiles a.ncgr, palette a.nclr`; empty if there is nothing to say.
    pub fn describe(&self, input: &Input) -> String {
        let others = self.files().rev().filter(|(role, _)| Some(*role) != role_of(input));
        let mut words: Vec<_> =
            others.map(|(role, file)| format!("{} {}", role.name(), file.path().display())).collect();
        let Companions { depth, width, .. } = self.paired(input).choices;
        words.extend(depth.map(|depth| format!("{} bits a pixel", depth as u8)));
        let states_width = self.tiles.as_ref().is_some_and(|(_, tiles)| tiles.columns().is_some());
        words.extend(width.filter(|_| self.is_sheet() && !states_width).map(|width| format!("a width of {width}")));
        let Placement { first_tile, palette_at, palette_row, .. } = self.placement;
        let numbers = [("palette row", palette_row), ("the palette at row", palette_at), ("first tile", first_tile)];
        words.extend(
            numbers.into_iter().filter(|&(_, number)| number > 0).map(|(what, number)| format!("{what} {number}")),
        );
        words.extend(self.scrambling.map(|_| "its scrambling undone".into()));
        words.join(", ")
    }
}

/// Raw `data` for `file`, which may have a small header.
fn behind_its_header(file: &Input, data: &[u8]) -> Result<Vec<u8>> {
    Ok(SmallHeader::rejoin(&file.blob.bytes(limits::GRAPHICS_BYTES)?, data))
}
