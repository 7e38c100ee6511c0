//! A picture as cells and as tiles. A decoder's copy is exact, so this also stands for what the decoder holds.

use std::ops::Range;

use parapara_core::Frame;

use super::tile::{self, Tile};
use crate::h264::motion::Motion;
use crate::h264::neighbour::ALL;
use crate::h264::{Grid, Place};

#[derive(Debug, Clone)]
pub(super) struct CellPicture {
    pub grid: Grid,
    /// A byte for each cell, row by row, and 32 to spare so that SIMD can read past the end.
    pub cells: Vec<u8>,
    /// With a spare row and tile at the end, so that a copy from the last row or column needs no special case.
    pub tiles: Vec<Tile>,
    /// For each row of tiles, its colour if it has only one, as bars and empty paper do.
    plain_rows: Vec<Option<u8>>,
}

impl CellPicture {
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            cells: vec![0; grid.count() * 16 + 32],
            tiles: vec![0; grid.count() + grid.columns + 1],
            plain_rows: vec![Some(0); grid.rows],
        }
    }

    /// In cells.
    #[inline]
    pub fn width(&self) -> usize {
        self.grid.columns * 4
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.grid.rows * 4
    }

    /// Takes over some rows of tiles.
    pub fn copy_rows(&mut self, other: &Self, rows: Range<usize>) {
        let tiles = rows.start * self.grid.columns..rows.end * self.grid.columns;
        let cells = tiles.start * 16..tiles.end * 16;
        self.cells[cells.clone()].copy_from_slice(&other.cells[cells]);
        self.tiles[tiles.clone()].copy_from_slice(&other.tiles[tiles]);
        self.plain_rows[rows.clone()].copy_from_slice(&other.plain_rows[rows]);
    }

    /// Takes over the changed rows of a frame, each pixel as `zoom` by `zoom` cells. Gives the rows of tiles they touch.
    pub fn update(&mut self, frame: &Frame<'_>, source_width: usize, zoom: usize) -> Range<usize> {
        let width = self.width();
        let rows = frame.changed_rows.start * zoom..(frame.changed_rows.end * zoom).min(self.height());
        if rows.is_empty() {
            return 0..0;
        }
        if zoom == 1 {
            let span = rows.start * width..rows.end * width;
            self.cells[span.clone()].copy_from_slice(&frame.pixels[span]);
        } else {
            for y in rows.clone() {
                let spans = self.cells[y * width..][..width].chunks_mut(zoom);
                spans.zip(&frame.pixels[y / zoom * source_width..]).for_each(|(span, &pixel)| span.fill(pixel));
            }
        }
        let rows = rows.start / 4..rows.end.div_ceil(4);
        for y in rows.clone() {
            let tiles = &mut self.tiles[y * self.grid.columns..][..self.grid.columns];
            tile::pack_row(&self.cells[y * 4 * width..], tiles);
            let colour = tile::cell(tiles[0], 0) as u8;
            self.plain_rows[y] = tiles.iter().all(|&tile| tile == Tile::from(colour) * ALL).then_some(colour);
        }
        rows
    }

    /// Whether row `y` of cells and the one below it are known to be all of one colour.
    #[inline]
    pub fn is_plain(&self, y: usize) -> bool {
        self.plain_rows[y / 4].is_some() && self.plain_rows[y / 4] == self.plain_rows[(y + 1) / 4]
    }

    /// The 2x2 cells that start at a column and a row, as a tile's first quarter, unless some lie outside the picture.
    #[inline(always)]
    pub fn quarter_at(&self, (x, y): (i32, i32)) -> Option<Tile> {
        if x as u32 as usize >= self.width() - 1 || y as u32 as usize >= self.height() - 1 {
            return None;
        }
        let pair = |at: usize| Tile::from(self.cells[at] | self.cells[at + 1] << 4);
        let at = y as usize * self.width() + x as usize;
        Some(pair(at) | pair(at + self.width()) << 16)
    }

    /// What `motion` copies to `place`, unless some of it lies outside the picture.
    #[inline(always)]
    pub fn fetch(&self, place: Place, motion: Motion) -> Option<Tile> {
        let x = (place.x * 4).checked_add_signed(motion.x.into()).filter(|x| x + 4 <= self.width())?;
        let y = (place.y * 4).checked_add_signed(motion.y.into()).filter(|y| y + 4 <= self.height())?;
        let across = |index: usize| tile::straddle_across(self.tiles[index], self.tiles[index + 1], x as u32 % 4);
        let index = y / 4 * self.grid.columns + x / 4;
        Some(tile::straddle_down(across(index), across(index + self.grid.columns), y as u32 % 4))
    }
}
