//! Finds, for every position, a match in what came before.

use memchr::memmem;

/// Shorter matches cost more than their bytes.
pub(super) const SHORTEST: usize = 3;
/// The longest match that the tree tells apart. Beyond it, runs would make the tree a list.
const TREE_LENGTH: usize = 18;
/// A power of two above every window.
const RING: usize = 8192;
const HASH_BITS: u32 = 14;
/// Positions are stored with this added, so that 0 is beyond every window.
const BIAS: usize = RING;

/// The distances that a stream can state.
#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    /// At most 3.
    pub nearest: usize,
    pub farthest: usize,
}

/// A length below [`SHORTEST`] means that there is none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Match {
    pub length: u32,
    pub distance: u32,
}

impl Match {
    fn new(length: usize, distance: usize) -> Self {
        Self { length: length as u32, distance: distance as u32 }
    }
}

/// How many bytes, up to `limit`, are the same from `earlier` and from `at`, given that `known` are.
#[inline(always)]
fn common(data: &[u8], earlier: usize, at: usize, mut known: usize, limit: usize) -> usize {
    while known < limit {
        let (Some(a), Some(b)) = (data[earlier + known..].first_chunk(), data[at + known..].first_chunk()) else {
            return known + (known..limit).take_while(|step| data[earlier + step] == data[at + step]).count();
        };
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if difference != 0 {
            return limit.min(known + difference.trailing_zeros() as usize / 8);
        }
        known += 8;
    }
    limit
}

#[inline(always)]
fn hash(data: &[u8], at: usize) -> usize {
    let bytes = &data[at..at + SHORTEST];
    spread(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]))
}

#[inline(always)]
fn spread(word: u32) -> usize {
    (word.wrapping_mul(0x9E37_79B1) >> (32 - HASH_BITS)) as usize
}

/// The longest match at every position. Past 18 bytes it is exact only if `long`.
pub(super) fn longest(data: &[u8], window: Window, long: bool) -> Vec<Match> {
    let mut tree =
        Tree { data, window, roots: vec![0; 1 << HASH_BITS], children: Box::new([[0; 2]; RING]), displaced: [0; 4] };
    let mut found: Vec<Match> = (0..data.len().saturating_sub(SHORTEST - 1)).map(|at| tree.insert(at)).collect();
    found.resize(data.len(), Match::default());
    if long {
        lengthen(data, window, &mut found);
    }
    found
}

/// For each hash, a binary search tree of the positions in the window, with the newest at its root.
struct Tree<'a> {
    data: &'a [u8],
    window: Window,
    roots: Vec<u32>,
    /// The subtrees that sort before and after each position.
    children: Box<[[u32; 2]; RING]>,
    /// For each of the last positions, the equal one whose place it took.
    displaced: [u32; 4],
}

impl Tree<'_> {
    /// Makes `at` the root. The way down passes the positions that sort next to it, one of which matches best.
    #[inline]
    fn insert(&mut self, at: usize) -> Match {
        let (data, limit, own) = (self.data, TREE_LENGTH.min(self.data.len() - at), at + BIAS);
        let mut node = std::mem::replace(&mut self.roots[hash(data, at)], own as u32) as usize;
        let links = self.children.as_flattened_mut();
        // Where the next node that sorts before, and after, is to be hung.
        let mut open = [own % RING * 2, own % RING * 2 + 1];
        let (mut best, mut too_near, mut below) = (Match::default(), 0, [0; 2]);
        self.displaced[at % 4] = 0;
        while own - node <= self.window.farthest {
            let length = common(data, node - BIAS, at, 0, limit);
            if own - node < self.window.nearest {
                too_near = too_near.max(length);
            } else if length > best.length as usize {
                best = Match::new(length, own - node);
            }
            if length == limit {
                below = [links[node % RING * 2], links[node % RING * 2 + 1]];
                self.displaced[at % 4] = node as u32;
                break;
            }
            let side = usize::from(data[node - BIAS + length] > data[at + length]);
            links[open[side] % (2 * RING)] = node as u32;
            open[side] = node % RING * 2 + 1 - side;
            node = links[open[side]] as usize;
        }
        (links[open[0]], links[open[1]]) = (below[0], below[1]);
        if too_near > best.length as usize { self.look_past_near(at, limit, best) } else { best }
    }

    /// A position that is too near to be used may hide the best one that can be.
    fn look_past_near(&self, at: usize, limit: usize, mut best: Match) -> Match {
        for back in 1..self.window.nearest.min(at + 1) {
            let node = self.displaced[(at - back) % 4] as usize;
            if (self.window.nearest..=self.window.farthest).contains(&(at + BIAS - node)) {
                let length = common(self.data, node - BIAS, at, 0, limit);
                if length > best.length as usize {
                    best = Match::new(length, at + BIAS - node);
                }
            }
        }
        self.search(at + BIAS, at, limit, &mut best);
        best
    }

    fn search(&self, mut node: usize, at: usize, limit: usize, best: &mut Match) {
        while at + BIAS - node <= self.window.farthest && (best.length as usize) < limit {
            let [before, after] = self.children[node % RING].map(|child| child as usize);
            if at + BIAS - node < self.window.nearest {
                self.search(before, at, limit, best);
                node = after;
                continue;
            }
            let length = common(self.data, node - BIAS, at, 0, limit);
            if length > best.length as usize {
                *best = Match::new(length, at + BIAS - node);
            }
            node =
                if length < limit && self.data[node - BIAS + length] < self.data[at + length] { after } else { before };
        }
    }
}

/// The distance of an earlier copy of `data[start..end]`: the nearest, or else the farthest.
pub(super) fn copy_of(data: &[u8], start: usize, end: usize, window: Window, nearest: bool) -> Option<usize> {
    let from = start.saturating_sub(window.farthest);
    let (earlier, wanted) = (data.get(from..end.checked_sub(window.nearest)?)?, data.get(start..end)?);
    let found = if nearest { memmem::rfind(earlier, wanted) } else { memmem::find(earlier, wanted) };
    found.map(|offset| start - from - offset)
}

/// Gives matches that filled the tree's length their true one. One match serves all positions up to its end, until
/// another reaches further; if that holds from one position, it does from all later ones, so the first is bisected for.
fn lengthen(data: &[u8], window: Window, found: &mut [Match]) {
    let mut at = 0;
    while at < data.len() {
        if (found[at].length as usize) < TREE_LENGTH {
            at += 1;
            continue;
        }
        let distance = found[at].distance as usize;
        let end = at + common(data, at - distance, at, found[at].length as usize, data.len() - at);
        let further_from = |start: usize| copy_of(data, start, end + 1, window, false);
        let (mut low, mut high) = (at, end + 1 - TREE_LENGTH);
        let mut successor = further_from(high);
        while successor.is_some() && low < high {
            let middle = (low + high) / 2;
            match further_from(middle) {
                None => low = middle + 1,
                further => (high, successor) = (middle, further),
            }
        }
        (at..high).for_each(|start| found[start] = Match::new(end - start, distance));
        if let Some(distance) = successor {
            found[high] = Match::new(end + 1 - high, distance);
        }
        at = high;
    }
}

/// A good match at every position: only a few earlier ones are tried, and only near the end of the last match.
///
/// Chains link positions that share four bytes, which makes them far shorter than for three. For three bytes, only the
/// newest position is tried.
pub(super) fn quick(data: &[u8], window: Window) -> Vec<Match> {
    const TRIES: usize = 8;
    let (mut newest, mut older) = (vec![[0_u32; 2]; 1 << HASH_BITS], Box::new([0_u32; RING]));
    let mut found = Vec::with_capacity(data.len());
    let (mut length, mut distance) = (0_usize, 0);
    for (at, bytes) in data.windows(4).enumerate() {
        let (own, limit, word) =
            (at + BIAS, data.len() - at, u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]));
        let of_three = std::mem::replace(&mut newest[spread(word << 8)][0], own as u32) as usize;
        older[own % RING] = std::mem::replace(&mut newest[spread(word)][1], own as u32);
        length = length.saturating_sub(1);
        let inherited = length;
        if length < SHORTEST && (window.nearest..=window.farthest).contains(&(own - of_three)) {
            (length, distance) = (common(data, of_three - BIAS, at, 0, limit), own - of_three);
        }
        let (mut node, mut tries) = (older[own % RING] as usize, if length <= SHORTEST { TRIES } else { 0 });
        while tries > 0 && own - node <= window.farthest && length < limit {
            if data[node - BIAS + length] == data[at + length] && own - node >= window.nearest {
                let shared = common(data, node - BIAS, at, 0, limit);
                if shared > length {
                    (length, distance) = (shared, own - node);
                }
            }
            (node, tries) = (older[node % RING] as usize, tries - 1);
        }
        if length > SHORTEST && (1..length).contains(&inherited) {
            start_earlier(data, &mut found, length, distance);
        }
        found.push(Match::new(length, distance));
    }
    found.resize(data.len(), Match::default());
    found
}

/// Extends the match at the position after `found` backwards, and records it at each earlier position that it fits.
fn start_earlier(data: &[u8], found: &mut [Match], length: usize, distance: usize) {
    /// So that time stays linear.
    const MAX_STEPS_BACK: usize = 32;
    let at = found.len();
    let starts = (distance.max(at.saturating_sub(MAX_STEPS_BACK))..at).rev();
    for start in starts.take_while(|&start| data[start] == data[start - distance]) {
        found[start] = Match::new(length + at - start, distance);
    }
}
