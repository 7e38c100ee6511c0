//! Guesses how far a picture has moved, by matching small patches at the corners of its ink.

use std::cmp::Reverse;

use super::layer::{BLANK_ROW, shift_row};
use super::{HEIGHT, Layer};
use crate::layout_file::fingerprint;

const TABLE_BITS: u32 = 12;
const PATCH_ROWS: usize = 6;
const GUESSES: usize = 3;

/// Shifts that may turn `before` into `after`, likeliest first. None is zero.
pub(super) fn likely_shifts(before: &[Layer; 2], after: &[Layer; 2]) -> impl Iterator<Item = [i8; 2]> {
    let slot = |patch: u32| (patch >> (32 - TABLE_BITS)) as usize;
    let mut votes: Vec<[i8; 2]> = Vec::new();
    for (before, after) in before.iter().zip(after) {
        let mut places = [(0, 0, 0); 1 << TABLE_BITS];
        corners(before, |patch, x, y| places[slot(patch)] = (patch, x, y));
        corners(after, |patch, x, y| {
            let (known, old_x, old_y) = places[slot(patch)];
            if let (true, Ok(right), Ok(down)) = (known == patch, i8::try_from(x - old_x), i8::try_from(y - old_y)) {
                votes.push([right, down]);
            }
        });
    }
    votes.retain(|&shift| shift != [0, 0]);
    votes.sort_unstable_by_key(|shift| u16::from_be_bytes(shift.map(|by| by as u8)));
    let mut tally: Vec<_> = votes.chunk_by(|a, b| a == b).map(|same| (Reverse(same.len()), same[0])).collect();
    tally.sort_by_key(|&(count, _)| count);
    tally.into_iter().take(GUESSES).map(|(_, shift)| shift)
}

/// Finds pixels with no ink to their left or above, and hashes what lies below each. To bound the work on dithered
/// pictures, only the first in each 64 pixels counts.
fn corners(layer: &Layer, mut found: impl FnMut(u32, i16, i16)) {
    for y in (0..=HEIGHT - PATCH_ROWS).filter(|&y| layer.rows[y] != BLANK_ROW) {
        let (row, above) = (&layer.rows[y], y.checked_sub(1).map_or(BLANK_ROW, |y| layer.rows[y]));
        let left = shift_row(row, 1);
        for word in 0..row.len() {
            let corners = row[word] & !left[word] & !above[word];
            if corners == 0 {
                continue;
            }
            let bit = corners.trailing_zeros();
            let strip = |row: &[u64; 4]| {
                let next = row.get(word + 1).copied().unwrap_or(0);
                u64::from(((u128::from(next) << 64 | u128::from(row[word])) >> bit) as u16)
            };
            let pack = |rows: &[[u64; 4]]| rows.iter().fold(0, |packed, row| packed << 16 | strip(row));
            let patch = fingerprint(layer.rows[y..y + PATCH_ROWS].chunks(3).map(pack));
            found((patch >> 32) as u32, 64 * word as i16 + bit as i16, y as i16);
        }
    }
}
