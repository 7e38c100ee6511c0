//! Says what else shows the pixels that an edit changed.

use parapara_nitro::graphics::import::Repainted;
use parapara_nitro::graphics::{Cells, Drawing, Piece, Tiles};

use crate::formats::graphics::companions::{PictureFiles, dependants, open_graphic};
use crate::model::{Companions, Graphic, Input, Role};

/// The most items that one remark lists. Nobody would read more.
const MAX_LISTED: usize = 24;

pub(super) fn is_extended(found: &PictureFiles) -> bool {
    found.palette.as_ref().is_some_and(|(_, palette)| palette.extended)
}

/// Remarks on what else shows the changed tiles: a line for the edited screen or cell bank itself, and one for each
/// neighbour that is drawn with the same tiles.
pub(super) fn remarks(
    edit: &Repainted,
    found: &PictureFiles,
    (file, tiles): (&Input, &Tiles),
    drawing: &Drawing,
    cell: Option<usize>,
) -> Vec<String> {
    if edit.changed.is_empty() {
        return Vec::new();
    }
    let unedited = edit.affected(drawing).filter(|piece| !edit.parts.contains(&piece.part));
    let mut lines = Vec::new();
    if let Some((input, cells)) = &found.cells {
        lines.extend(line(input, "this cell's objects", unedited.map(|piece| piece.part.to_string())));
        lines.extend(line(input, "cells", cells_with(edit, cells, tiles, cell)));
    } else if let Some((input, _)) = &found.screen {
        lines.extend(entries(input, unedited));
    }
    for (other, _) in &dependants(&file.workspace, file, Role::Tiles, found.layout()) {
        lines.extend(match open_graphic(other, &Companions::default()) {
            Ok((Graphic::Cells(cells), _)) => line(other, "cells", cells_with(edit, &cells, tiles, None)),
            Ok((Graphic::Screen(screen), _)) => {
                Drawing::screen(&screen, tiles).ok().and_then(|drawing| entries(other, edit.affected(&drawing)))
            }
            _ => None,
        });
    }
    lines
}

fn cells_with(edit: &Repainted, bank: &Cells, tiles: &Tiles, edited: Option<usize>) -> impl Iterator<Item = String> {
    let is_affected = move |&number: &usize| {
        let drawing = Drawing::cell(&bank.cells[number], bank.mapping, tiles, false);
        Some(number) != edited && drawing.is_some_and(|drawing| edit.affected(&drawing).next().is_some())
    };
    (0..bank.cells.len()).filter(is_affected).map(|number| number.to_string())
}

fn entries<'a>(file: &Input, pieces: impl Iterator<Item = &'a Piece>) -> Option<String> {
    line(file, "the entries at", pieces.map(|piece| format!("({}, {})", piece.left, piece.top)))
}

fn line(file: &Input, what: &str, mut items: impl Iterator<Item = String>) -> Option<String> {
    let listed: Vec<_> = items.by_ref().take(MAX_LISTED).collect();
    let rest = Some(items.count()).filter(|&count| count > 0).map(|count| format!(" and {count} more"));
    let (path, rest) = (file.path().display(), rest.unwrap_or_default());
    (!listed.is_empty())
        .then(|| format!("{path}: the changed tiles are shared with {what} {}{rest}", listed.join(", ")))
}
