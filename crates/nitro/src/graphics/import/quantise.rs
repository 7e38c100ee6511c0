//! The few colours that best stand for many.

use parapara_core::Rgba;

use super::shade::{Ink, closest, distance, ink_of, rgba_of};

/// A colour and how many pixels have it.
pub(super) type Count = (Ink, u32);

#[derive(Clone, Copy, Default)]
struct Sum {
    channels: [u64; 3],
    weight: u64,
}

impl Sum {
    fn add(&mut self, (ink, count): Count) {
        self.channels.iter_mut().zip(rgba_of(ink)).for_each(|(sum, value)| *sum += u64::from(value) * u64::from(count));
        self.weight += u64::from(count);
    }

    fn mean(self) -> Option<Ink> {
        let [red, green, blue] = self.channels.map(|sum| (sum + self.weight / 2).checked_div(self.weight));
        Some(ink_of([red? as u8, green? as u8, blue? as u8, 0xFF]))
    }
}

pub(super) fn mean(counts: &[Count]) -> Ink {
    let mut sum = Sum::default();
    counts.iter().for_each(|&count| sum.add(count));
    sum.mean().unwrap_or(0)
}

fn spread(counts: &[Count]) -> u64 {
    let centre = rgba_of(mean(counts));
    counts.iter().map(|&(ink, count)| u64::from(distance(rgba_of(ink), centre)) * u64::from(count)).sum()
}

/// Cuts colours in two at the mean of the channel where that leaves the least spread.
fn split(counts: &[Count]) -> Option<[(u64, Vec<Count>); 2]> {
    let centre = rgba_of(mean(counts));
    let cut = |(channel, bias): (usize, u16)| {
        let is_low = |&(ink, _): &Count| u16::from(rgba_of(ink)[channel]) < u16::from(centre[channel]) + bias;
        let (low, high): (Vec<_>, Vec<_>) = counts.iter().copied().partition(is_low);
        (!low.is_empty() && !high.is_empty()).then(|| [low, high].map(|half| (spread(&half), half)))
    };
    let cuts = (0..3).filter_map(|channel| cut((channel, 0)).or_else(|| cut((channel, 1))));
    cuts.min_by_key(|[low, high]| low.0 + high.0)
}

/// At most `most` colours: the widest group is split until there are enough, and k-means then settles them.
pub(crate) fn quantise(counts: &[Count], most: usize) -> Vec<Rgba> {
    if counts.len() <= most {
        return counts.iter().map(|&(ink, _)| rgba_of(ink)).collect();
    }
    let mut groups = vec![(spread(counts), counts.to_vec())];
    while groups.len() < most
        && let Some(widest) = (0..groups.len()).max_by_key(|&group| groups[group].0)
        && let Some(halves) = split(&groups[widest].1)
    {
        groups.swap_remove(widest);
        groups.extend(halves);
    }
    let mut palette: Vec<Rgba> = groups.iter().map(|(_, group)| rgba_of(mean(group))).collect();
    for _ in 0..4 {
        let mut sums = vec![Sum::default(); palette.len()];
        counts.iter().for_each(|&count| sums[closest(&palette, rgba_of(count.0)).0].add(count));
        palette.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = sum.mean().map_or(*entry, rgba_of));
    }
    palette
}
