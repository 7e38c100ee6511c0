//! The latest frame, seen at the scale of the video.

use std::array::from_fn;

use parapara_core::{AnimationInfo, Frame};

use super::patch::Pattern;
use crate::h264::{Grid, Place};

pub(super) struct Source {
    width: usize,
    pixels: Vec<u8>,
    /// The source column or row that each coded column or row shows. The last ones fill the last macroblocks.
    columns: Vec<usize>,
    rows: Vec<usize>,
    /// Whether each macroblock differs from the frame before.
    pub changed: Vec<bool>,
}

impl Source {
    pub fn new(info: &AnimationInfo, scale: usize, grid: Grid) -> Self {
        let sources = |count: usize, size: usize| (0..count * 16).map(|coded| (coded / scale).min(size - 1)).collect();
        Self {
            width: info.width,
            pixels: vec![0; info.width * info.height],
            columns: sources(grid.columns, info.width),
            rows: sources(grid.rows, info.height),
            changed: vec![false; grid.count()],
        }
    }

    pub fn update(&mut self, frame: &Frame<'_>) {
        let (width, columns) = (self.width, self.columns.as_chunks::<16>().0);
        let mut differences = vec![0; width];
        for (rows, changed) in self.rows.as_chunks::<16>().0.iter().zip(self.changed.chunks_mut(columns.len())) {
            differences.fill(0);
            for y in rows[0].max(frame.changed_rows.start)..frame.changed_rows.end.min(rows[15] + 1) {
                let pairs = frame.pixels[y * width..][..width].iter().zip(&self.pixels[y * width..][..width]);
                differences.iter_mut().zip(pairs).for_each(|(difference, (new, old))| *difference |= new ^ old);
            }
            for (changed, columns) in changed.iter_mut().zip(columns) {
                *changed = differences[columns[0]..=columns[15]].iter().any(|&difference| difference != 0);
            }
        }
        let span = frame.changed_rows.start * width..frame.changed_rows.end * width;
        self.pixels[span.clone()].copy_from_slice(&frame.pixels[span]);
    }

    pub fn patterns(&self, place: Place) -> [Pattern; 4] {
        let (columns, rows) = (&self.columns.as_chunks::<16>().0[place.x], &self.rows.as_chunks::<16>().0[place.y]);
        let (mut patterns, mut line) = ([[[0; 16]; 4]; 4], [0; 16]);
        for (y, &row) in rows.iter().enumerate() {
            if y == 0 || row != rows[y - 1] {
                let pixels = &self.pixels[row * self.width..];
                line = from_fn(|x| pixels[columns[x]]);
            }
            for (x, four) in line.as_chunks::<4>().0.iter().enumerate() {
                patterns[y / 8 * 2 + x / 2][y / 4 % 2 * 2 + x % 2].as_chunks_mut().0[y % 4] = *four;
            }
        }
        patterns
    }
}
