//! The reference pictures, and where in them a pattern can be copied from.

use std::{collections::VecDeque, rc::Rc};

use super::patch::{Patch, Pattern, Picture};
use crate::h264::{Grid, Place, motion::Motion};

/// A patch's column and row in the picture.
pub(super) type Spot = (i32, i32);

const CELLS_PER_PATCH: i32 = 2;
/// Each band of this many rows of patches remembers its own sightings, so that one is within a vector's reach.
const BAND_ROWS: i32 = 16;
const NEARBY_BANDS: [i32; 7] = [0, -1, 1, -2, 2, -3, 3];
const SIGHTING_BITS: u32 = 17;

pub(super) fn spot_of(place: Place, quarter: usize) -> Spot {
    ((2 * place.x + quarter % 2) as i32, (2 * place.y + quarter / 2) as i32)
}

pub(super) struct References {
    grid: Grid,
    most: usize,
    /// Newest first.
    pictures: VecDeque<Picture>,
    /// By hash of pattern and band, where it was last put. Entries may be stale, and are verified.
    sightings: Vec<[u16; 2]>,
    /// Those of the picture being coded, which cannot be copied from yet.
    new_sightings: Vec<(usize, [u16; 2])>,
}

fn hash(pattern: &Pattern) -> u64 {
    let words = pattern.as_flattened().as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
    words.fold(0, |hash, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

fn slot(hash: u64, band: i32) -> usize {
    ((hash >> (64 - SIGHTING_BITS)) as usize).wrapping_add(band as usize) % (1 << SIGHTING_BITS)
}

impl References {
    pub fn new(grid: Grid, most: usize) -> Self {
        let sightings = vec![[0; 2]; 1 << SIGHTING_BITS];
        Self { grid, most, pictures: VecDeque::new(), sightings, new_sightings: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.pictures.len()
    }

    pub fn note(&mut self, pattern: &Pattern, (x, y): Spot) {
        self.new_sightings.push((slot(hash(pattern), y / BAND_ROWS), [x as u16, y as u16]));
    }

    /// Adds a finished picture, as a decoder does.
    pub fn keep(&mut self, picture: &Picture, key: bool) {
        self.pictures.truncate(if key { 0 } else { self.most - 1 });
        self.pictures.push_front(picture.clone());
        self.new_sightings.drain(..).for_each(|(slot, spot)| self.sightings[slot] = spot);
    }

    /// What `motion`, a whole number of patches, copies to a spot, unless it lies outside the picture.
    #[inline]
    pub fn fetch(&self, (x, y): Spot, motion: Motion) -> Option<&Rc<Patch>> {
        let moved = |from: i32, cells: i16| usize::try_from(from + i32::from(cells) / CELLS_PER_PATCH).ok();
        let (x, y) = (moved(x, motion.x).filter(|x| x / 2 < self.grid.columns)?, moved(y, motion.y.into())?);
        Some(&self.pictures[motion.reference as usize].get(y / 2 * self.grid.columns + x / 2)?[y % 2 * 2 + x % 2])
    }

    #[inline]
    pub fn gives(&self, spot: Spot, motion: Motion, pattern: &Pattern) -> bool {
        let stays = motion.is_still();
        self.fetch(spot, motion).is_some_and(|patch| patch.shows(pattern) && (stays || !patch.stained))
    }

    /// The same offset into each reference.
    pub fn each(&self, motion: Motion) -> impl Iterator<Item = Motion> + use<> {
        (0..self.count() as i8).map(move |reference| Motion { reference, ..motion })
    }

    /// A motion that copies `pattern` to `spot`, trying the cheapest first.
    pub fn find(&self, pattern: &Pattern, spot: Spot, predicted: Motion) -> Option<Motion> {
        let gives = |motion: &Motion| self.gives(spot, *motion, pattern);
        std::iter::once(predicted).chain(self.each(Motion::STILL)).find(gives).or_else(|| {
            let hash = hash(pattern);
            NEARBY_BANDS.iter().find_map(|band| {
                let [x, y] = self.sightings[slot(hash, spot.1 / BAND_ROWS + band)].map(i32::from);
                self.each(Motion::by((x - spot.0) * CELLS_PER_PATCH, (y - spot.1) * CELLS_PER_PATCH)?).find(gives)
            })
        })
    }

    /// For a pattern that is nowhere, the motion that leaves the least to correct.
    pub fn approximate(&self, pattern: &Pattern, spot: Spot, predicted: Motion) -> Motion {
        let flat = [pattern[0][0], pattern[3][15]].map(|index| self.find(&[[index; 16]; 4], spot, predicted));
        let cost = |motion: &Motion| {
            self.fetch(spot, *motion).map_or(u32::MAX, |patch| patch.pattern.iter().zip(pattern).map(block_cost).sum())
        };
        flat.into_iter().flatten().chain([Motion::STILL]).min_by_key(cost).unwrap_or(Motion::STILL)
    }
}

fn block_cost((prediction, target): (&[u8; 16], &[u8; 16])) -> u32 {
    match [prediction, target].map(|block| *block == [block[0]; 16]) {
        _ if prediction == target => 0,
        [true, true] => 1,
        [true, false] => 4,
        [false, false] => 6,
        // Rubbing out an edge would leave a faint ghost of it in flat colour.
        [false, true] => 32,
    }
}
