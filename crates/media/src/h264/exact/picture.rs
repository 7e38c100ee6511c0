//! A picture as cells and as tiles. A decoder's copy is exact, so this also stands for what the decoder holds.

use std::ops::Range;

use super::tile::{self, Tile};
use crate::h264::motion::Motion;
use crate::h264::{Grid, Place};

#[derive(Debug, Clone)]
pub(super) struct CellPicture {
    pub grid: Grid,
    /// A byte for each cell, row by row.
    pub cells: Vec<u8>,
    /// With a spare row and tile at the end, so that a copy from the last row or column needs no special case.
    pub tiles: Vec<Tile>,
}

impl CellPicture {
    pub fn new(grid: Grid) -> Self {
        Self { grid, cells: vec![0; grid.count() * 16], tiles: vec![0; grid.count() + grid.columns + 1] }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
        self.tiles.copy_from_slice(&other.tiles);
    }

    /// Takes over `rows` of `pixels`, each pixel as `zoom` by `zoom` cells.
    pub fn update(&mut self, pixels: &[u8], rows: Range<usize>, zoom: usize) {
        let width = self.grid.columns * 4;
        let rows = rows.start * zoom..rows.end * zoom;
        if zoom == 1 {
            self.cells[rows.start * width..rows.end * width]
                .copy_from_slice(&pixels[rows.start * width..rows.end * width]);
        } else {
            for y in rows.clone() {
                let spans = self.cells[y * width..][..width].chunks_exact_mut(zoom);
                spans.zip(&pixels[y / zoom * (width / zoom)..]).for_each(|(span, &pixel)| span.fill(pixel));
            }
        }
        for y in rows.start / 4..rows.end.div_ceil(4) {
            tile::pack_row(&self.cells[y * 4 * width..], &mut self.tiles[y * self.grid.columns..][..self.grid.columns]);
        }
    }

    /// How many tiles differ from `other`'s. Counting stops some way past `enough`.
    pub fn distance(&self, other: &Self, enough: usize) -> usize {
        let mut total = 0;
        for (ours, theirs) in self.tiles.chunks(128).zip(other.tiles.chunks(128)) {
            let folded = ours.iter().zip(theirs).map(|(a, b)| a ^ b).map(|change| (change | change >> 32) as u32);
            total += folded.map(|change| u32::from(change != 0)).sum::<u32>() as usize;
            if total >= enough {
                break;
            }
        }
        total
    }

    /// What `motion` copies to `place`, unless some of it lies outside the picture.
    #[inline]
    pub fn fetch(&self, place: Place, motion: Motion) -> Option<Tile> {
        let x = (place.x * 4).checked_add_signed(motion.x.into()).filter(|x| x + 4 <= self.grid.columns * 4)?;
        let y = (place.y * 4).checked_add_signed(motion.y.into()).filter(|y| y + 4 <= self.grid.rows * 4)?;
        let across = |index: usize| tile::straddle_across(self.tiles[index], self.tiles[index + 1], x as u32 % 4);
        let index = y / 4 * self.grid.columns + x / 4;
        Some(tile::straddle_down(across(index), across(index + self.grid.columns), y as u32 % 4))
    }
}
