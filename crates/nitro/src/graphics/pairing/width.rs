//! Finds the width of tiles that state none.

use super::sample::Continuity;
use crate::graphics::{Cells, Mapping, Tiles};

/// The widest sheet that is tried, in tiles. A screen's picture is at most this wide.
const MAX_COLUMNS: usize = 64;
const MAX_SEAMS: usize = 256;
/// Below this, no width is clearly better than another.
const MIN_CONTINUITY: f32 = 0.3;

/// The width in tiles at which each tile continues into the one below it; `None` if there is none.
pub fn likely_columns(tiles: &Tiles) -> Option<usize> {
    let count = tiles.pixels.len() / 64;
    let line = |at: usize| *tiles.pixels[at..].first_chunk().expect("it lies in a whole tile");
    let is_drawn = |tile: &usize| tiles.pixels[64 * tile..][..64].iter().any(|&pixel| pixel != 0);
    let drawn: Vec<usize> = (0..count).filter(is_drawn).collect();
    let score = |columns: usize| {
        let upper = &drawn[..drawn.partition_point(|tile| tile + columns < count)];
        let edges = |&tile: &usize| match tiles.linear {
            // A bitmap has no seams, so each line is compared with the one that would lie below it.
            true => [8, 0, 8 * columns, 8 * columns + 8].map(|offset| line(64 * tile + offset)),
            false => [48, 56, 64 * columns, 64 * columns + 8].map(|offset| line(64 * tile + offset)),
        };
        // An odd step does not keep to the same columns.
        let edges: Vec<_> = upper.iter().step_by(upper.len().div_ceil(MAX_SEAMS) | 1).map(edges).collect();
        let Continuity { share, seams } = Continuity::of(&edges)?;
        let is_even = count.is_multiple_of(columns) || columns.is_power_of_two();
        Some((columns, share * seams as f32 / (seams + 4) as f32 * if is_even { 1.0 } else { 0.7 }))
    };
    let best = (1..=MAX_COLUMNS.min(count / 2)).filter_map(score).max_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|&(_, score)| score > MIN_CONTINUITY).map(|(columns, _)| columns)
}

/// The width in tiles at which a sheet shows each cell of `bank` whole. There is one if every cell is a single object,
/// and all are equally wide.
pub fn columns_of_cells(bank: &Cells) -> Option<usize> {
    let mut shown = bank.cells.iter().filter(|cell| !cell.objects.is_empty());
    let width = shown.clone().next()?.objects[0].size[0];
    let is_simple = shown.all(|cell| matches!(&cell.objects[..], [object] if object.size[0] == width));
    (is_simple && bank.mapping != Mapping::Sheet).then_some(usize::from(width) / 8)
}
