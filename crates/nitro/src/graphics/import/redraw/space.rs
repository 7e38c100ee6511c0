//! The tiles of one file, with a count of what shows each part of them, and room for more.

use std::collections::{HashMap, HashSet};

use parapara_core::{Error, Result};

use crate::graphics::import::block::FLIPS;
use crate::graphics::pixels::TILE;
use crate::graphics::{Cells, Entry, Piece, Screen, Tiles};

/// Eight pixels of a row, which are stored together however the tiles are laid out.
type Run = [u8; 8];

/// Uses further on than this are not counted, since nothing is ever put there.
const MAX_RUNS: usize = 1 << 23;

/// A tile of a screen or an object, with the pixels that it is to show, row by row.
pub(super) struct Change {
    /// `None` if it is new.
    pub piece: Option<Piece>,
    pub pixels: Vec<u8>,
}

/// A tile number, and the flips with which it is shown.
pub(super) type Reference = (u16, [bool; 2]);

#[derive(Clone)]
pub struct TileSpace {
    pub tiles: Tiles,
    /// The tiles before this one are not in the file.
    first_tile: usize,
    /// The most tiles that the file may have.
    pub most_tiles: Option<usize>,
    /// How often each run is shown.
    uses: Vec<u32>,
    /// The runs that only parts which have since moved showed.
    freed: HashSet<usize>,
    /// How many pixels there were at first, and the run after the last that was used or drawn on.
    old_length: usize,
    end: Option<usize>,
    /// How many blank tiles inside the file were taken, for lack of room after it.
    pub taken_blanks: usize,
    /// The pixels for which there was no room.
    lacking: HashSet<Vec<u8>>,
}

/// The runs of `piece` in the order in which it shows them.
fn runs(piece: &Piece) -> impl Iterator<Item = usize> {
    let columns = piece.width / 8;
    (0..columns * piece.height).map(move |at| piece.address(at % columns * 8, at / columns) / 8)
}

/// Each run of `piece`, with what it must hold to show `pixels`.
fn stored<'a>(piece: &'a Piece, pixels: &'a [u8]) -> impl Iterator<Item = (usize, Run)> + 'a {
    let turned = |&run: &Run| if piece.flips[0] { u64::from_le_bytes(run).to_be_bytes() } else { run };
    runs(piece).zip(pixels.as_chunks().0.iter().map(turned))
}

impl TileSpace {
    /// `tiles` start with `first_tile` blank ones, which stand for those that the game has from elsewhere.
    pub fn new(tiles: Tiles, first_tile: usize) -> Self {
        let (old_length, uses, freed, lacking) = (tiles.pixels.len(), Vec::new(), HashSet::new(), HashSet::new());
        Self { tiles, first_tile, most_tiles: None, uses, freed, old_length, end: None, taken_blanks: 0, lacking }
    }

    /// Counts the tiles of a screen, which calls the file's first `first_tile`.
    pub fn count_screen(&mut self, screen: &Screen, first_tile: usize) {
        for entry in &screen.entries {
            self.count_from(&Piece::of_entry(*entry, &self.tiles), first_tile);
        }
    }

    /// Counts the objects of a bank, hidden ones too.
    pub fn count_cells(&mut self, bank: &Cells, first_tile: usize) {
        for cell in &bank.cells {
            cell.objects.iter().for_each(|object| {
                self.count_from(&Piece::of_object(object, cell, bank.mapping, &self.tiles), first_tile)
            });
        }
    }

    /// Counts the screen that is edited.
    pub(super) fn count_own_screen(&mut self, screen: &Screen) {
        self.count_screen(screen, self.first_tile);
        // A game clears its background with zeros, so a plain first tile must stay so even if no map shows it.
        let first = Piece::of_entry(Entry::default(), &self.tiles);
        if self.tiles.count() > 1 && self.read(&first).iter().all(|&pixel| pixel == 0) {
            self.count(&first);
        }
    }

    /// Counts the bank that is edited.
    pub(super) fn count_own_cells(&mut self, bank: &Cells) {
        self.count_cells(bank, self.first_tile);
    }

    fn count_from(&mut self, piece: &Piece, first_tile: usize) {
        for run in runs(piece)
            .filter_map(|run| (run + 8 * self.first_tile).checked_sub(8 * first_tile))
            .filter(|&run| run < MAX_RUNS)
        {
            self.uses.resize(self.uses.len().max(run + 1), 0);
            self.uses[run] += 1;
        }
    }

    pub(super) fn count(&mut self, piece: &Piece) {
        self.count_from(piece, self.first_tile);
    }

    pub(super) fn release(&mut self, piece: &Piece) {
        for run in runs(piece).filter(|&run| run < MAX_RUNS) {
            self.uses[run] -= 1;
            self.freed.insert(run);
        }
    }

    fn uses(&self, run: usize) -> u32 {
        self.uses.get(run).copied().unwrap_or(0)
    }

    /// `None` if it is not in the file.
    fn run(&self, run: usize) -> Option<Run> {
        self.tiles.pixels.as_chunks().0.get(run).copied().filter(|_| run >= 8 * self.first_tile)
    }

    /// What `piece` shows, row by row. It is transparent where the file ends.
    pub(super) fn read(&self, piece: &Piece) -> Vec<u8> {
        let pixel =
            |at: usize| self.tiles.pixels.get(piece.address(at % piece.width, at / piece.width)).copied().unwrap_or(0);
        (0..piece.width * piece.height).map(pixel).collect()
    }

    fn write(&mut self, piece: &Piece, pixels: &[u8]) {
        for (run, value) in stored(piece, pixels) {
            self.tiles.pixels.resize(self.tiles.pixels.len().max(8 * run + 8), 0);
            self.tiles.pixels[8 * run..][..8].copy_from_slice(&value);
        }
    }

    /// Makes those changes where they are that nothing else would show, unless `all_move`. Gives the numbers of the others.
    pub(super) fn change_in_place(&mut self, changes: &[Change], all_move: bool) -> Vec<usize> {
        let is_taken = |run: usize| self.uses(run) > 0 || self.run(run).is_some_and(|value| value != [0; 8]);
        self.end = self.end.or_else(|| {
            Some((0..self.tiles.pixels.len().div_ceil(8)).rfind(|&run| is_taken(run)).map_or(0, |last| last + 1))
        });
        let mut votes = HashMap::<(usize, Run), u32>::new();
        for (piece, pixels) in changes.iter().filter_map(|change| Some((change.piece.as_ref()?, &change.pixels))) {
            stored(piece, pixels).for_each(|wanted| *votes.entry(wanted).or_default() += 1);
        }
        let must_move = |&number: &usize| {
            let Change { piece: Some(piece), pixels } = &changes[number] else { return true };
            let is_agreed = |wanted: (usize, Run)| {
                self.run(wanted.0).is_some_and(|old| old == wanted.1 || votes[&wanted] == self.uses(wanted.0))
            };
            let stays = self.read(piece) == *pixels || (!all_move && stored(piece, pixels).all(is_agreed));
            if stays && self.read(piece) != *pixels {
                self.write(piece, pixels);
            } else if !stays {
                self.release(piece);
                stored(piece, pixels).for_each(|wanted| *votes.entry(wanted).or_default() -= 1);
            }
            !stays
        };
        (0..changes.len()).filter(must_move).collect()
    }

    /// Finds or makes a place that shows `pixels`. `piece_of` gives what a reference would show, if it is possible. If
    /// there is no room, [`TileSpace::check_room`] will fail.
    pub(super) fn place(&mut self, pixels: &[u8], piece_of: impl Fn(Reference) -> Option<Piece>) -> Option<Reference> {
        let all = || {
            (0..1024)
                .flat_map(|tile| FLIPS.map(|flips| (tile, flips)))
                .filter_map(|reference| Some((reference, piece_of(reference)?)))
        };
        let reach = 8 * self.first_tile..self.most_tiles.map_or(MAX_RUNS, |most| 8 * (self.first_tile + most));
        let free = |is_spare: &dyn Fn(usize) -> bool| {
            all().find(|(reference, piece)| {
                reference.1 == [false; 2]
                    && runs(piece).all(|run| reach.contains(&run) && self.uses(run) == 0 && is_spare(run))
            })
        };
        let is_spare = |run: usize| self.end <= Some(run) || self.freed.contains(&run);
        let equal = all().find(|(_, piece)| stored(piece, pixels).all(|(run, value)| self.run(run) == Some(value)));
        let found = equal.or_else(|| free(&is_spare));
        let blank = found
            .is_none()
            .then(|| free(&|run| is_spare(run) || self.run(run).is_some_and(|value| value == [value[0]; 8])))
            .flatten();
        self.taken_blanks += blank.map_or(0, |_| pixels.len() / TILE);
        let Some((reference, piece)) = found.or(blank) else {
            self.lacking.insert(pixels.into());
            return None;
        };
        self.write(&piece, pixels);
        self.count(&piece);
        Some(reference)
    }

    /// Copies the pixels in `range` behind all others, unless they are the last, and gives where they start.
    pub(super) fn move_to_end(&mut self, range: std::ops::Range<usize>, alignment: usize) -> usize {
        let pixels = &mut self.tiles.pixels;
        if range.end >= pixels.len() {
            return range.start;
        }
        let start = pixels.len().next_multiple_of(alignment);
        pixels.resize(start, 0);
        pixels.extend_from_within(range);
        self.end = Some(pixels.len() / 8);
        start
    }

    /// Fails if there was no room for some change. `reach` is how many tiles a reference can name.
    pub(super) fn check_room(&self, reach: usize) -> Result<()> {
        let available = reach.saturating_sub(self.first_tile).min(self.most_tiles.unwrap_or(usize::MAX));
        let more = self.lacking.iter().map(|pixels| pixels.len() / TILE).sum::<usize>();
        let needed = available.max(self.tiles.count() - self.first_tile) + more;
        if more == 0 {
            Ok(())
        } else {
            Err(Error::over_limit(format!("too many tiles: {needed} needed, {available} available")))
        }
    }

    /// The tiles, filled up to whole rows if they have grown and state their size.
    pub fn finish(mut self) -> Tiles {
        let (tiles, skipped) = (&mut self.tiles, TILE * self.first_tile);
        let old_size = tiles
            .size
            .filter(|&[width, height]| usize::from(width) * usize::from(height) * TILE == self.old_length - skipped);
        if tiles.pixels.len() > self.old_length {
            let row = TILE * tiles.columns().filter(|_| old_size.is_some() || tiles.linear).unwrap_or(1);
            let rows = (tiles.pixels.len() - skipped).div_ceil(row);
            tiles.pixels.resize(skipped + rows * row, 0);
            if let Some([width, height]) = old_size {
                tiles.size = Some([width, rows as u16]);
                tiles
                    .position
                    .iter_mut()
                    .filter(|position| position[3] == height)
                    .for_each(|position| position[3] = rows as u16);
            }
        }
        self.tiles
    }
}
