//! What a band costs in each codebook, and writing it in one.

use std::sync::LazyLock;

use super::{
    bits::Writer,
    quantise::MAX_SCALE_STEP,
    tables::{SCALE_FACTOR_CODES, SPECTRUM_CODES},
};

/// Codebook 0, for bands of zeros, and the eleven with codes.
pub const BOOKS: usize = 12;
/// The cost of a band in a codebook that cannot hold it. Above any real cost, and safe to add to.
const IMPOSSIBLE: i16 = 10_000;
/// The largest magnitude that each codebook holds.
const LARGEST: [i16; BOOKS] = [0, 1, 1, 2, 2, 4, 4, 7, 7, 12, 12, i16::MAX];
/// In the last codebook, stands for this magnitude and all above. The real one follows.
const ESCAPE: u16 = 16;
const PAIR_BASE: usize = ESCAPE as usize + 1;

/// Bits by magnitudes, sign bits included, for several codebooks at once. A codebook with signs in its codes is
/// nearly symmetric, so the cost of positive values stands for all.
struct Costs {
    /// Codebooks 1 to 4, in 16 bits each.
    quads: [u64; 81],
    /// Codebooks 5 to 11, in 16 bits each.
    pairs: [u128; PAIR_BASE * PAIR_BASE],
}

static COSTS: LazyLock<Costs> = LazyLock::new(|| {
    let packed = |books: std::ops::Range<usize>, values: &[i16]| {
        let cost = |book: usize| {
            let fits = values.iter().all(|&value| value <= LARGEST[book]);
            if fits { code_word(book, values).1 } else { 0 }
        };
        books.rev().fold(0, |packed, book| packed << 16 | u128::from(cost(book)))
    };
    Costs {
        quads: std::array::from_fn(|index| packed(1..5, &[27, 9, 3, 1].map(|unit| (index / unit % 3) as i16)) as u64),
        pairs: std::array::from_fn(|index| packed(5..BOOKS, &[(index / PAIR_BASE) as i16, (index % PAIR_BASE) as i16])),
    }
});

/// About how many bits a band takes in each codebook, leaving out escapes, which only one codebook can hold anyway.
pub fn costs(values: &[i16], largest: i16) -> [i16; BOOKS] {
    let tables = &*COSTS;
    let magnitude = |value: i16| usize::from(value.unsigned_abs().min(ESCAPE));
    let (mut quads, mut pairs) = (0, 0);
    if largest <= LARGEST[4] {
        for quad in values.as_chunks::<4>().0 {
            quads += tables.quads[quad.iter().fold(0, |index, &value| index * 3 + magnitude(value))];
        }
    }
    if largest <= ESCAPE as i16 {
        for &[first, second] in values.as_chunks::<2>().0 {
            pairs += tables.pairs[magnitude(first) * PAIR_BASE + magnitude(second)];
        }
    }
    let mut costs = [0; BOOKS];
    (1..5).for_each(|book| costs[book] = (quads >> (16 * (book - 1))) as i16);
    (5..BOOKS).for_each(|book| costs[book] = (pairs >> (16 * (book - 5))) as i16);
    std::array::from_fn(|book| if largest <= LARGEST[book] { costs[book] } else { IMPOSSIBLE })
}

/// Writes the difference between a scale factor and the one before.
#[inline]
pub fn write_scale_step(step: i32, out: &mut Writer) {
    let (code, width) = split(SCALE_FACTOR_CODES[(step + MAX_SCALE_STEP) as usize]);
    out.put(code, width);
}

/// Writes the values of a band.
#[inline]
pub fn write_values(book: usize, values: &[i16], out: &mut Writer) {
    match book {
        0 => {}
        1 => write_in::<1, 4>(values, out),
        2 => write_in::<2, 4>(values, out),
        3 => write_in::<3, 4>(values, out),
        4 => write_in::<4, 4>(values, out),
        5 => write_in::<5, 2>(values, out),
        6 => write_in::<6, 2>(values, out),
        7 => write_in::<7, 2>(values, out),
        8 => write_in::<8, 2>(values, out),
        9 => write_in::<9, 2>(values, out),
        10 => write_in::<10, 2>(values, out),
        _ => write_in::<11, 2>(values, out),
    }
}

#[inline(always)]
fn write_in<const BOOK: usize, const TUPLE: usize>(values: &[i16], out: &mut Writer) {
    for tuple in values.as_chunks::<TUPLE>().0 {
        let (code, width) = code_word(BOOK, tuple);
        out.put(code, width);
        for magnitude in tuple.map(i16::unsigned_abs) {
            if BOOK == BOOKS - 1 && magnitude >= ESCAPE {
                // A 1 for each doubling above 16, a 0, and the magnitude without its top bit.
                let top = magnitude.ilog2();
                let prefix = (1 << (top - 3)) - 2;
                out.put(prefix << top | (u32::from(magnitude) ^ 1 << top), 2 * top - 3);
            }
        }
    }
}

/// The code of two or four values with any sign bits after it, and the width of both.
#[inline(always)]
fn code_word(book: usize, values: &[i16]) -> (u32, u32) {
    let (codes, largest) = (SPECTRUM_CODES[book - 1], LARGEST[book].min(ESCAPE as i16));
    if matches!(book, 1 | 2 | 5 | 6) {
        return split(
            codes[values.iter().fold(0, |index, value| index * (2 * largest + 1) + value + largest) as usize],
        );
    }
    let index = values.iter().fold(0, |index, value| index * (largest + 1) + value.abs().min(largest));
    let with_sign = |marked: u32, &value: &i16| marked << u32::from(value != 0) | u32::from(value < 0);
    split(values.iter().fold(codes[index as usize], with_sign))
}

/// Takes the leading 1 off a code.
#[inline(always)]
fn split(marked: u32) -> (u32, u32) {
    let width = (marked | 1).ilog2();
    (marked ^ 1 << width, width)
}
