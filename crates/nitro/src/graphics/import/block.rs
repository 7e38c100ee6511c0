//! Rectangles of pixels, and a store that holds each only once, however it is flipped.

use std::collections::HashMap;

pub(super) const FLIPS: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

/// Pixels row by row. There is at least one.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Block<T> {
    pub width: usize,
    pub pixels: Vec<T>,
}

impl<T: Copy> Block<T> {
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The rectangle at `left`, `top`, with `filler` where that lies past the edge.
    pub fn part(&self, [left, top, width, height]: [usize; 4], filler: T) -> Self {
        let mut pixels = vec![filler; width * height];
        for (row, source) in pixels.chunks_mut(width).zip(self.pixels.chunks(self.width).skip(top)) {
            row.iter_mut().zip(source.iter().skip(left)).for_each(|(pixel, &value)| *pixel = value);
        }
        Self { width, pixels }
    }

    /// Its tiles, row by row.
    pub fn tiles(&self, filler: T) -> Vec<Self> {
        let corners = (0..self.height()).step_by(8).flat_map(|y| (0..self.width).step_by(8).map(move |x| (x, y)));
        corners.map(|(left, top)| self.part([left, top, 8, 8], filler)).collect()
    }

    pub fn map<U>(&self, change: impl FnMut(T) -> U) -> Block<U> {
        Block { width: self.width, pixels: self.pixels.iter().copied().map(change).collect() }
    }

    pub fn flipped(&self, [across, down]: [bool; 2]) -> Self {
        let mut pixels = self.pixels.clone();
        // Reversing all of it flips both ways.
        if down {
            pixels.reverse();
        }
        if across != down {
            pixels.chunks_mut(self.width).for_each(<[T]>::reverse);
        }
        Self { width: self.width, pixels }
    }
}

/// Blocks in the order in which they first came.
pub(super) struct Store<T> {
    pub blocks: Vec<Block<T>>,
    numbers: HashMap<Block<T>, usize>,
}

impl<T: Copy + Eq + std::hash::Hash> Store<T> {
    pub fn new() -> Self {
        Self { blocks: Vec::new(), numbers: HashMap::new() }
    }

    /// The number of the stored block, and the flips that make it `block`.
    pub fn add(&mut self, block: &Block<T>) -> (usize, [bool; 2]) {
        let known = FLIPS.into_iter().find_map(|flips| Some((*self.numbers.get(&block.flipped(flips))?, flips)));
        known.unwrap_or_else(|| {
            self.numbers.insert(block.clone(), self.blocks.len());
            self.blocks.push(block.clone());
            (self.blocks.len() - 1, FLIPS[0])
        })
    }
}
