//! An edit that changes the tiles alone, and so shows wherever they do.

use parapara_core::{Result, Within};
use parapara_nitro::graphics::import::{self, Edited};
use parapara_nitro::graphics::{Drawing, Tiles};

use super::cell_pictures::CellPicture;
use super::put_back::{finish_colours, warn_of_filling};
use super::{others, shared_tiles};
use crate::formats::graphics::companions::PictureFiles;
use crate::model::{Changed, Import, Still};

/// Gives the changed tiles. `pictures` are those of cells, if `found` has a bank.
pub(super) fn repaint(
    request: &Import<'_>,
    found: &PictureFiles,
    mut tiles: Tiles,
    pictures: Option<Vec<CellPicture>>,
    changed: &mut Changed,
) -> Result<Tiles> {
    let (mut paints, before) = (others::paints(request, found, tiles.depth), tiles.clone());
    let mut apply = |drawing: &Drawing, picture: &Edited<'_>, name: &str, cell: Option<usize>| {
        // An earlier picture may have changed the tiles. That is no edit of this one, and must not be undone.
        let mut own = before.clone();
        let edit = import::repaint_with(drawing, &mut own, &mut paints, picture).within(name)?;
        edit.changed.iter().for_each(|&address| tiles.pixels[address] = own.pixels[address]);
        warn_of_filling(request, name, edit.matte, edit.plate);
        let shared = shared_tiles::remarks(&edit, found, (&changed.main.file, &own), drawing, cell);
        changed.shows_elsewhere |= !shared.is_empty() && !found.is_sheet();
        changed.remarks.extend([format!("pixels changed: {}", edit.changed.len())].into_iter().chain(shared));
        Ok::<_, parapara_core::Error>(())
    };
    if let Some(((_, bank), pictures)) = found.cells.as_ref().zip(pictures) {
        for picture in &pictures {
            let edit = picture.edit();
            let drawing =
                Drawing::cell(&bank.cells[edit.cell], bank.mapping, &before, shared_tiles::is_extended(found));
            let drawing = drawing.and_then(|own| own.on_canvas(edit.corner, [edit.picture.width, edit.picture.height]));
            drawing.map_or(Ok(()), |drawing| apply(&drawing, &edit.picture, edit.name, Some(edit.cell)))?;
        }
    } else {
        let path = request.only_input()?;
        let still = Still::open(request.workspace, path, request.warn)?;
        apply(
            &drawing_of(request, found, &before, still.bitmap.width)?,
            &still.edited(),
            &path.display().to_string(),
            None,
        )?;
    }
    finish_colours(found, &paints, changed).map(|()| tiles)
}

fn drawing_of(request: &Import<'_>, found: &PictureFiles, tiles: &Tiles, width: usize) -> Result<Drawing> {
    if let Some((_, screen)) = &found.screen {
        return Drawing::screen(screen, tiles);
    }
    // If nothing states the width, the tiles are taken to have been exported as wide as the picture is.
    let stated = found.placement.columns.filter(|_| tiles.columns().is_some() || found.has_chosen_width);
    Drawing::sheet(tiles, Some(request.options.companions.columns()?.or(stated).unwrap_or(width / 8)))
}
