//! An edited picture, put back into the tiles of the sheet, screen or cell that it shows.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_nitro::graphics::import::{repaint, repaint_nearest};
use parapara_nitro::graphics::{Cells, Drawing, Tiles};

use super::shared_tiles;
use super::still::Still;
use crate::formats::graphics::companions;
use crate::formats::graphics::companions::PictureFiles;
use crate::model::{ChangedFile, Import, Input};

pub(in crate::formats) fn picture(request: &Import<'_>, target: &Input) -> Result<ChangedFile> {
    let (path, options) = (request.only_input()?, request.options);
    let still = Still::open(request.workspace, path, request.warn)?;
    let found = companions::find(request.workspace, target, &options.companions).within(target.path().display())?;
    request.sources.add(found.paths());
    let no_tiles =
        || Error::request("no tiles were found for it").advising(phrase!("name them with {}", Setting::Tiles));
    let (file, mut tiles) = found.tiles.clone().ok_or_else(no_tiles).within(target.path().display())?;
    let palette = found.palette.as_ref().map(|(_, palette)| palette.placed()).unwrap_or_default();
    if found.palette.is_none() {
        (request.warn)(
            &Error::request("no palette was found, so the picture is read as greys")
                .advising(phrase!("try {}", Setting::Palette)),
        );
    }
    if request.workspace.pairings.as_ref().is_some_and(|all| all.get(&target.site()).is_none()) {
        (request.warn)(&Error::request("the pairings have no entry for it").within(target.path().display()));
    }
    found.doubt().inspect(|doubt| (request.warn)(&doubt.clone().within(target.path().display())));
    let (drawing, cell) = plan(request, &found, &tiles, still.bitmap.width).within(target.path().display())?;
    let apply = if options.nearest { repaint_nearest } else { repaint };
    let edit = apply(&drawing, &mut tiles, &palette, &still.edited()).within(path.display())?;

    if let Some(matte) = edit.matte {
        (request.warn)(
            &Error::request(format!("it has no transparency, so {matte} is taken for that")).within(path.display()),
        );
    }
    let mut remarks: Vec<_> = Some(found.describe(target))
        .filter(|words| !words.is_empty())
        .map(|words| format!("using {words}"))
        .into_iter()
        .collect();
    remarks.push(match edit.approximated {
        0 => format!("pixels changed: {}", edit.changed.len()),
        count => format!("pixels changed: {}; given the closest colour: {count}", edit.changed.len()),
    });
    let content = found.stored_tiles(&file, &tiles).within(path.display())?;
    remarks.extend(shared_tiles::remarks(&edit, &found, (&file, &tiles), &drawing, cell));
    Ok(ChangedFile { file, content, remarks })
}

/// How the tiles are laid out in the edited picture, and the number of the cell if the picture shows one.
fn plan(request: &Import<'_>, found: &PictureFiles, tiles: &Tiles, width: usize) -> Result<(Drawing, Option<usize>)> {
    match (&found.screen, &found.cells, request.options.cell) {
        (_, Some((_, cells)), number) => {
            let (number, extended) = (cell_number(cells, number)?, shared_tiles::is_extended(found));
            let drawing = Drawing::cell(&cells.cells[number], cells.mapping, tiles, extended);
            Ok((drawing.ok_or_else(|| Error::request(format!("cell {number} has no objects")))?, Some(number)))
        }
        (_, None, Some(_)) => Err(Error::request("it has no cells").advising(phrase!(
            "give the NCER to {}, or to {}",
            Setting::Into,
            Setting::Cells
        ))),
        (Some((_, screen)), ..) => Ok((Drawing::screen(screen, tiles)?, None)),
        // If the tiles state no width, they are taken to have been exported as wide as the picture is.
        _ => {
            let stated = tiles.columns().and(found.placement.columns);
            let columns = request.options.companions.columns()?.or(stated).unwrap_or(width / 8);
            Ok((Drawing::sheet(tiles, Some(columns))?, None))
        }
    }
}

fn cell_number(cells: &Cells, chosen: Option<usize>) -> Result<usize> {
    match (chosen, cells.cells.len()) {
        (_, 0) => Err(Error::request("it has no cells")),
        (None, 1) => Ok(0),
        (None, count) => {
            Err(Error::request(format!("it has {count} cells")).advising(phrase!("say which with {} N", Setting::Cell)))
        }
        (Some(number), count) if number < count => Ok(number),
        (Some(number), count) => Err(Error::request("no such cell").expected(format!("0 to {}", count - 1), number)),
    }
}
