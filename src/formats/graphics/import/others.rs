//! The other pictures that share an edited one's tiles, palette or cells, and must not change.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_nitro::graphics::import::Paints;
use parapara_nitro::graphics::import::redraw::TileSpace;
use parapara_nitro::graphics::{Depth, Drawing};

use super::shared_tiles;
use crate::formats::graphics::companions::{self, PictureFiles, open_graphic};
use crate::model::{Companions, Graphic, Import, Input, Role, Workspace};
use crate::text::listed;

/// Counts in `space` every screen and bank that may be drawn with the tiles `file`, but for that of `found`.
pub(super) fn count_users(workspace: &Workspace, found: &PictureFiles, file: &Input, space: &mut TileSpace) {
    for (user, first_tile) in companions::dependants(workspace, file, Role::Tiles, found.layout()) {
        match open_graphic(&workspace.edited(&user), &Companions::default()) {
            Ok((Graphic::Screen(screen), _)) => space.count_screen(&screen, first_tile),
            Ok((Graphic::Cells(bank), _)) => space.count_cells(&bank, first_tile),
            _ => {}
        }
    }
}

/// The palette of `found`. Its free entries are worked out only if the user allows new colours.
pub(super) fn paints(request: &Import<'_>, found: &PictureFiles, depth: Depth) -> Paints {
    let mut paints =
        Paints::new(found.palette.as_ref().map(|(_, palette)| palette.placed()).unwrap_or_default(), depth);
    paints.nearest = request.options.nearest;
    let Some((file, _)) = found.palette.as_ref().filter(|_| request.options.add_colours) else { return paints };
    paints.free = vec![true; paints.placed().len()];
    let own = found.layout().or(found.tiles.as_ref().map(|(file, _)| file));
    let with_it = |user: &Input| {
        let own = companions::find(request.workspace, user, &Companions::default()).ok()?;
        let has_it = own.palette.as_ref().is_some_and(|(palette, _)| request.workspace.is_same_file(palette, file));
        let chosen = Companions { palette: Some(file.path().into()), ..Companions::default() };
        if has_it { Some(own) } else { companions::find(request.workspace, user, &chosen).ok() }
    };
    let users = companions::dependants(request.workspace, file, Role::Palette, own)
        .into_iter()
        .filter_map(|(user, _)| with_it(&user));
    for user in users.chain([found.clone()]) {
        // The row of a sheet is only a guess.
        let rows: Vec<isize> = match user.is_sheet() && user.doubts.contains(&Setting::PaletteRow) {
            true => (0..16).map(|row| row + found.palette_shift()).collect(),
            false => vec![found.palette_shift() - user.palette_shift()],
        };
        let numbers = used_colours(&user)
            .into_iter()
            .flat_map(|number| rows.iter().filter_map(move |rows| number.checked_add_signed(16 * rows)));
        numbers.for_each(|number| paints.free.get_mut(number).into_iter().for_each(|is_free| *is_free = false));
    }
    paints
}

/// The colour numbers that a picture has, hidden ones too.
fn used_colours(found: &PictureFiles) -> Vec<usize> {
    let Some((_, tiles)) = &found.tiles else { return Vec::new() };
    let drawings: Vec<Drawing> = match (&found.screen, &found.cells) {
        (Some((_, screen)), _) => Drawing::screen(screen, tiles).into_iter().collect(),
        (_, Some((_, bank))) => bank
            .cells
            .iter()
            .filter_map(|cell| Drawing::cell(cell, bank.mapping, tiles, shared_tiles::is_extended(found)))
            .collect(),
        _ => Drawing::sheet(tiles, None).into_iter().collect(),
    };
    let mut is_used = vec![false; 4096];
    for piece in drawings.iter().flat_map(|drawing| &drawing.pieces) {
        let pixels = (0..piece.width * piece.height)
            .filter_map(|at| tiles.pixels.get(piece.address(at % piece.width, at / piece.width)));
        pixels.for_each(|&pixel| is_used[usize::from(piece.first_colour) + usize::from(pixel)] = true);
    }
    (0..is_used.len()).filter(|&number| is_used[number]).collect()
}

/// Before the map or the cells `layout` change: other tiles than `tiles` may be drawn with them too.
pub(super) fn check_layout_is_its_own(request: &Import<'_>, layout: &Input, tiles: &Input) -> Result<()> {
    let (sheets, translations) = companions::other_tiles_of(layout, tiles);
    if !sheets.is_empty() {
        let others = listed(sheets.iter().map(|path| path.display()));
        let problem = format!("this edit would change its cells, which other tiles are drawn with too: {others}");
        let advice =
            phrase!("keep to the objects and their colours, and add {} if tiles are shared", Setting::EveryUse);
        return Err(Error::request(problem).advising(advice)).within(layout.path().display());
    }
    for other in translations {
        (request.warn)(
            &Error::request(format!("it has changed, and may no longer suit {}", other.display()))
                .within(layout.path().display()),
        );
    }
    Ok(())
}
