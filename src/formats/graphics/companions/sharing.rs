//! Which other pictures a file is a part of.

use std::path::PathBuf;

use parapara_nitro::graphics::Cells;

use super::guess::Guess;
use super::{open_graphic, placing};
use crate::model::{Companions, Graphic, Input, Role, Workspace};

/// For a weak choice, so many of the likeliest files are taken to be in use.
const RUNNERS_UP: usize = 3;

/// Whether a screen or cells are drawn with these tiles.
pub(crate) fn are_assembled(tiles: &Input) -> bool {
    let is_still_theirs = |user: Guess| {
        let saved = tiles.workspace.pairings.as_ref().and_then(|all| all.get(&user.open()?.site())?.choices.tiles);
        saved
            .is_none_or(|path| tiles.open_nearby(&tiles.workspace, &path).is_ok_and(|file| file.path() == tiles.path()))
    };
    Guess::of(tiles).is_some_and(|guess| guess.users().any(is_still_theirs))
}

/// The pictures that may be drawn with `file` in `role`, but for `own`; each with its first tile.
pub(crate) fn dependants(workspace: &Workspace, file: &Input, role: Role, own: Option<&Input>) -> Vec<(Input, usize)> {
    // Each folder pairs with those that complete it, so the folder of `own` may know of other users.
    let seen_from_own = own.and_then(Guess::of).and_then(|guess| guess.ranked(role).find(|other| other.is_for(file)));
    let mut found: Vec<(Input, usize)> = Vec::new();
    for guess in Guess::of(file).into_iter().chain(seen_from_own) {
        for user in guess.all_files() {
            let (choice, is_part) = (user.choice(role), role == Role::Palette && user.users().next().is_some());
            let count = if placing::is_weak(choice) { RUNNERS_UP } else { 1 };
            let rank = user.ranked(role).take(count).position(|other| other.is(&guess)).filter(|_| !is_part);
            found.extend(
                rank.and_then(|rank| Some((user.open()?, if rank == 0 { user.pairing().first_tile } else { 0 }))),
            );
        }
    }
    if let Some(pairings) = &workspace.pairings {
        let named =
            pairings.users_of(&file.site()).into_iter().filter_map(|path| file.open_nearby(workspace, &path).ok());
        found.extend(named.map(|user| (user, 0)));
        found.retain_mut(|(user, first_tile)| {
            let Some(mut saved) = pairings.get(&user.site()) else { return true };
            *first_tile = saved.choices.first_tile.unwrap_or(*first_tile);
            let is_it = |path: &PathBuf| {
                user.open_nearby(workspace, path)
                    .map_or(path == file.path(), |other| workspace.is_same_file(&other, file))
            };
            saved.is_doubtful || saved.choices.file(role).as_ref().is_none_or(is_it)
        });
    }
    let mut seen: std::collections::HashSet<_> = own.iter().map(|own| workspace.key_of(own)).collect();
    found.retain(|(user, _)| seen.insert(workspace.key_of(user)));
    found
}

/// The other tiles than `tiles` that `layout` is drawn with: sheets that share its cells, and namesakes in other languages.
pub(crate) fn other_tiles_of(layout: &Input, tiles: &Input) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let Some(guess) = Guess::of(layout) else { return Default::default() };
    let shares_it = |other: &Guess| {
        other.best(Role::Cells).is_some_and(|bank| bank.is(&guess)) && other.is_tiles() && !other.is_for(tiles)
    };
    let is_namesake = |other: &Guess| other.path().file_name() == tiles.path().file_name() && !other.is_for(tiles);
    let translations =
        guess.ranked(Role::Tiles).filter(is_namesake).filter(|_| layout.path().parent() != tiles.path().parent());
    let (same, sheets): (Vec<_>, Vec<_>) = guess.all_files().filter(shares_it).partition(is_namesake);
    let mut translations: Vec<_> = translations.chain(same).map(|other| other.path()).collect();
    translations.sort();
    translations.dedup();
    (sheets.iter().map(Guess::path).collect(), translations)
}

/// The bank that these tiles share with others, if its cells are more than a sheet of them can show.
pub(crate) fn shared_cells(tiles: &Input) -> Option<(Input, Cells)> {
    let guess = Guess::of(tiles).filter(|guess| guess.users().next().is_none())?;
    let file = guess.best(Role::Cells).filter(|bank| bank.columns().is_none())?.open()?;
    let (Graphic::Cells(mut bank), _) = open_graphic(&file, &Companions::default()).ok()? else { return None };
    // The sheet's palette starts at its own row, whichever one the bank names for the tiles that it came with.
    let lowest = bank.cells.iter().flat_map(|cell| &cell.objects).map(|object| object.palette).min().unwrap_or(0);
    bank.cells.iter_mut().flat_map(|cell| &mut cell.objects).for_each(|object| object.palette -= lowest);
    Some((file, bank))
}
