//! An edit of a screen.

use parapara_core::{Result, Within};

use super::Redrawn;
use super::space::{Change, TileSpace};
use crate::graphics::import::edited::{Comparison, Edited};
use crate::graphics::import::paints::{Paints, Want};
use crate::graphics::import::repaint::{Choice, Layer};
use crate::graphics::{ColourMode, Depth, Drawing, Entry, Piece, Screen, ScreenKind};

/// Changes `screen` and its tiles so that it shows `picture`. `space` has counted every other user of the tiles.
pub fn redraw_screen(
    screen: &mut Screen,
    space: &mut TileSpace,
    paints: &mut Paints,
    picture: &Edited<'_>,
) -> Result<Redrawn> {
    let (drawing, is_affine) = (Drawing::screen(screen, &space.tiles)?, screen.kind == ScreenKind::Affine);
    picture.check_size(&drawing)?;
    paints.has_rows = !is_affine && (space.tiles.depth == Depth::Four || screen.colour_mode == ColourMode::Extended);
    let (old, palette) = (drawing.paint(&space.tiles), paints.placed().to_vec());
    let comparison = Comparison::new(&old, *picture, &palette);
    let mut unplaced = vec![true; old.colours.len()];
    let (mut edited, mut changes, mut rows) = (0, Vec::new(), Vec::new());
    for piece in &drawing.pieces {
        let position = |at: usize| (piece.top + at / 8) * drawing.width + piece.left + at % 8;
        (0..64).for_each(|at| unplaced[position(at)] = false);
        let edits: Vec<_> = (0..64).filter(|&at| comparison.is_edited(position(at))).collect();
        if edits.is_empty() {
            continue;
        }
        let mut wants: Vec<_> = space.read(piece).into_iter().map(Want::Index).collect();
        for &at in &edits {
            let (layers, pixel) = (&[Layer::of(piece, at % 8, at / 8)], picture.pixels[position(at)]);
            let exact = Choice { comparison: &comparison, tiles: &space.tiles, layers, pixel }
                .exact(comparison.own_index(position(at)));
            wants[at] = exact.map_or(Want::Colour(pixel), |(_, index)| Want::Index(index));
        }
        let fitted =
            paints.fit(&wants, piece.first_colour).map_or_else(|| paints.approximate(&wants, piece.first_colour), Ok);
        let (first, pixels) = fitted.map_err(|(error, at)| error.within(picture.place(position(at))))?;
        edited += edits.len();
        changes.push(Change { piece: Some(*piece), pixels });
        rows.push((piece.part, paints.has_rows.then(|| paints.row_of(first))));
    }
    if let Some(position) = (0..unplaced.len()).find(|&position| unplaced[position] && comparison.is_edited(position)) {
        return Err(parapara_core::Error::request("this pixel cannot be painted: the map has no entry there"))
            .within(picture.place(position));
    }

    space.count_own_screen(screen);
    let (reach, before) = (if is_affine { 256 } else { 1024 }, space.clone());
    let mut attempt = |all_move: bool| {
        let mut entries = screen.entries.clone();
        *space = before.clone();
        rows.iter().for_each(|&(part, row)| entries[part].palette = row.unwrap_or(entries[part].palette));
        for number in space.change_in_place(&changes, all_move) {
            let piece_of = |(tile, flips)| {
                let is_possible = usize::from(tile) < reach && (!is_affine || flips == [false; 2]);
                is_possible.then(|| Piece::of_entry(Entry { tile, flips, palette: 0 }, &before.tiles))
            };
            let entry = &mut entries[rows[number].0];
            (entry.tile, entry.flips) = space.place(&changes[number].pixels, piece_of).unwrap_or_default();
        }
        space.check_room(reach).map(|()| entries)
    };
    // Changing tiles where they are keeps the map. Moving them all also finds those that have become equal.
    screen.entries = attempt(false).or_else(|_| attempt(true))?;
    Ok(Redrawn { pixels: edited, added_objects: 0, matte: comparison.matte, plate: comparison.plate })
}
