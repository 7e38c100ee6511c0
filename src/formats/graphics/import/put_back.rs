//! Edited pictures, put back into the sheet, screen or cells that they show.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_nitro::graphics::import::Paints;
use parapara_nitro::graphics::import::redraw::{CellEdit, Redrawn, TileSpace, redraw_cells, redraw_screen};
use parapara_nitro::graphics::{Cells, Colour, Tiles};

use super::cell_pictures::{self, CellPicture};
use super::{every_use, others, shared_tiles};
use crate::formats::graphics::companions::{self, PictureFiles};
use crate::model::{Changed, Import, Input, Still};
use crate::text::counted;

pub(in crate::formats) fn picture(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let found =
        companions::find(request.workspace, target, &request.options.companions).within(target.path().display())?;
    request.sources.add(found.paths());
    let description = found.describe(target);
    with_files(request, target, found, &description, None)
}

/// As [`picture`], with the files that were `found` and their `description`. `pictures` stand in for the request's own.
pub(in crate::formats::graphics) fn with_files(
    request: &Import<'_>,
    target: &Input,
    mut found: PictureFiles,
    description: &str,
    pictures: Option<Vec<CellPicture>>,
) -> Result<Changed> {
    let about_it = |warning: Error| (request.warn)(&warning.within(target.path().display()));
    let no_tiles =
        || Error::request("no tiles were found for it").advising(phrase!("name them with {}", Setting::Tiles));
    let (file, tiles) = found.tiles.clone().ok_or_else(no_tiles).within(target.path().display())?;
    if found.is_sheet() && request.numbers.iter().any(Option::is_some) {
        let advice = phrase!("give the NCER to {}, or to {}", Setting::Into, Setting::Cells);
        let no_cells = || Error::request("it has no cells").advising(advice).within(target.path().display());
        found.cells = Some(companions::shared_cells(target).ok_or_else(no_cells)?);
    }
    if found.palette.is_none() {
        about_it(
            Error::request("no palette was found, so the picture is read as greys")
                .advising(phrase!("try {}", Setting::Palette)),
        );
    }
    if request.options.companions.pairings.is_some()
        && request.workspace.pairings.iter().all(|all| all.get(&target.site()).is_none())
    {
        about_it(Error::request("the pairings have no entry for it"));
    }
    found.doubt().map(about_it);

    let mut changed = Changed::new(&file, Vec::new());
    changed.remarks.extend(Some(description).filter(|words| !words.is_empty()).map(|words| format!("using {words}")));
    let open = |(_, bank): &(Input, Cells)| {
        pictures.map_or_else(|| cell_pictures::open(request, &found, bank, &tiles, target), Ok)
    };
    let pictures = found.cells.as_ref().map(open).transpose()?;
    let tiles = match pictures {
        _ if found.is_sheet() || request.options.every_use => {
            every_use::repaint(request, &found, tiles, pictures, &mut changed)?
        }
        pictures => redraw(request, &found, tiles, pictures, &mut changed)?,
    };
    changed.main.content = found.stored_tiles(&file, &tiles).within(request.inputs[0].display())?;
    Ok(changed)
}

/// Gives the tiles with which only the edited pictures change, and adds the new map, cells and palette to `changed`.
fn redraw(
    request: &Import<'_>,
    found: &PictureFiles,
    tiles: Tiles,
    pictures: Option<Vec<CellPicture>>,
    changed: &mut Changed,
) -> Result<Tiles> {
    let (file, first_tile, count) = (changed.main.file.clone(), found.placement.first_tile, tiles.count());
    let mut paints = others::paints(request, found, tiles.depth);
    let mut space = TileSpace::new(tiles, first_tile);
    space.most_tiles = request.options.graphics.most_tiles;
    others::count_users(request.workspace, found, &file, &mut space);
    let advise = |error: Error| match error.kind() {
        parapara_core::ErrorKind::OverLimit => {
            let place = if found.cells.is_some() { "inside the old objects " } else { "" };
            let advice =
                phrase!("paint less, or {}let {} change each tile wherever it is shown", place, Setting::EveryUse);
            error.advising(advice)
        }
        _ => error,
    };
    match (&found.screen, &found.cells, pictures) {
        (_, Some((layout, old)), Some(pictures)) => {
            let (mut bank, edits): (Cells, Vec<CellEdit<'_>>) =
                (old.clone(), pictures.iter().map(CellPicture::edit).collect());
            let results = redraw_cells(&mut bank, &mut space, &mut paints, shared_tiles::is_extended(found), &edits)
                .map_err(advise)?;
            pictures
                .iter()
                .zip(results)
                .for_each(|(picture, result)| report(request, &picture.name, Some(picture), &result, changed));
            if bank != *old {
                others::check_layout_is_its_own(request, layout, &file)?;
                changed.add(layout, bank.to_bytes()?);
            }
        }
        (Some((layout, old)), ..) => {
            let (path, mut screen) = (request.only_input()?, old.clone());
            let still = Still::open(request.workspace, path, request.warn)?;
            let result = redraw_screen(&mut screen, &mut space, &mut paints, &still.edited())
                .map_err(advise)
                .within(path.display())?;
            report(request, &path.display().to_string(), None, &result, changed);
            if screen != *old {
                others::check_layout_is_its_own(request, layout, &file)?;
                changed.add(layout, found.stored_screen(layout, &screen)?);
            }
        }
        _ => unreachable!("a sheet is repainted"),
    }
    finish_colours(found, &paints, changed)?;
    let (taken, tiles) = (space.taken_blanks, space.finish());
    let warn = |problem: String| (request.warn)(&Error::request(problem).within(file.path().display()));
    if tiles.count() > count {
        let [before, after] = [count, tiles.count()].map(|count| count - first_tile);
        warn(format!("it grows from {before} to {after} tiles, and the game's video memory may be tight"));
    }
    if taken > 0 {
        warn(format!(
            "it can grow no further, so the edit takes {} that no known picture shows",
            counted(taken, "blank tile")
        ));
    }
    Ok(tiles)
}

/// Adds the palette to `changed` if it has new colours, and says what was done about colours that it lacked.
pub(super) fn finish_colours(found: &PictureFiles, paints: &Paints, changed: &mut Changed) -> Result<()> {
    if paints.approximated > 0 {
        changed.remarks.push(format!("given the closest colour: {}", paints.approximated));
    }
    if let Some((file, _)) = found.palette.as_ref().filter(|_| !paints.added.is_empty()) {
        changed.remarks.push(format!("new colours in {}: {}", file.path().display(), paints.added.len()));
        changed.add(file, found.stored_palette(file, &paints.added)?);
    }
    Ok(())
}

fn report(request: &Import<'_>, name: &str, cell: Option<&CellPicture>, result: &Redrawn, changed: &mut Changed) {
    warn_of_filling(request, name, result.matte, result.plate);
    let mut remark = format!("pixels changed: {}", result.pixels);
    if result.added_objects > 0 {
        remark += &format!("; objects added: {}", result.added_objects);
    }
    if let Some([x, y]) = cell.and_then(|cell| cell.found_at) {
        remark += &format!("; the old picture was found at x {x}, y {y}");
    }
    match cell.filter(|cell| cell.is_one_of_several) {
        Some(_) if result.pixels == 0 => {}
        Some(cell) => changed.remarks.push(format!("cell {}: {remark}", cell.cell)),
        None => changed.remarks.push(remark),
    }
}

/// Says what was made of a colour that fills the picture's transparent area.
pub(super) fn warn_of_filling(request: &Import<'_>, name: &str, matte: Option<Colour>, plate: Option<Colour>) {
    let flattened =
        matte.map(|colour| Error::request(format!("it has no transparency, so {colour} is taken for that")));
    let covered = plate.map(|colour| {
        Error::request(format!("{colour} covers most of the old picture, so it is taken for paint"))
            .advising("erase it where the game should show what lies behind")
    });
    flattened.or(covered).into_iter().for_each(|warning| (request.warn)(&warning.within(name)));
}
