//! A bounded sample of a picture's tiles and of the edges between them, so that judging a candidate costs the same for a
//! picture of any size.

use std::collections::HashMap;

use super::Graphic;
use super::profile::displayed;
use crate::graphics::{Drawing, Piece, Tiles};

const MAX_BLOCKS: usize = 160;
/// For each direction.
const MAX_SEAMS: usize = 72;
const MAX_CELLS: usize = 24;
/// A screen is looked at as far as this many of its entries, and a cell as far as this many tiles.
const MAX_PLACES: usize = 4096;

/// Eight by eight pixels of a picture, as addresses in its tiles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block {
    first: i32,
    /// From one pixel to the next on its right, and to the next below.
    steps: [i32; 2],
    pub first_colour: u16,
}

impl Block {
    fn of(piece: &Piece, x: usize, y: usize, first_tile: usize) -> Self {
        let address = |x, y| piece.address(x, y).min(1 << 30) as i32;
        let (first, first_colour) = (address(x, y), piece.first_colour);
        Self {
            first: first - 64 * first_tile as i32,
            steps: [address(x + 1, y) - first, address(x, y + 1) - first],
            first_colour,
        }
    }

    /// Its lowest address, which is the same however it is mirrored.
    fn origin(&self) -> i32 {
        self.first + 7 * (self.steps[0].min(0) + self.steps[1].min(0))
    }

    /// Its column (`direction` 0) or row (1) of that `number`; `None` if the tiles lack it.
    pub fn line(&self, tiles: &Tiles, direction: usize, number: i32) -> Option<[u8; 8]> {
        let (start, step) = (self.first + number * self.steps[direction], self.steps[1 - direction]);
        let pixel =
            |at: i32| tiles.pixels.get(usize::try_from(start.checked_add(at.checked_mul(step)?)?).ok()?).copied();
        pixel(0).and(pixel(7))?;
        Some(std::array::from_fn(|at| tiles.pixels[(start + at as i32 * step) as usize]))
    }
}

#[derive(Default)]
pub(super) struct Sample {
    /// Each is there once, however often the picture shows it.
    pub blocks: Vec<Block>,
    /// The blocks that lie side by side, and those that lie one above the other.
    seams: [Vec<[Block; 2]>; 2],
    /// The same for blocks with different palette rows, whose pixels can be compared only as colours.
    pub row_seams: [Vec<[Block; 2]>; 2],
}

impl Sample {
    /// `layout` is a screen or cells. Anything else stands for the tiles as a sheet, which has no seams.
    pub fn of(layout: &Graphic, tiles: &Tiles, first_tile: usize) -> Self {
        let mut sample = Self::default();
        match layout {
            Graphic::Screen(screen) => {
                let Ok(mut drawing) = Drawing::screen(screen, tiles) else { return sample };
                drawing.pieces.truncate(displayed(screen).len());
                sample.add(&drawing, first_tile);
            }
            Graphic::Cells(bank) => {
                let cells = bank.cells.iter().step_by(bank.cells.len().div_ceil(MAX_CELLS).max(1));
                cells
                    .filter_map(|cell| Drawing::cell(cell, bank.mapping, tiles, false))
                    .for_each(|own| sample.add(&own, 0));
            }
            _ => {
                let pieces = Drawing::sheet(tiles, None).map(|sheet| sheet.pieces).unwrap_or_default();
                let is_drawn = |block: &Block| {
                    [1, 6].iter().any(|&row| block.line(tiles, 1, row).is_some_and(|line| line != [0; 8]))
                };
                sample.blocks = pieces.iter().map(|piece| Block::of(piece, 0, 0, 0)).filter(is_drawn).collect();
            }
        }
        thin(&mut sample.blocks, MAX_BLOCKS);
        sample.seams.iter_mut().chain(&mut sample.row_seams).for_each(|seams| thin(seams, MAX_SEAMS));
        sample
    }

    fn add(&mut self, drawing: &Drawing, first_tile: usize) {
        let blocks_of = |piece: &'_ Piece| {
            let (piece, columns) = (*piece, piece.width / 8);
            let block = move |(x, y)| ((piece.top + y, piece.left + x), Block::of(&piece, x, y, first_tile));
            (0..columns * (piece.height / 8)).map(move |at| block((at % columns * 8, at / columns * 8)))
        };
        let mut placed: Vec<_> = drawing.pieces.iter().flat_map(blocks_of).take(MAX_PLACES).collect();
        placed.sort_by_key(|&(place, _)| place);
        // The places that are sought only ever go up, so each direction keeps its own place in the list.
        let mut rests = [&placed[..]; 2];
        for &((y, x), block) in &placed {
            self.blocks.push(block);
            for (direction, next) in [(y, x + 8), (y + 8, x)].into_iter().enumerate() {
                let rest = &mut rests[direction];
                *rest = &rest[rest.iter().take_while(|(place, _)| *place < next).count()..];
                let Some(&(_, other)) = rest.first().filter(|(place, _)| *place == next) else { continue };
                if other.first_colour != block.first_colour {
                    self.row_seams[direction].push([block, other]);
                } else if other.origin() != block.origin() {
                    // A tile's mirror image always matches it, and so tells nothing.
                    self.seams[direction].push([block, other]);
                }
            }
        }
    }

    /// How well `tiles` continue across the seams: about 0 by chance, and higher the more seams agree. `None` if there
    /// is too little to tell by.
    pub fn continuity(&self, tiles: &Tiles) -> Option<Continuity> {
        let directions = [0, 1].map(|direction| {
            let edges = |[before, after]: &[Block; 2]| {
                Some([
                    before.line(tiles, direction, 6)?,
                    before.line(tiles, direction, 7)?,
                    after.line(tiles, direction, 0)?,
                    after.line(tiles, direction, 1)?,
                ])
            };
            Continuity::of(&self.seams[direction].iter().filter_map(edges).collect::<Vec<_>>())
        });
        // Tiles are mostly stored in rows, so any screen of them continues sideways. The weaker direction tells more.
        match directions {
            [Some(a), Some(b)] => Some(Continuity {
                share: (2.0 * a.share.min(b.share) + a.share.max(b.share)) / 3.0,
                seams: a.seams + b.seams,
            }),
            [a, b] => a.or(b),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Continuity {
    /// 1 if pixels match across the seams as they do inside tiles, and 0 if only as they do by chance.
    pub share: f32,
    pub seams: usize,
}

impl Continuity {
    /// Each item is the two lines of pixels before a seam and the two after it.
    pub fn of(edges: &[[[u8; 8]; 4]]) -> Option<Self> {
        const MIN_SEAMS: usize = 3;
        let equal = |a: [u8; 8], b: [u8; 8]| a.iter().zip(b).filter(|(a, b)| **a == *b).count() as f32;
        let (count, mut across, mut inside, mut by_chance) = (edges.len(), 0.0, 0.0, 0.0);
        for (at, &[inner, last, first, second]) in edges.iter().enumerate() {
            across += equal(last, first);
            inside += (equal(inner, last) + equal(first, second)) / 2.0;
            by_chance += (1..3).map(|third| equal(last, edges[(at + third * count / 3) % count][2])).sum::<f32>() / 2.0;
        }
        // The 8 keeps nearly flat tiles from giving a large quotient.
        let share = (across - by_chance) / ((inside - by_chance).max(0.0) + 8.0);
        (count >= MIN_SEAMS && inside > by_chance).then_some(Self { share: share.clamp(-0.2, 1.0), seams: count })
    }

    pub fn is_jumbled(self) -> bool {
        self.seams >= 24 && self.share < 0.2
    }

    /// Positive if the tiles are likelier right than wrong.
    pub fn evidence(self) -> f32 {
        // Above this, a difference is one between pictures, and must not favour the smoother of two that both fit.
        const PLAINLY_RIGHT: f32 = 0.7;
        (self.share.min(PLAINLY_RIGHT) - 0.4) * (self.seams as f32).sqrt()
    }
}

/// Drops repeats, and then evenly as many as needed to leave at most `most`.
fn thin<T: Ord + Copy>(items: &mut Vec<T>, most: usize) {
    items.sort_unstable();
    items.dedup();
    let count = items.len();
    if count > most {
        *items = (0..most).map(|at| items[at * count / most]).collect();
    }
}

/// The samples of one layout. They depend only on how tiles are stored, so most candidates share one.
#[derive(Default)]
pub(super) struct Samples(HashMap<(u8, bool, Option<usize>, usize), Sample>);

impl Samples {
    pub fn get(&mut self, layout: &Graphic, tiles: &Tiles, first_tile: usize) -> &Sample {
        let has_rows =
            tiles.linear || matches!(layout, Graphic::Cells(bank) if bank.mapping == crate::graphics::Mapping::Sheet);
        let key = (tiles.depth as u8, tiles.linear, tiles.columns().filter(|_| has_rows), first_tile);
        self.0.entry(key).or_insert_with(|| Sample::of(layout, tiles, first_tile))
    }
}
