//! The arithmetic coder (H.264 section 9.3.4). It codes single bits, called bins, each with the odds of its context.

mod runs;
mod tables;

use std::hint::select_unpredictable;

pub(super) use tables::PREDICTED_TABLE;
use tables::{AFTER_UNLIKELY, CONTEXTS, INTRA_STARTS, PREDICTED_STARTS, STATES, UNLIKELY_WIDTHS};

/// What a context has learnt: twice its state, plus its likely value.
type Odds = u8;

#[derive(Debug, Clone, Copy)]
#[repr(align(8))]
struct OddsEntry {
    /// In each quarter of the possible ranges.
    unlikely_widths: [u8; 4],
    /// The odds after a 0 and after a 1.
    after: [Odds; 2],
}

/// It has an entry for any byte, so that no look-up needs a bounds check.
static ODDS: [OddsEntry; 256] = {
    let mut all = [OddsEntry { unlikely_widths: [0; 4], after: [0; 2] }; 256];
    let mut odds = 0;
    while odds < 2 * STATES {
        let (state, likely) = (odds / 2, odds as u8 % 2);
        let surer = if state + 1 < STATES { odds as u8 + 2 } else { odds as u8 };
        let less_sure = 2 * AFTER_UNLIKELY[state] + if state == 0 { 1 - likely } else { likely };
        let after = if likely == 0 { [surer, less_sure] } else { [less_sure, surer] };
        all[odds] = OddsEntry { unlikely_widths: UNLIKELY_WIDTHS[state], after };
        odds += 1;
    }
    all
};

impl OddsEntry {
    #[inline(always)]
    const fn unlikely_width(&self, range: u32) -> u32 {
        self.unlikely_widths[range as u8 as usize / 64] as u32
    }
}

/// The odds of every context.
#[derive(Debug, Clone)]
pub(super) struct Contexts([Odds; CONTEXTS]);

impl Contexts {
    /// As a slice starts with them.
    pub fn new(is_intra: bool, qp: u8) -> Self {
        Self(if is_intra { INTRA_STARTS } else { PREDICTED_STARTS }.map(|(slope, offset)| {
            let start = (((i32::from(slope) * i32::from(qp)) >> 4) + i32::from(offset)).clamp(1, 126) as u8;
            if start < 64 { 2 * (63 - start) } else { 2 * (start - 64) + 1 }
        }))
    }
}

/// The bits of a range.
const RANGE_BITS: u32 = 9;
/// How many bits may be added to the interval's start between two calls of [`Cabac::shift`].
const MAX_SHIFT: u32 = 22;

#[derive(Debug)]
pub(super) struct Cabac {
    /// The start of the interval: a carry, `queued` bits that are not in `words` yet, and [`RANGE_BITS`].
    low: u64,
    /// From 256 to 510.
    range: u32,
    /// Below 32.
    queued: u32,
    bins: usize,
    words: Vec<u32>,
    contexts: Contexts,
}

/// A place to which a [`Cabac`] can go back.
pub(super) struct Mark {
    /// Of its words, this has only those that a later carry could change.
    coder: Cabac,
    settled_words: usize,
}

impl Cabac {
    pub fn new(contexts: &Contexts) -> Self {
        Self { low: 0, range: 510, queued: 0, bins: 0, words: Vec::new(), contexts: contexts.clone() }
    }

    pub fn restart(&mut self, contexts: &Contexts) {
        (self.low, self.range, self.queued, self.bins) = (0, 510, 0, 0);
        self.words.clear();
        self.contexts = contexts.clone();
    }

    /// For a bin that is hard to guess: it has no branch that the processor could mispredict.
    #[inline(always)]
    pub fn bin(&mut self, context: usize, bin: bool) {
        let odds = self.contexts.0[context];
        let entry = &ODDS[usize::from(odds)];
        self.contexts.0[context] = entry.after[usize::from(bin)];
        let unlikely_width = entry.unlikely_width(self.range);
        let (likely_width, is_likely) = (self.range - unlikely_width, (odds ^ u8::from(bin)) & 1 == 0);
        self.low += u64::from(select_unpredictable(is_likely, 0, likely_width));
        self.bins += 1;
        self.narrow_to(select_unpredictable(is_likely, likely_width, unlikely_width));
    }

    /// The same for a bin that is nearly always the likely one, which then takes half the instructions.
    #[inline(always)]
    pub fn usual_bin(&mut self, context: usize, bin: bool) {
        let odds = self.contexts.0[context];
        let entry = &ODDS[usize::from(odds)];
        let range = self.range - entry.unlikely_width(self.range);
        if (odds ^ u8::from(bin)) & 1 == 0 && range >= 256 {
            (self.contexts.0[context], self.range) = (entry.after[usize::from(bin)], range);
            self.bins += 1;
        } else {
            self.unusual_bin(context, bin);
        }
    }

    #[inline(never)]
    fn unusual_bin(&mut self, context: usize, bin: bool) {
        self.bin(context, bin);
    }

    /// Takes a new range, doubled until it has all its bits again.
    #[inline(always)]
    fn narrow_to(&mut self, range: u32) {
        let shift = RANGE_BITS - 1 - (range | 1).ilog2();
        self.range = range << shift;
        self.shift(shift, 0);
    }

    /// Writes the low `count` bits of `bits` at even odds.
    #[inline(always)]
    pub fn bypass(&mut self, bits: u32, count: u32) {
        self.bins += count as usize;
        if count > MAX_SHIFT {
            self.shift(count - 16, u64::from(bits >> 16) * u64::from(self.range));
            return self.shift(16, u64::from(bits & 0xFFFF) * u64::from(self.range));
        }
        self.shift(count, u64::from(bits) * u64::from(self.range));
    }

    /// An Exp-Golomb number of some `order` with a 0 for its sign, and how many bits that is.
    #[inline(always)]
    pub fn escape_code(value: u32, order: u32) -> (u32, u32) {
        let shifted = value + (1 << order);
        let (digits, ones) = (shifted.ilog2(), shifted.ilog2() - order);
        ((((1 << ones) - 1) << (digits + 1) | shifted ^ 1 << digits) << 1, ones + digits + 2)
    }

    /// Writes an Exp-Golomb number and its sign, at even odds.
    #[inline(always)]
    pub fn escape(&mut self, value: u32, order: u32, is_negative: bool) {
        let (code, length) = Self::escape_code(value, order);
        self.bypass(code | u32::from(is_negative), length);
    }

    /// Writes a terminating bin of 0, which says that the slice continues, or that an intra macroblock is not raw.
    #[inline(always)]
    pub fn not_end_of_slice(&mut self) {
        self.range -= 2;
        self.bins += 1;
        if self.range < 256 {
            self.range <<= 1;
            self.shift(1, 0);
        }
    }

    /// Moves `count` bits of the interval's start into the queue, and then adds `offset` to it.
    #[inline(always)]
    fn shift(&mut self, count: u32, offset: u64) {
        self.low = (self.low << count) + offset;
        self.queued += count;
        if self.queued >= 32 {
            self.queued -= 32;
            push_word(&mut self.words, self.low >> (self.queued + RANGE_BITS));
            self.low &= (1 << (self.queued + RANGE_BITS)) - 1;
        }
    }

    /// Ends the slice, appends it to `out` with its stop bit, and gives its number of bins.
    pub fn finish(&mut self, out: &mut Vec<u8>) -> usize {
        self.low += u64::from(self.range - 2);
        // What is left is the whole start, whose last bit doubles as the stop bit.
        self.low |= 1;
        self.shift(RANGE_BITS, 0);
        let length = 4 * self.words.len() + self.queued.div_ceil(8) as usize;
        push_word(&mut self.words, self.low >> RANGE_BITS << (32 - self.queued));
        let end = out.len() + length;
        out.extend(self.words.iter().flat_map(|word| word.to_be_bytes()));
        out.truncate(end);
        self.bins + 1
    }

    pub fn mark(&self) -> Mark {
        let settled_words = self.words.iter().rposition(|&word| word != u32::MAX).unwrap_or(0);
        let coder = Self { words: self.words[settled_words..].to_vec(), contexts: self.contexts.clone(), ..*self };
        Mark { coder, settled_words }
    }

    pub fn bits(&self) -> usize {
        32 * self.words.len() + self.queued as usize
    }

    pub fn rewind(&mut self, Mark { coder, settled_words }: Mark) {
        let mut words = std::mem::take(&mut self.words);
        words.truncate(settled_words);
        words.extend(coder.words);
        *self = Self { words, ..coder };
    }
}

/// Bit 32 of `word` is a carry into the words before.
#[cold]
fn push_word(words: &mut Vec<u32>, word: u64) {
    let mut carry = (word >> 32) as u32;
    for earlier in words.iter_mut().rev() {
        let overflows;
        (*earlier, overflows) = earlier.overflowing_add(carry);
        if !overflows {
            break;
        }
        carry = 1;
    }
    words.push(word as u32);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_rewound_leaves_no_trace() {
        let [mut straight, mut rewound] = [(); 2].map(|()| Cabac::new(&Contexts::new(true, 30)));
        for number in 0..2000_u32 {
            let mark = rewound.mark();
            // Ones at even odds push the interval's start up, and so carry into the words before.
            (0..number % 7).for_each(|_| rewound.bypass(0xF_FFFF, 20));
            rewound.bin(70, true);
            rewound.rewind(mark);
            for coder in [&mut straight, &mut rewound] {
                coder.bin(70, number % 5 == 0);
                coder.escape(number, 0, number % 3 == 0);
            }
        }
        let [straight, rewound] = [straight, rewound].map(|mut coder| {
            let mut bytes = Vec::new();
            (coder.finish(&mut bytes), bytes)
        });
        assert_eq!(straight, rewound);
    }
}
