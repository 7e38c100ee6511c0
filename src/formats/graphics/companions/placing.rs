//! Settles what a picture's files do not say, and how sure all of it is.

use parapara_core::Result;
use parapara_core::wording::Setting;
use parapara_nitro::graphics::pairing::{self, Choice, File, Name, Pairing, filled_rows, likely_columns};
use parapara_nitro::graphics::{Depth, Drawing};

use super::files::{PictureFiles, Placement};
use super::guess::Guess;
use crate::model::{Companions, Graphic, Profile, Role};

/// A choice is doubtful if it is right less often than this.
const MIN_CERTAINTY: f32 = 0.75;
/// It is also doubtful with a lower score than this, since the true companion is then likely to be none of the candidates.
const MIN_SUPPORT: f32 = -1.0;

pub(super) fn is_weak(choice: &Choice) -> bool {
    choice.certainty < MIN_CERTAINTY || choice.support < MIN_SUPPORT
}

/// How the files fit together if they are all that there is.
fn pairing_of(found: &PictureFiles) -> Pairing {
    let graphics = [
        found.screen.as_ref().map(|(file, screen)| (file, Graphic::Screen(screen.clone()))),
        found.cells.as_ref().map(|(file, cells)| (file, Graphic::Cells(cells.clone()))),
        found.tiles.as_ref().map(|(file, tiles)| (file, Graphic::Tiles(tiles.clone()))),
        found.palette.as_ref().map(|(file, palette)| (file, Graphic::Palette(palette.clone()))),
    ];
    let file = |(position, (input, graphic)): (usize, (&crate::model::Input, Graphic))| {
        let profile = Profile::of(&graphic, input.format().is_headerless());
        File { folder: 0, position, name: Name::new("same".into()), profile, graphic }
    };
    let files: Vec<_> = graphics.into_iter().flatten().enumerate().map(file).collect();
    pairing::pair(&files).into_iter().next().unwrap_or_default()
}

/// Places the tiles and the palette of `found`. `guess` is the catalogue's entry for the picture, if it has those files.
pub(super) fn place(found: &mut PictureFiles, choices: &Companions, guess: Option<&Guess>) -> Result<()> {
    let Some((_, tiles)) = &found.tiles else { return Ok(()) };
    let (is_sheet, has_palette) = (found.is_sheet(), found.palette.is_some());
    let is_first_row_filled =
        found.palette.as_ref().is_none_or(|(_, palette)| filled_rows(&palette.placed()).next() == Some(0));
    let palette_row = match choices.palette_row {
        _ if found.screen.is_some() => Some(0),
        None if !is_sheet || tiles.depth == Depth::Eight || (choices.palette.is_some() && is_first_row_filled) => {
            Some(0)
        }
        chosen => chosen,
    };
    let keeps_its_place =
        !has_palette || (is_sheet && tiles.depth == Depth::Four) || palette_row.is_some_and(|row| row > 0);
    let palette_at = choices.palette_at.or(keeps_its_place.then_some(0));
    let first_tile = if is_sheet { Some(0) } else { choices.first_tile.or(found.cells.is_some().then_some(0)) };
    let is_settled = palette_row.and(palette_at).and(first_tile).is_some();
    let own;
    let pairing = match guess {
        Some(guess) => guess.pairing(),
        None => {
            own = if is_settled { Pairing::default() } else { pairing_of(found) };
            &own
        }
    };
    if has_palette && pairing.row_certainty < MIN_CERTAINTY {
        found.doubts.extend(
            palette_row.is_none().then_some(Setting::PaletteRow).or(palette_at.is_none().then_some(Setting::PaletteAt)),
        );
    }
    let mut columns = choices.columns()?;
    if is_sheet && columns.is_none() && tiles.columns().is_none() {
        let sheet = found.tiles.as_ref().and_then(|(file, _)| Guess::of(file));
        let bank = sheet.as_ref().and_then(|sheet| sheet.best(Role::Cells));
        columns = bank.as_ref().and_then(Guess::columns).or_else(|| likely_columns(tiles));
        // Tiles that others assemble have no right width, and a few tiles no wrong one.
        let is_part = bank.is_some() || sheet.is_some_and(|sheet| sheet.users().next().is_some());
        found.doubts.extend((columns.is_none() && !is_part && tiles.count() > 2).then_some(Setting::Width));
    }
    let raw_screen = found.screen.as_ref().filter(|(file, _)| file.format().is_headerless());
    let columns = match raw_screen {
        Some((_, screen)) => Some(usize::from(screen.width / 8)),
        None if is_sheet => Some(Drawing::sheet(tiles, columns)?.width / 8),
        None => None,
    };
    let placement = Placement {
        first_tile: first_tile.unwrap_or(pairing.first_tile),
        palette_at: palette_at.unwrap_or(pairing.palette_at),
        palette_row: palette_row.unwrap_or(pairing.row),
        columns,
    };
    let uses_earlier_tiles = |drawing: Option<Drawing>| {
        // Tile 0 is blank in nearly every game, wherever the others are loaded.
        let mut starts = drawing.into_iter().flat_map(|drawing| drawing.pieces).map(|piece| piece.address(0, 0) / 64);
        starts.any(|tile| tile < placement.first_tile && (tile > 0 || found.screen.is_none()))
    };
    let screen = found.screen.iter().map(|(_, screen)| Drawing::screen(screen, tiles).ok());
    let cells = found
        .cells
        .iter()
        .flat_map(|(_, bank)| bank.cells.iter().map(|cell| Drawing::cell(cell, bank.mapping, tiles, false)));
    if placement.first_tile > 0 && screen.chain(cells).any(uses_earlier_tiles) {
        found.doubts.push(Setting::FirstTile);
    }
    found.place(placement);
    Ok(())
}
