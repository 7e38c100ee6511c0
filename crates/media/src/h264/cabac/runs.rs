//! Many ones at once. Most bins here are such runs: skipped macroblocks, and the starts of long vectors and large levels.
//!
//! A likely bin leaves the interval's start as it is. The effect of a run of them depends only on the range and on the
//! odds of their context, and so can be looked up.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use super::tables::STATES;
use super::{Cabac, ODDS, Odds};

/// The odds of a context that could not be surer of a one, and so no longer changes with one.
const SUREST: Odds = 2 * STATES as u8 - 1;
/// The ones that follow the first bin of a large level.
const LEVEL_ONES: usize = 13;

/// For each range less 256: the range after a run, less 256, and how often it was doubled.
type Effects = [(u8, u8); 256];

/// Of `length` ones that are likely from `odds` on. With `are_skips`, each is followed by [`Cabac::not_end_of_slice`].
const fn effects(odds: Odds, length: usize, are_skips: bool) -> Effects {
    let (mut table, mut entry) = ([(0, 0); 256], 0);
    while entry < 256 {
        let (mut run, mut step) = (Run { odds, range: 256 + entry as u32, doublings: 0 }, 0);
        while step < length {
            run.step(are_skips);
            step += 1;
        }
        table[entry] = (run.range as u8, run.doublings as u8);
        entry += 1;
    }
    table
}

/// The effects of `LENGTH` ones in contexts that are all [`SUREST`].
struct Sure<const LENGTH: usize>;

impl<const LENGTH: usize> Sure<LENGTH> {
    const ONES: &Effects = &effects(SUREST, LENGTH, false);
    const SKIPS: &Effects = &effects(SUREST, LENGTH, true);
}

/// The effects of [`LEVEL_ONES`] from each state. Small levels keep their contexts from ever being surest.
static LEVEL_EFFECTS: LazyLock<[Effects; STATES]> =
    LazyLock::new(|| std::array::from_fn(|state| effects(2 * state as u8 + 1, LEVEL_ONES, false)));

/// A run of likely ones in one context, so far.
struct Run {
    odds: Odds,
    range: u32,
    doublings: u32,
}

impl Run {
    #[inline(always)]
    const fn step(&mut self, is_skip: bool) {
        let entry = &ODDS[self.odds as usize];
        self.odds = entry.after[1];
        self.narrow_by(entry.unlikely_width(self.range));
        if is_skip {
            self.narrow_by(2);
        }
    }

    #[inline(always)]
    const fn narrow_by(&mut self, width: u32) {
        let doubling = (self.range - width < 256) as u32;
        (self.range, self.doublings) = ((self.range - width) << doubling, self.doublings + doubling);
    }

    #[inline(always)]
    fn apply_effects(&mut self, effects: &Effects) {
        let (range, doublings) = effects[self.range as usize % 256];
        (self.range, self.doublings) = (256 + u32::from(range), self.doublings + u32::from(doublings));
    }
}

#[inline(always)]
fn expects_one(odds: Odds) -> bool {
    odds & 1 == 1
}

impl Cabac {
    #[inline(always)]
    pub fn is_surest_of_ones<const FIRSTS: usize>(&self, firsts: [usize; FIRSTS], last: usize) -> bool {
        firsts.into_iter().chain([last]).all(|context| self.contexts.0[context] == SUREST)
    }

    /// If `wanted`, `LENGTH` ones in contexts that are surest of them, and then `count` bits, at most 20, at even odds.
    /// It has no branch on `wanted`.
    #[inline(always)]
    pub fn sure_ones_if<const LENGTH: usize>(&mut self, wanted: bool, bits: u32, count: u32) {
        let mut run = Run { odds: SUREST, range: self.range, doublings: count };
        run.apply_effects(Sure::<LENGTH>::ONES);
        let mask = u32::from(wanted).wrapping_neg();
        self.range = select_unpredictable(wanted, run.range, self.range);
        self.bins += ((LENGTH as u32 + count) & mask) as usize;
        self.shift(run.doublings & mask, u64::from(bits & mask) * u64::from(run.range));
    }

    /// A one in each of `firsts`, and ones in `last` until there are `LENGTH`.
    #[inline(always)]
    pub fn ones<const FIRSTS: usize, const LENGTH: usize>(&mut self, firsts: [usize; FIRSTS], last: usize) {
        if self.is_surest_of_ones(firsts, last) {
            return self.sure_ones_if::<LENGTH>(true, 0, 0);
        }
        firsts.into_iter().for_each(|context| self.usual_bin(context, true));
        self.repeat_one(last, LENGTH - FIRSTS);
    }

    /// `count` ones in one context.
    #[inline(always)]
    pub fn repeat_one(&mut self, context: usize, mut count: usize) {
        while count > 0 && !expects_one(self.contexts.0[context]) {
            self.unusual_bin(context, true);
            count -= 1;
        }
        self.bins += count;
        while count >= LEVEL_ONES {
            self.run(context, |run| {
                run.apply_effects(&LEVEL_EFFECTS[usize::from(run.odds / 2)]);
                run.odds = SUREST.min(run.odds + 2 * LEVEL_ONES as u8);
            });
            count -= LEVEL_ONES;
        }
        if count > 0 {
            self.run(context, |run| (0..count).for_each(|_| run.step(false)));
        }
    }

    /// `count` ones in one context, each followed by [`Self::not_end_of_slice`].
    #[inline]
    pub fn skips(&mut self, context: usize, mut count: usize) {
        while count > 0 && !expects_one(self.contexts.0[context]) {
            self.unusual_bin(context, true);
            self.not_end_of_slice();
            count -= 1;
        }
        self.bins += 2 * count;
        while count > 0 {
            self.run(context, |run| {
                while count > 0 && run.doublings < 16 {
                    let (effects, length) = match count {
                        64.. if run.odds == SUREST => (Sure::<64>::SKIPS, 64),
                        8.. if run.odds == SUREST => (Sure::<8>::SKIPS, 8),
                        _ => {
                            run.step(true);
                            count -= 1;
                            continue;
                        }
                    };
                    run.apply_effects(effects);
                    count -= length;
                }
            });
        }
    }

    /// `extend` may double the range at most [`MAX_SHIFT`](super::MAX_SHIFT) times.
    #[inline(always)]
    fn run(&mut self, context: usize, extend: impl FnOnce(&mut Run)) {
        let mut run = Run { odds: self.contexts.0[context], range: self.range, doublings: 0 };
        extend(&mut run);
        (self.contexts.0[context], self.range) = (run.odds, run.range);
        self.shift(run.doublings, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::super::Contexts;
    use super::*;

    #[test]
    fn runs_are_written_as_their_single_bins_would_be() {
        let [mut fast, mut plain] = [(); 2].map(|()| Cabac::new(&Contexts::new(false, 30)));
        for count in 0..300 {
            fast.skips(11, count);
            fast.repeat_one(62, count % 50);
            fast.ones::<2, 9>([40, 41], 42);
            for _ in 0..count {
                plain.bin(11, true);
                plain.not_end_of_slice();
            }
            [vec![62; count % 50], vec![40, 41], vec![42; 7]].concat().iter().for_each(|&at| plain.bin(at, true));
            for coder in [&mut fast, &mut plain] {
                [11, 62].into_iter().filter(|_| count % 3 == 0).for_each(|context| coder.bin(context, false));
            }
        }
        let [fast, plain] = [fast, plain].map(|mut coder| {
            let mut bytes = Vec::new();
            (coder.finish(&mut bytes), bytes)
        });
        assert_eq!(fast, plain);
    }
}
