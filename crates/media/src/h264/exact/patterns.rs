//! Finds 2x2 patterns of cells in a reference picture.
//!
//! A coloured edge costs some 200 bits a quarter as levels. The same few patterns occur all over a drawing, though, and
//! a vector to one of them costs 10 to 30.

use std::cell::OnceCell;
use std::iter::successors;
use std::ops::{Add, Range};
use std::sync::LazyLock;

use wide::u8x16;

use super::cost;
use super::picture::CellPicture;
use super::tile::{self, Tile};
use crate::h264::neighbour::{ALL, QUARTER};

/// A cell's column and row.
pub(super) type Spot = (i32, i32);

/// The window that is searched: as wide as a SIMD register, and with few enough places to rank them in a byte.
const COLUMNS: usize = 16;
const ROWS: usize = 15;
/// Most patterns are found in these rows of it. The others are tried only for a quarter, which has no cheap other way.
const MIDDLE_ROWS: Range<usize> = 5..10;
/// Room round the picture, so that a window needs no clipping.
const MARGIN: usize = 16;
const NOWHERE: u8 = u8::MAX;
/// Any place in the same band of rows or the next is within a vector's reach.
pub(super) const BAND_ROWS: usize = 64;
const PATTERNS: usize = 1 << 12;

/// The places of a window, in the order of what a vector to them costs.
struct Ranking {
    ranks: [u8x16; ROWS],
    offsets: [Spot; COLUMNS * ROWS],
}

static RANKING: LazyLock<Ranking> = LazyLock::new(|| {
    let offset = |at: usize| ((at % COLUMNS) as i32 - COLUMNS as i32 / 2, (at / COLUMNS) as i32 - ROWS as i32 / 2);
    let mut places: [usize; COLUMNS * ROWS] = std::array::from_fn(|place| place);
    places.sort_by_key(|&place| {
        let (x, y) = offset(place);
        (cost::difference([x as i16, y as i16]), x.abs() + y.abs(), y.abs())
    });
    let mut ranks = [[0; COLUMNS]; ROWS];
    (0..).zip(places).for_each(|(rank, place)| ranks.as_flattened_mut()[place] = rank);
    Ranking { ranks: ranks.map(u8x16::new), offsets: places.map(offset) }
});

/// A pattern's four cells in base 6, cut to a byte. Patterns of few colours never share it, and others seldom.
#[inline(always)]
fn digest<T: Copy + Add<Output = T>>([a, b, c, d]: [T; 4]) -> T {
    // SIMD cannot multiply bytes.
    let six_times = |value: T| {
        let thrice = value + value + value;
        thrice + thrice
    };
    a + six_times(b + six_times(c + six_times(d)))
}

/// A different number below [`PATTERNS`] for each pattern.
#[inline(always)]
fn number_of([a, b, c, d]: [u8; 4]) -> usize {
    (usize::from(a) + 8 * usize::from(b) + 64 * (usize::from(c) + 8 * usize::from(d))) % PATTERNS
}

#[inline(always)]
fn cells_of(quarter: Tile) -> [u8; 4] {
    [0, 4, 16, 20].map(|shift| (quarter >> shift) as u8 & 7)
}

#[inline(always)]
fn load_16(bytes: &[u8], start: usize) -> u8x16 {
    u8x16::new(bytes[start..][..COLUMNS].as_chunks().0[0])
}

/// Both tables are filled only when a search needs them.
#[derive(Debug)]
pub(super) struct PatternIndex {
    /// Of the pattern that starts at each cell, with a [`MARGIN`] all round.
    digests: OnceCell<Vec<u8>>,
    /// For each band and pattern, 1 more than some place in the band that has it, or 0.
    sightings: Vec<OnceCell<Vec<u32>>>,
}

impl PatternIndex {
    /// Every call must then be given this same picture.
    pub fn new(picture: &CellPicture) -> Self {
        Self { digests: OnceCell::new(), sightings: vec![OnceCell::new(); picture.height().div_ceil(BAND_ROWS)] }
    }

    /// A place round `centre` that is cheap to reach and seems to have `quarters`: one, or the four of a tile. As
    /// digests can be shared, the caller must verify it.
    #[inline(always)]
    pub fn find_near<const N: usize>(&self, picture: &CellPicture, quarters: [Tile; N], (x, y): Spot) -> Option<Spot> {
        let (digests, stride) = (self.digests(picture), stride_of(picture));
        let (x, y) = (x.max(0).min(picture.width() as i32 - 1), y.max(0).min(picture.height() as i32 - 1));
        let corner = (y as usize + MARGIN - ROWS / 2) * stride + x as usize + MARGIN - COLUMNS / 2;
        let wanted = quarters.map(|quarter| u8x16::splat(digest(cells_of(quarter).map(u32::from)) as u8));
        let ranking = &*RANKING;
        let best_in = |rows: Range<usize>| {
            rows.fold(u8x16::splat(NOWHERE), |best, row| {
                let is_match =
                    |at: usize| load_16(digests, corner + (row + at / 2 * 2) * stride + at % 2 * 2).simd_eq(wanted[at]);
                best.min(ranking.ranks[row] | !(1..N).fold(is_match(0), |all, at| all & is_match(at)))
            })
        };
        let mut best = best_in(MIDDLE_ROWS);
        if N == 1 && best.simd_eq(u8x16::splat(NOWHERE)).all() {
            best = best_in(0..MIDDLE_ROWS.start).min(best_in(MIDDLE_ROWS.end..ROWS));
        }
        let rank = best.to_array().into_iter().fold(NOWHERE, u8::min);
        ranking.offsets.get(usize::from(rank)).map(|offset| (x + offset.0, y + offset.1))
    }

    /// Any place in `band` or one beside it that has `quarter`, or else has it with greys swapped,
    /// which luma levels put right for a few bits. Gives the cells that are there too.
    pub fn find_far(&self, picture: &CellPicture, quarter: Tile, band: usize) -> Option<(Spot, Tile)> {
        let greys = !tile::coloured(quarter) & QUARTER & ALL;
        [band, band.wrapping_sub(1), band + 1].into_iter().find_map(|band| {
            let sightings = self.sightings.get(band)?.get_or_init(|| self.survey(picture, band));
            // This counts through the subsets of the grey cells.
            let mut swaps =
                successors(Some(0), |&swap: &Tile| (swap != greys).then(|| swap.wrapping_sub(greys) & greys));
            swaps.find_map(|swap| {
                let place = sightings[number_of(cells_of(quarter ^ swap))].checked_sub(1)?;
                let width = picture.width() as u32;
                Some((((place % width) as i32, (place / width) as i32), quarter ^ swap))
            })
        })
    }

    #[inline(always)]
    fn digests(&self, picture: &CellPicture) -> &[u8] {
        self.digests.get_or_init(|| {
            let (width, stride) = (picture.width(), stride_of(picture));
            let mut digests = vec![NOWHERE; stride * (picture.height() + 2 * MARGIN)];
            for (y, row) in digests.chunks_exact_mut(stride).skip(MARGIN).take(picture.height() - 1).enumerate() {
                if picture.is_plain(y) {
                    row[MARGIN..][..width].fill(digest([u32::from(picture.cells[y * width]); 4]) as u8);
                    continue;
                }
                let groups = |start: usize| picture.cells[y * width + start..].as_chunks::<COLUMNS>().0.iter();
                let corners = groups(0).zip(groups(1)).zip(groups(width).zip(groups(width + 1)));
                let row = row[MARGIN..][..width.next_multiple_of(COLUMNS)].as_chunks_mut().0;
                for (out, ((a, b), (c, d))) in row.iter_mut().zip(corners) {
                    *out = digest([*a, *b, *c, *d].map(u8x16::new)).to_array();
                }
            }
            digests
        })
    }

    fn survey(&self, picture: &CellPicture, band: usize) -> Vec<u32> {
        let (width, stride, mut sightings) = (picture.width(), stride_of(picture), vec![0; PATTERNS]);
        for y in (0..picture.height() - 1).skip(band * BAND_ROWS).take(BAND_ROWS) {
            if y % BAND_ROWS > 0 && picture.is_plain(y - 1) && picture.is_plain(y) {
                continue;
            }
            let [upper, lower] = [y, y + 1].map(|y| &picture.cells[y * width..][..width]);
            // Fills, lines and dithers repeat what lies just to the left or above, and such places are passed over.
            let above = |rows: usize| if y % BAND_ROWS < rows { 1 } else { rows * stride };
            let [own, a, b, c, d] = [0, 1, 4, above(1), above(2)].map(|back| {
                let start = (y + MARGIN) * stride + MARGIN - back;
                self.digests(picture)[start..][..width.next_multiple_of(COLUMNS)].as_chunks::<COLUMNS>().0
            });
            for group in 0..own.len() {
                let is_same = |other: &[[u8; COLUMNS]]| u8x16::new(own[group]).simd_eq(u8x16::new(other[group]));
                let mut news = !(is_same(a) | is_same(b) | is_same(c) | is_same(d)).to_bitmask() as u16;
                while news != 0 {
                    let x = group * COLUMNS + news.trailing_zeros() as usize;
                    news &= news - 1;
                    if x + 1 < width {
                        sightings[number_of([upper[x], upper[x + 1], lower[x], lower[x + 1]])] =
                            (y * width + x + 1) as u32;
                    }
                }
            }
        }
        sightings
    }
}

/// The length of a row of digests.
#[inline]
fn stride_of(picture: &CellPicture) -> usize {
    picture.width() + 2 * MARGIN
}
