//! Estimates in bits, fitted to real notes. They only steer the choice between ways that all give the same samples.

use super::intra::Surroundings;
use super::tile::{self, Tile};
use crate::h264::motion::Vector;

/// A tile that only continues the cells above it or to its left.
pub(super) const CONTINUATION: u32 = 5;
/// Naming four quarters instead of a whole.
pub(super) const QUARTERS: u32 = 8;
/// The levels of a quarter whose colours change. Any way that costs less than this needs no chroma levels.
pub(super) const RECOLOURED_QUARTER: u32 = 200;
/// A luma level other than a swap of the greys.
const FINE_LEVEL: u32 = 16;

#[inline]
pub(super) fn difference(cells: [i16; 2]) -> u32 {
    let one = |cells: u32| if cells == 0 { 0 } else { 4 + 2 * (4 * cells - 1).ilog2() };
    one(cells[0].unsigned_abs().into()) + one(cells[1].unsigned_abs().into())
}

#[inline]
pub(super) fn vector(vector: Vector) -> u32 {
    1 + difference(vector.difference) + u32::from(vector.reference) + 2 * u32::from(vector.reference > 0)
}

/// The levels that turn one tile into another.
#[inline]
pub(super) fn correction(prediction: Tile, target: Tile) -> u32 {
    let changed = tile::differing(prediction, target);
    match changed & tile::coloured(prediction | target) {
        0 => 2 * u32::from(changed != 0) + 4 * tile::quarters(changed) + 7 * tile::count(changed) / 2,
        recoloured => RECOLOURED_QUARTER * tile::quarters(recoloured) + 4 * tile::count(changed),
    }
}

/// An Intra 4x4 macroblock, if it needs no chroma levels.
#[inline]
pub(super) fn intra(surroundings: Surroundings, target: Tile) -> Option<u32> {
    surroundings.chroma_direction(target)?;
    let [unlike_left, unlike_above] = surroundings.edges(target);
    let new = unlike_left & unlike_above;
    let level = if tile::coloured(target) == 0 { 3 } else { 3 + FINE_LEVEL };
    Some(11 + tile::count(unlike_left ^ unlike_above) + level * tile::count(new) + 4 * tile::quarters(new))
}

/// The luma of an intra macroblock with chroma levels. A dither has few levels however many cells differ.
pub(super) fn coloured_intra_luma(surroundings: Surroundings, target: Tile) -> u32 {
    let [unlike_left, unlike_above] = surroundings.edges(target);
    10 + FINE_LEVEL * tile::count(unlike_left & unlike_above).min(6)
}

/// The luma levels of a copy with chroma levels.
pub(super) fn coloured_copy_luma(prediction: Tile, target: Tile) -> u32 {
    FINE_LEVEL * tile::count(tile::differing(prediction, target))
}
