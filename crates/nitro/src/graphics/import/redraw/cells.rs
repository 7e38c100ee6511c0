//! Edits of cells.

use std::collections::BTreeMap;

use parapara_core::{Error, Result, Within};

use super::space::{Change, TileSpace};
use super::{Redrawn, new_objects};
use crate::graphics::import::edited::{Comparison, Edited};
use crate::graphics::import::paints::{Paints, Want};
use crate::graphics::import::repaint::{Choice, Grid};
use crate::graphics::import::shade::is_opaque;
use crate::graphics::import::sprites::hints_of;
use crate::graphics::pixels::TILE;
use crate::graphics::{Cell, Cells, Depth, Drawing, Mapping, Object, Piece, Tiles};

/// The picture of one cell.
#[derive(Debug, Clone, Copy)]
pub struct CellEdit<'a> {
    pub cell: usize,
    /// Where the picture's top left corner is, from the cell's origin. The picture must cover all objects.
    pub corner: [i32; 2],
    pub picture: Edited<'a>,
    /// What to call it in an error.
    pub name: &'a str,
}

/// Changes `bank` and its tiles so that the cells show their pictures. `space` has counted every other user of the tiles. At
/// 8 bits a pixel, objects have rows only if the palette is `extended`.
pub fn redraw_cells(
    bank: &mut Cells,
    space: &mut TileSpace,
    paints: &mut Paints,
    extended: bool,
    edits: &[CellEdit<'_>],
) -> Result<Vec<Redrawn>> {
    paints.has_rows = space.tiles.depth == Depth::Four || extended;
    space.count_own_cells(bank);
    let (mut results, mut changes, mut owners) = (Vec::new(), Vec::new(), Vec::new());
    for edit in edits {
        let (result, objects) =
            plan(&mut bank.cells[edit.cell], bank.mapping, space, paints, edit).within(edit.name)?;
        results.push(result);
        for (object, change) in objects {
            owners.push((edit.cell, object));
            changes.push(change);
        }
    }
    let moving = space.change_in_place(&changes, false);
    for numbers in moving.chunk_by(|&a, &b| owners[a].0 == owners[b].0) {
        let objects: Vec<_> = numbers.iter().map(|&number| (owners[number].1, &*changes[number].pixels)).collect();
        place(&mut bank.cells[owners[numbers[0]].0], bank.mapping, space, &objects);
    }
    let has_transfers = bank.cells.iter().any(|cell| cell.transfer.is_some());
    let room = if has_transfers { usize::MAX } else { space.tiles.depth.pixels_in(1024 * bank.mapping.unit()) / TILE };
    let mut names: Vec<_> =
        edits.iter().zip(&results).filter(|(_, own)| own.pixels > 0).map(|(edit, _)| edit.name).collect();
    names.dedup();
    space.check_room(room).within(names.join(", "))?;
    Ok(results)
}

/// Gives `cell` the rows and the new objects that the picture needs. Also gives each object's new pixels, by its number.
fn plan(
    cell: &mut Cell,
    mapping: Mapping,
    space: &TileSpace,
    paints: &mut Paints,
    edit: &CellEdit<'_>,
) -> Result<(Redrawn, Vec<(usize, Change)>)> {
    let (picture, tiles) = (&edit.picture, &space.tiles);
    let drawing = Drawing::cell(cell, mapping, tiles, paints.has_rows)
        .ok_or_else(|| Error::request("its cell has no objects"))?;
    let drawing = drawing
        .on_canvas(edit.corner, [picture.width, picture.height])
        .ok_or_else(|| Error::request("it does not cover its cell"))?;
    picture.check_size(&drawing)?;
    let (old, palette, grid) = (drawing.paint(tiles), paints.placed().to_vec(), Grid::new(&drawing));
    let comparison = Comparison::new(&old, *picture, &palette);

    let (mut edited, mut outside, mut wanted) = (0, Vec::new(), BTreeMap::<usize, (&Piece, Vec<Want>)>::new());
    for position in (0..old.colours.len()).filter(|&position| comparison.is_edited(position)) {
        let (layers, pixel) =
            (&grid.layers(position % drawing.width, position / drawing.width), picture.pixels[position]);
        edited += 1;
        if layers.is_empty() {
            outside.extend(is_opaque(pixel).then_some(position));
            continue;
        }
        let choice = Choice { comparison: &comparison, tiles, layers, pixel };
        let exact = choice.exact(comparison.own_index(position)).map(|(level, index)| (level, Want::Index(index)));
        let (level, want) = exact.unwrap_or((choice.seen(), Want::Colour(pixel)));
        // Whatever lies above has to let it through.
        for (above, layer) in layers[..=level].iter().enumerate() {
            let unedited = || (layer.piece, space.read(layer.piece).into_iter().map(Want::Index).collect());
            wanted.entry(layer.piece.part).or_insert_with(unedited).1[layer.inside] =
                if above == level { want } else { Want::Index(0) };
        }
    }

    let (mut changes, mut covers_any) = (Vec::new(), false);
    for (number, (piece, mut wants)) in wanted {
        let (own, position) = (piece.first_colour, |at: usize| {
            (piece.top + at / piece.width) * drawing.width + piece.left + at % piece.width
        });
        let is_in_some_row = |paints: &Paints, want: &Want| !matches!(*want, Want::Colour(pixel) if paints.rows(own).all(|first| paints.index_of(first, pixel).is_none()));
        let fitted = match paints.fit(&wants, own) {
            // No one row has its colours, so a new object on top shows those of other rows.
            None if wants.iter().all(|want| is_in_some_row(paints, want)) => {
                let old = space.read(piece);
                for (at, want) in wants.iter_mut().enumerate().filter(|(_, want)| matches!(want, Want::Colour(_))) {
                    outside.push(position(at));
                    *want = Want::Index(old[at]);
                }
                covers_any = true;
                paints.fit(&wants, own)
            }
            fitted => fitted,
        };
        let (first, pixels) = fitted
            .map_or_else(|| paints.approximate(&wants, own), Ok)
            .map_err(|(error, at)| error.within(picture.place(position(at))))?;
        cell.objects[number].palette =
            if paints.has_rows { paints.row_of(first) } else { cell.objects[number].palette };
        changes.push((number, Change { piece: Some(*piece), pixels }));
    }

    let added = new_objects::covering(&outside, &drawing, picture, &cell.objects, paints)?;
    let result =
        Redrawn { pixels: edited, added_objects: added.len(), matte: comparison.matte, plate: comparison.plate };
    // A game may find an object by its number, so the old ones keep theirs unless the new ones must lie on top.
    let start = if covers_any { 0 } else { cell.objects.len() };
    changes.iter_mut().filter(|_| covers_any).for_each(|(number, _)| *number += added.len());
    for (number, (object, pixels)) in (start..).zip(added) {
        cell.objects.insert(number, object);
        changes.push((number, Change { piece: None, pixels }));
    }
    if let Some([left, top, width, height]) = cell.area().filter(|_| result.added_objects > 0) {
        let widened = |[right, bottom, x, y]: [i16; 4]| {
            [
                right.max((left + width - 1) as i16),
                bottom.max((top + height - 1) as i16),
                x.min(left as i16),
                y.min(top as i16),
            ]
        };
        cell.bounds = cell.bounds.map(widened);
    }
    Ok((result, changes))
}

/// Points the `objects` of `cell`, by their numbers, at tiles with their pixels.
fn place(cell: &mut Cell, mapping: Mapping, space: &mut TileSpace, objects: &[(usize, &[u8])]) {
    let layout = Tiles { pixels: Vec::new(), ..space.tiles.clone() };
    let (depth, piece_in) =
        (layout.depth, |cell: &Cell, object: &Object| Piece::of_object(object, cell, mapping, &layout));
    // The game copies one stretch of pixels for such a cell, and that can grow only at the end of the file.
    if let Some([offset, size]) = cell.transfer {
        let staying: Vec<_> =
            (0..cell.objects.len()).filter(|number| objects.iter().all(|own| own.0 != *number)).collect();
        staying.iter().for_each(|&number| space.release(&piece_in(cell, &cell.objects[number])));
        let [start, length] = [offset, size].map(|bytes| depth.pixels_in(bytes.min(1 << 28) as usize));
        let start = space.move_to_end(start..start + length, depth.pixels_in(mapping.unit()));
        cell.transfer = Some([(start * depth as usize / 8) as u32, size]);
        staying.iter().for_each(|&number| space.count(&piece_in(cell, &cell.objects[number])));
    }
    for &(number, pixels) in objects {
        let object = cell.objects[number];
        let piece_of = |(tile, flips): (u16, [bool; 2])| {
            let piece = piece_in(cell, &Object { tile, flips, ..object });
            let is_aligned = depth.pixels_in(usize::from(tile) * mapping.unit()).is_multiple_of(TILE);
            (is_aligned && !piece.wraps() && (object.matrix.is_none() || flips == [false; 2])).then_some(piece)
        };
        let (tile, flips) = space.place(pixels, piece_of).unwrap_or_default();
        cell.objects[number] = Object { tile, flips, ..object };
        let end = piece_in(cell, &Object { tile, flips: [true; 2], ..object }).address(0, 0) + 1;
        cell.transfer = cell
            .transfer
            .map(|[offset, size]| [offset, size.max(((end * depth as usize / 8) as u32).saturating_sub(offset))]);
    }
    // A radius of 0 says that the game does not use it.
    let (hints, radius) = (hints_of(&cell.objects), cell.attributes & 63);
    cell.attributes = cell.attributes & !63 | hints & !63 | if radius == 0 { 0 } else { radius.max(hints & 63) };
}
