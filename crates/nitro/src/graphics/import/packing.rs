//! Palettes that hold every block's colours exactly.
//!
//! Finding the fewest is NP-hard. This fills one palette at a time with the blocks that fit it best, and tries again
//! with those that were left over moved up the queue.

use std::cmp::Reverse;

use super::quantise::Count;
use super::shade::{CLEAR, Ink};

/// The colours that may be looked at before the search gives up.
const EFFORT: usize = 60_000_000;
const ATTEMPTS: usize = 2000;

/// Palettes of `size` colours such that each block, which has no more than that, lies wholly in one: `most` or fewer if
/// they can be found, and else the fewest that were.
pub(super) fn pack(blocks: &[Vec<Count>], most: usize, size: usize) -> Vec<Vec<Ink>> {
    let mut sets: Vec<Vec<Ink>> = blocks.iter().map(|block| block.iter().map(|&(ink, _)| ink).collect()).collect();
    sets.sort_unstable();
    sets.dedup();
    let urgency = sets.iter().map(|set| 4 * set.len()).collect();
    let mut search = Search { sets, urgency, most, size, work: 0, random: 1 };
    let mut best = search.attempt(0);
    for attempt in 1..ATTEMPTS {
        if best.len() <= most || search.work > EFFORT {
            break;
        }
        best = std::cmp::min_by_key(best, search.attempt(1 + attempt % 8), Vec::len);
    }
    best
}

struct Search {
    sets: Vec<Vec<Ink>>,
    /// The most urgent set starts the next palette.
    urgency: Vec<usize>,
    most: usize,
    size: usize,
    work: usize,
    random: u32,
}

impl Search {
    fn noise(&mut self, most: usize) -> usize {
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.random >> 16) as usize % (most + 1)
    }

    fn attempt(&mut self, noise: usize) -> Vec<Vec<Ink>> {
        let mut waiting: Vec<usize> = (0..self.sets.len()).collect();
        waiting.sort_by_cached_key(|&set| Reverse(self.urgency[set] + self.noise(2 * noise)));
        let (mut palettes, mut is_held) = (Vec::new(), vec![false; CLEAR.into()]);
        // Far past what is available, the exact number no longer matters.
        while !waiting.is_empty() && palettes.len() < 4 * self.most.max(16) {
            let (mut palette, mut next) = (Vec::new(), Some(waiting[0]));
            if palettes.len() >= self.most {
                self.urgency[waiting[0]] += 2;
            }
            while let Some(set) = next {
                palette.extend(
                    self.sets[set].iter().filter(|&&ink| !std::mem::replace(&mut is_held[usize::from(ink)], true)),
                );
                let mut best = None;
                waiting.retain(|&set| {
                    let count = self.sets[set].len();
                    let new = self.sets[set].iter().filter(|&&ink| !is_held[usize::from(ink)]).count();
                    self.work += count + 1;
                    if new > 0 && palette.len() + new <= self.size {
                        let score = 32 * (count - new) / count + (count - new) + self.noise(2 * noise);
                        best = best.max(Some((score, Reverse(new), set)));
                    }
                    new > 0
                });
                next = best.map(|(_, _, set)| set);
            }
            palette.iter().for_each(|&ink| is_held[usize::from(ink)] = false);
            palettes.push(palette);
        }
        palettes
    }
}
