//! The pictures that a decoder holds, and which of them a new one is most like.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::patterns::PatternIndex;
use super::picture::CellPicture;

/// Tiles are compared in groups of this many.
const GROUP: usize = 16;
/// How many of the changed groups are looked up in the other references.
const SAMPLES: usize = 16;

#[derive(Debug)]
pub(super) struct Reference {
    pub picture: CellPicture,
    pub patterns: PatternIndex,
}

#[derive(Debug)]
pub(super) struct References {
    /// Newest first. A repeat that is kept shares its picture.
    pictures: VecDeque<Rc<Reference>>,
    most: usize,
}

impl References {
    pub fn new(most: usize) -> Self {
        Self { pictures: VecDeque::new(), most }
    }

    pub fn count(&self) -> usize {
        self.pictures.len()
    }

    /// The list of a slice that moves the one of age `preferred` to the front.
    pub fn list(&self, preferred: usize) -> Vec<&Reference> {
        let mut list: Vec<_> = self.pictures.iter().map(Rc::as_ref).collect();
        list[..=preferred].rotate_right(1);
        list
    }

    /// The age of the one that is most like `picture`, and whether it is equal. Only the tiles of `span` can differ.
    /// Another than `shown` is taken only if it has fewer than `1 / advantage` of its differences.
    pub fn nearest(&self, picture: &CellPicture, span: Range<usize>, shown: usize, advantage: usize) -> (usize, bool) {
        let tiles = |age: usize| &self.pictures[age].picture.tiles[span.clone()];
        let wanted = &picture.tiles[span.clone()];
        let groups = (0..).step_by(GROUP).zip(wanted.chunks(GROUP).zip(tiles(shown).chunks(GROUP)));
        let changed: Vec<_> =
            groups.filter(|(_, (ours, theirs))| differ(ours, theirs)).map(|(start, _)| start).collect();
        if changed.is_empty() {
            return (shown, true);
        }
        let distance_in = |age: usize, step: usize| -> usize {
            let group = |start: usize| start..(start + GROUP).min(wanted.len());
            changed.iter().step_by(step).map(|&start| distance(&wanted[group(start)], &tiles(age)[group(start)])).sum()
        };
        let ages = [shown].into_iter().chain((0..self.count()).filter(|&age| age != shown));
        match ages.min_by_key(|&age| distance_in(age, changed.len().div_ceil(SAMPLES))).filter(|&age| age != shown) {
            Some(rival) => match distance(wanted, tiles(rival)) {
                0 => (rival, true),
                apart if apart * advantage < distance_in(shown, 1) => (rival, false),
                _ => (shown, false),
            },
            None => (shown, false),
        }
    }

    /// Adds the one of this age again.
    pub fn keep_repeat(&mut self, age: usize) {
        self.pictures.push_front(self.pictures[age].clone());
        self.pictures.truncate(self.most);
    }

    /// Adds a picture, as a decoder does. It differs from the others only in `rows` of tiles.
    pub fn keep(&mut self, picture: &CellPicture, rows: Range<usize>, key: bool) {
        let oldest = if key || self.count() == self.most { self.pictures.pop_back() } else { None };
        let copy = match oldest.and_then(Rc::into_inner) {
            Some(mut oldest) => {
                oldest.picture.copy_rows(picture, rows);
                oldest.picture
            }
            None => picture.clone(),
        };
        if key {
            self.pictures.clear();
        }
        self.pictures.push_front(Rc::new(Reference { patterns: PatternIndex::new(&copy), picture: copy }));
    }
}

/// As `!=`, which in WebAssembly would compare byte by byte.
#[inline]
fn differ(ours: &[u64], theirs: &[u64]) -> bool {
    ours.iter().zip(theirs).fold(0, |bits, (a, b)| bits | a ^ b) != 0
}

/// How many tiles differ.
#[inline]
fn distance(ours: &[u64], theirs: &[u64]) -> usize {
    // Folding each to 32 bits lets the comparison vectorise without SSE4.
    let folded = ours.iter().zip(theirs).map(|(a, b)| a ^ b).map(|change| (change | change >> 32) as u32);
    folded.map(|change| u32::from(change != 0)).sum::<u32>() as usize
}
