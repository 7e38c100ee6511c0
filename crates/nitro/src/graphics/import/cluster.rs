//! Several palettes for blocks that have too many colours: k-means, with a palette as the centre of each cluster.

use parapara_core::Rgba;

use super::quantise::{Count, mean, quantise};
use super::shade::{CLEAR, closest, rgba_of};

const ROUNDS: usize = 10;

/// The sum of several blocks' counts.
pub(super) fn total<'a>(blocks: impl IntoIterator<Item = &'a Vec<Count>>) -> Vec<Count> {
    let mut counts = vec![0_u32; CLEAR.into()];
    blocks.into_iter().flatten().for_each(|&(ink, count)| counts[usize::from(ink)] += count);
    (0..).zip(counts).filter(|&(_, count)| count > 0).collect()
}

/// At most `most` palettes of `size` colours, and the one for each block.
pub(super) fn cluster(blocks: &[Vec<Count>], most: usize, size: usize) -> (Vec<Vec<Rgba>>, Vec<usize>) {
    let all = total(blocks);
    if most == 1 {
        return (vec![quantise(&all, size)], vec![0; blocks.len()]);
    }
    let means: Vec<Count> = blocks.iter().map(|block| (mean(block), 1)).collect();
    let centres = quantise(&total([&means]), most);
    let mut choices: Vec<usize> = means.iter().map(|&(ink, _)| closest(&centres, rgba_of(ink)).0).collect();
    let (mut errors, mut costs) = (vec![0_u64; blocks.len()], vec![[0_u32; 16]; CLEAR.into()]);
    let mut best = (u64::MAX, Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let mut palette_for = |number: usize| {
            let members = blocks.iter().zip(&choices).filter(|&(_, &choice)| choice == number);
            let mut counts = total(members.map(|(block, _)| block));
            // A palette that nothing uses starts again from the block that fares worst.
            if counts.is_empty()
                && let Some(worst) = (0..blocks.len()).max_by_key(|&block| (errors[block], blocks[block].len()))
            {
                (counts, errors[worst]) = (blocks[worst].clone(), 0);
            }
            quantise(&counts, size)
        };
        let palettes: Vec<_> = (0..most).map(&mut palette_for).collect();
        for &(ink, _) in &all {
            let costs = costs[usize::from(ink)].iter_mut();
            costs.zip(&palettes).for_each(|(cost, palette)| *cost = closest(palette, rgba_of(ink)).1);
        }
        for ((block, choice), error) in blocks.iter().zip(&mut choices).zip(&mut errors) {
            let mut sums = [0_u64; 16];
            for &(ink, count) in block {
                let costs = costs[usize::from(ink)];
                sums.iter_mut().zip(costs).for_each(|(sum, cost)| *sum += u64::from(cost) * u64::from(count));
            }
            (*error, *choice) = sums.into_iter().zip(0..most).min().unwrap_or_default();
        }
        let error = errors.iter().sum();
        if error < best.0 {
            best = (error, palettes, choices.clone());
        }
    }
    (best.1, best.2)
}
