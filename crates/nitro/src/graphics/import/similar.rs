//! Fewer tiles, by merging those that look most alike: Ward's clustering, in rounds, among tiles of like brightness.

use parapara_core::Rgba;

use super::block::{Block, FLIPS, Store};
use super::shade::{Ink, distance, ink_of, rgba_of};

/// How many tiles each way, in order of brightness, are tried as a partner.
const WINDOW: usize = 96;

struct Group {
    /// The mean of its members, in each of [`FLIPS`].
    views: [Block<Rgba>; 4],
    mean: Rgba,
    /// Places in the picture, each with the one of [`FLIPS`] in which it shows the group.
    members: Vec<(usize, usize)>,
}

impl Group {
    fn new(tile: &Block<Rgba>, members: Vec<(usize, usize)>) -> Self {
        let sum = |channel: usize| tile.pixels.iter().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
        let mean = std::array::from_fn(|channel| (sum(channel) / tile.pixels.len()) as u8);
        Self { views: FLIPS.map(|flips| tile.flipped(flips)), mean, members }
    }

    /// What merging would add to the error, and the view of `other` for it, if that may be below `bound`.
    fn cost(&self, other: &Self, bound: u64) -> Option<(u64, usize)> {
        let [mine, theirs] = [self, other].map(|group| group.members.len() as u64);
        let weigh = |error: u32| u64::from(error) * 2 * mine * theirs / (mine + theirs);
        // Tiles differ at least as much as their means do.
        if weigh(64 * distance(self.mean, other.mean) / 4) >= bound {
            return None;
        }
        let error = |view: &Block<Rgba>| {
            let pairs = self.views[0].pixels.as_flattened().iter().zip(view.pixels.as_flattened());
            pairs.fold(0_u32, |sum, (&a, &b)| sum.wrapping_add(u32::from(a.abs_diff(b)).wrapping_pow(2)))
        };
        other.views.iter().map(|view| weigh(error(view))).zip(0..).min()
    }

    fn joined(&self, other: &Self, view: usize) -> Self {
        let (mine, theirs, mut tile) = (self.members.len(), other.members.len(), self.views[0].clone());
        for (a, &b) in tile.pixels.as_flattened_mut().iter_mut().zip(other.views[view].pixels.as_flattened()) {
            *a = ((usize::from(*a) * mine + usize::from(b) * theirs + (mine + theirs) / 2) / (mine + theirs)) as u8;
        }
        let moved = other.members.iter().map(|&(place, own)| (place, own ^ view));
        Self::new(&tile, self.members.iter().copied().chain(moved).collect())
    }
}

/// Changes `tiles` until no more than `most`, which is not 0, are different.
pub(super) fn merge(tiles: &mut [Block<Ink>], most: usize) {
    let (mut store, mut members) = (Store::new(), Vec::new());
    for (place, tile) in tiles.iter().enumerate() {
        let (number, [across, down]) = store.add(tile);
        members.resize(store.blocks.len(), Vec::new());
        members[number].push((place, usize::from(across) + 2 * usize::from(down)));
    }
    let groups = store.blocks.iter().zip(members).map(|(tile, members)| Group::new(&tile.map(rgba_of), members));
    let mut groups: Vec<Group> = groups.collect();
    while groups.len() > most {
        groups = round(groups, most);
    }
    for group in &groups {
        group.members.iter().for_each(|&(place, view)| tiles[place] = group.views[view].map(ink_of));
    }
}

/// Merges the cheapest pairs, each group at most once.
fn round(mut groups: Vec<Group>, most: usize) -> Vec<Group> {
    groups.sort_by_key(|group| group.mean.map(u16::from).iter().sum::<u16>());
    let mut pairs = Vec::new();
    for (own, group) in groups.iter().enumerate() {
        let near = (1..=WINDOW).flat_map(|step| [own.checked_sub(step), Some(own + step)]).flatten();
        let mut best = (u64::MAX, own, own, 0);
        for other in near.filter(|&other| other < groups.len()) {
            best = group.cost(&groups[other], best.0).map_or(best, |(cost, view)| best.min((cost, own, other, view)));
        }
        pairs.push(best);
    }
    pairs.sort_unstable();
    let (mut is_merged, mut merged) = (vec![false; groups.len()], Vec::new());
    for &(_, own, other, view) in &pairs[..pairs.len().div_ceil(2)] {
        if groups.len() - merged.len() > most && !is_merged[own] && !is_merged[other] {
            (is_merged[own], is_merged[other]) = (true, true);
            merged.push(groups[own].joined(&groups[other], view));
        }
    }
    merged.extend(groups.into_iter().zip(is_merged).filter(|(_, is_merged)| !is_merged).map(|(group, _)| group));
    merged
}
