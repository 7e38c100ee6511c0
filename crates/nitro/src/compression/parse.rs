//! Chooses the literals and matches that stand for some data.

use super::Effort;
use super::matches::{self, Match, SHORTEST, Window};

/// With its flag.
const LITERAL_BITS: u32 = 9;

/// What a stream can state, and at what price.
pub(super) struct Rules {
    pub window: Window,
    /// The longest match of each size, and its bits with its flag; ascending.
    pub sizes: &'static [(usize, u32)],
    /// Whether the stream may end early and leave the rest raw.
    pub may_stop: bool,
    /// Whether the games' encoder lets a match overlap the bytes that it writes.
    pub games_overlap: bool,
}

impl Rules {
    fn longest(&self) -> usize {
        self.sizes.last().map_or(SHORTEST, |&(longest, _)| longest)
    }
}

/// One item of a stream: a match, or a literal if its length is 1.
pub(super) type Item = Match;

/// The items for `data[start..]`, each with its position. What lies before `start` can be copied from.
pub(super) fn items(
    data: &[u8],
    start: usize,
    rules: &Rules,
    effort: Effort,
) -> impl Iterator<Item = (usize, Item)> + use<> {
    let mut plan = match effort {
        Effort::Fast => matches::quick(data, rules.window),
        _ => matches::longest(data, rules.window, rules.sizes.len() > 1),
    };
    match effort {
        Effort::Shortest | Effort::Fast => choose_shortest(&mut plan, rules),
        Effort::Nearest | Effort::Farthest => choose_greedily(data, start, &mut plan, rules, effort == Effort::Nearest),
    }
    let mut at = start;
    std::iter::from_fn(move || {
        let item = *plan.get(at).filter(|item| item.length > 0)?;
        at += item.length as usize;
        Some((at - item.length as usize, item))
    })
}

/// Shortens each match to the length from which the rest is cheapest; to 1 for a literal, and to 0 to stop.
///
/// Of each size only the three longest need be tried: whatever item crosses the end of a match can lose its front
/// instead, down to [`SHORTEST`] bytes, at no higher price.
fn choose_shortest(plan: &mut [Match], rules: &Rules) {
    let count = plan.len();
    let mut bits = vec![0_u32; count + 1];
    for at in (0..count).rev() {
        let (rest, available) = (&bits[at..], plan[at].length as usize);
        let (mut least, mut chosen) = (LITERAL_BITS + rest[1], 1);
        let mut shortest = SHORTEST;
        for &(longest, price) in rules.sizes {
            if available < shortest {
                break;
            }
            for shorter in 0..SHORTEST {
                let length = (available.min(longest) - shorter).max(shortest);
                if price + rest[length] < least {
                    (least, chosen) = (price + rest[length], length);
                }
            }
            shortest = longest + 1;
        }
        // Going on only where that saves something is also what makes unpacking in place safe.
        if rules.may_stop && 8 * (count - at) as u32 <= least {
            (least, chosen) = (8 * (count - at) as u32, 0);
        }
        (bits[at], plan[at].length) = (least, chosen as u32);
    }
}

fn choose_greedily(data: &[u8], mut at: usize, plan: &mut [Match], rules: &Rules, nearest: bool) {
    while at < data.len() {
        let copy = |length: usize| {
            let least = if rules.games_overlap { rules.window.nearest } else { length };
            let distance = matches::copy_of(data, at, at + length, Window { nearest: least, ..rules.window }, nearest)?;
            Some(Match { length: length as u32, distance: distance as u32 })
        };
        let longest = rules.longest().min(plan[at].length as usize);
        plan[at] = (SHORTEST..=longest).rev().find_map(copy).unwrap_or(Match { length: 1, distance: 0 });
        at += plan[at].length as usize;
    }
}

/// Writes the flag bytes that stand before every eight items.
pub(super) struct Flags {
    position: usize,
    count: usize,
}

impl Flags {
    pub fn new() -> Self {
        Self { position: 0, count: 0 }
    }

    /// Starts an item. `bit` gives its flag from its place among the eight.
    #[inline]
    pub fn push(&mut self, out: &mut Vec<u8>, bit: impl FnOnce(usize) -> u8) {
        if self.count.is_multiple_of(8) {
            self.position = out.len();
            out.push(0);
        }
        out[self.position] |= bit(self.count % 8);
        self.count += 1;
    }
}
