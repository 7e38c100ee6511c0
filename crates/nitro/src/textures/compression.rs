//! The encoder for 4x4 compression.
//!
//! A palette is a list of pairs of colours. A block takes one pair and mixes it, or two neighbouring pairs as they are.
//! The encoder finds what each block would like for itself, shares out the room in the palette by how much error each
//! pair saves, and then lets the blocks and the pairs adapt to each other in turn.

use std::collections::{BinaryHeap, HashMap};

use parapara_core::Rgba;

use super::texture::block_colours;
use crate::graphics::Colour;
use crate::graphics::import::shade::is_opaque;

pub(super) type Pair = [Colour; 2];
/// The colours of a block's four codes; `None` is transparent.
type Shades = [Option<Colour>; 4];
/// A pair as six numbers, its darker colour first.
type Point = [f32; 6];

/// A block's word has 14 bits for its pair.
pub(super) const MAX_PAIRS: usize = 1 << 14;
const ROUNDS: usize = 6;
/// How many of the pairs nearest to its own a block tries.
const CANDIDATES: usize = 16;
/// How far a channel of a pair may move in one round.
const REACH: u16 = 3;
/// About how much a block's error grows with the squared distance of its pair from the one that it would like.
const ERROR_PER_DISTANCE: f32 = 4.0;
const CLEAR_CODE: u8 = 3;

/// A distinct block of the picture.
struct Block {
    pixels: [Rgba; 16],
    /// How often it occurs.
    weight: u32,
    has_holes: bool,
}

#[derive(Clone, Copy)]
struct Choice {
    pair: usize,
    mode: u16,
    error: u32,
}

/// The pixels that depend on one pair, summed by how many eighths of its first colour they are drawn with.
#[derive(Clone, Copy, Default)]
struct Sums([(i64, [i64; 3]); 9]);

fn distance(a: Rgba, b: Rgba) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

fn shades(pairs: &[Pair], pair: usize, mode: u16) -> Shades {
    let ([c0, c1], [c2, c3]) = (pairs[pair], pairs.get(pair + 1).copied().unwrap_or_default());
    block_colours(mode, [c0, c1, c2, c3])
}

fn point(pair: Pair) -> Point {
    let mut ends = pair.map(Colour::to_rgba);
    ends.sort_by_key(|&[red, green, blue, _]| u16::from(red) + 2 * u16::from(green) + u16::from(blue));
    std::array::from_fn(|at| ends[at / 3][at % 3].into())
}

fn rounded(channels: &[f32]) -> Colour {
    Colour((0..3).map(|at| ((channels[at] * 31.0 / 255.0).round() as u16).min(31) << (5 * at)).sum())
}

impl Block {
    fn opaque(&self) -> impl Iterator<Item = Rgba> + Clone {
        self.pixels.into_iter().filter(|&pixel| is_opaque(pixel))
    }

    /// The modes that mix one pair, and the mode that takes two.
    fn modes(&self) -> (&'static [u16], u16) {
        if self.has_holes { (&[1], 0) } else { (&[3, 1], 2) }
    }

    /// The code of each pixel, and the error.
    fn encode(&self, shades: Shades) -> ([u8; 16], u32) {
        // Only the last code can be transparent. The first colour stands in for it, and wins the tie.
        let colours = shades.map(|shade| shade.or(shades[0]).unwrap_or_default().to_rgba());
        let mut error = 0;
        let codes = self.pixels.map(|pixel| {
            let best = (0..4).map(|code| distance(pixel, colours[code]) << 2 | code as u32).fold(u32::MAX, u32::min);
            error += if is_opaque(pixel) { best >> 2 } else { 0 };
            if is_opaque(pixel) { best as u8 & 3 } else { CLEAR_CODE }
        });
        (codes, error)
    }

    fn choice(&self, pairs: &[Pair], pair: usize, mode: u16) -> Choice {
        Choice { pair, mode, error: self.encode(shades(pairs, pair, mode)).1 }
    }

    /// The best of `current` and of all ways to use one of `candidates`.
    fn choose(&self, pairs: &[Pair], candidates: &[usize], current: Option<Choice>) -> Option<Choice> {
        let (mixing, plain) = self.modes();
        let ways = candidates.iter().flat_map(|&pair| {
            let twos = [pair.wrapping_sub(1), pair].into_iter().filter(|&first| first < pairs.len() - 1);
            mixing.iter().map(move |&mode| (pair, mode)).chain(twos.map(move |first| (first, plain)))
        });
        let ways = current.map(|own| (own.pair, own.mode)).into_iter().chain(ways);
        ways.map(|(pair, mode)| self.choice(pairs, pair, mode)).min_by_key(|choice| choice.error)
    }

    fn add_to(&self, sums: &mut [Sums], pairs: &[Pair], Choice { pair, mode, .. }: Choice) {
        let (codes, _) = self.encode(shades(pairs, pair, mode));
        for (pixel, code) in self.pixels.into_iter().zip(codes).filter(|&(pixel, _)| is_opaque(pixel)) {
            let (pair, eighths) = match (mode, code) {
                (1, 2) => (pair, 4),
                (3, 2) => (pair, 5),
                (3, 3) => (pair, 3),
                _ => (pair + usize::from(code / 2), if code % 2 == 0 { 8 } else { 0 }),
            };
            let (count, channels) = &mut sums[pair].0[eighths];
            *count += i64::from(self.weight);
            channels.iter_mut().zip(pixel).for_each(|(sum, value)| *sum += i64::from(value) * i64::from(self.weight));
        }
    }

    /// Improves `pairs`, which this block has to itself, for the best of `modes`.
    fn fit<const N: usize>(&self, mut pairs: [Pair; N], modes: &[u16]) -> ([Pair; N], u32) {
        let best = |pairs: &[Pair]| {
            let choices = modes.iter().map(|&mode| self.choice(pairs, 0, mode));
            choices.min_by_key(|choice| choice.error).expect("there are modes")
        };
        let mut choice = best(&pairs);
        for _ in 0..2 {
            if choice.error > 0 {
                let mut sums = [Sums::default(); N];
                self.add_to(&mut sums, &pairs, choice);
                pairs = std::array::from_fn(|at| sums[at].improved(pairs[at]));
                choice = best(&pairs);
            }
        }
        (pairs, choice.error)
    }

    /// The one pair and the two pairs that it would like, and the error with each.
    fn wishes(&self) -> ((Pair, u32), ([Pair; 2], u32)) {
        // Each colour is the one farthest from those before, so a block of few colours gets exactly its own.
        let farthest = |from: &[Rgba]| {
            let nearest = |pixel: &Rgba| from.iter().map(|&other| distance(*pixel, other)).min();
            self.opaque().max_by_key(nearest).unwrap_or_default()
        };
        let mut far = [farthest(&[farthest(&[])]); 4];
        (1..4).for_each(|at| far[at] = farthest(&far[..at]));
        let mut colours = far.map(|pixel| rounded(&pixel.map(f32::from)));
        let (mixing, plain) = self.modes();
        // In one order, equal wishes of different blocks are recognised as equal.
        colours[..2].sort_by_key(|colour| colour.0);
        let ([pair], pair_error) = self.fit([[colours[0], colours[1]]], mixing);
        colours[..if self.has_holes { 3 } else { 4 }].sort_by_key(|colour| colour.0);
        ((pair, pair_error), self.fit([[colours[0], colours[1]], [colours[2], colours[3]]], &[plain]))
    }
}

impl Sums {
    /// The pair near `pair` with the least error. Each channel is searched, because the console's rounding counts.
    fn improved(&self, pair: Pair) -> Pair {
        let used: Vec<_> = (0..).zip(self.0).filter(|(_, (count, _))| *count > 0).collect();
        let mut best = [Colour(0); 2];
        for channel in 0..3 {
            let own = pair.map(|colour| colour.0 >> (5 * channel) & 31);
            let near = |value: u16| value.saturating_sub(REACH)..=(value + REACH).min(31);
            let cost = |&[first, second]: &[u16; 2]| -> i64 {
                let term = |&(eighths, (count, sums)): &(u16, (i64, [i64; 3]))| {
                    let value = i64::from((eighths * first + (8 - eighths) * second) / 8);
                    let value = value << 3 | value >> 2;
                    value * (count * value - 2 * sums[channel])
                };
                used.iter().map(term).sum()
            };
            let others = near(own[0]).flat_map(|first| near(own[1]).map(move |second| [first, second]));
            let values = [own].into_iter().chain(others).min_by_key(cost).unwrap_or(own);
            best.iter_mut().zip(values).for_each(|(colour, value)| colour.0 |= value << (5 * channel));
        }
        best
    }
}

/// Wished-for pairs that will share one, each with its weight.
struct Group(Vec<(Point, f32)>);

impl Group {
    fn mean(&self) -> Point {
        let weight: f32 = self.0.iter().map(|(_, weight)| weight).sum();
        std::array::from_fn(|axis| self.0.iter().map(|(point, weight)| point[axis] * weight).sum::<f32>() / weight)
    }

    fn spread(&self) -> Point {
        let mean = self.mean();
        std::array::from_fn(|axis| {
            self.0.iter().map(|(point, weight)| (point[axis] - mean[axis]).powi(2) * weight).sum()
        })
    }

    /// Its halves along its widest axis, and about how much error a pair for each saves.
    fn halves(&self) -> Option<([Self; 2], u64)> {
        let (mean, spread) = (self.mean(), self.spread());
        let axis = (0..6).max_by(|&a, &b| spread[a].total_cmp(&spread[b]))?;
        let (low, high): (Vec<_>, Vec<_>) = self.0.iter().partition(|(point, _)| point[axis] < mean[axis]);
        let halves = Some([Self(low), Self(high)]).filter(|halves| halves.iter().all(|half| !half.0.is_empty()))?;
        let left: f32 = halves.iter().flat_map(Self::spread).sum();
        Some((halves, ((spread.iter().sum::<f32>() - left) * ERROR_PER_DISTANCE) as u64))
    }
}

/// Shares `room` pairs out among the wished-for `singles`, and the `doubles`, which come with the error that they save, the
/// greatest first. Gives the pairs for the singles, and how many of the doubles are granted.
fn share_out(singles: Group, doubles: &[([Pair; 2], u64)], room: usize) -> (Vec<Pair>, usize) {
    let saving = |groups: &[Group], at: usize| groups[at].halves().map(|(_, saved)| (saved, at));
    let (mut groups, mut granted) = (vec![singles], 0);
    let mut splits = BinaryHeap::from_iter(saving(&groups, 0));
    while let left @ 1.. = room.saturating_sub(groups.len() + 2 * granted) {
        let double = doubles.get(granted).filter(|_| left >= 2).map(|(_, saved)| saved / 2);
        if double > splits.peek().map(|&(saved, _)| saved) {
            granted += 1;
            continue;
        }
        let Some((at, ([low, high], _))) = splits.pop().and_then(|(_, at)| Some((at, groups[at].halves()?))) else {
            break;
        };
        groups[at] = low;
        groups.push(high);
        splits.extend([at, groups.len() - 1].into_iter().filter_map(|at| saving(&groups, at)));
    }
    (groups.iter().map(Group::mean).map(|mean| [rounded(&mean[..3]), rounded(&mean[3..])]).collect(), granted)
}

fn nearest(points: &[Point], own: Point) -> Vec<usize> {
    let away = |point: &Point| (0..6).map(|axis| (point[axis] - own[axis]).powi(2)).sum::<f32>() as u64;
    let mut keys: Vec<u64> = points.iter().zip(0..).map(|(point, at)| away(point) << 16 | at).collect();
    if keys.len() > CANDIDATES {
        keys.select_nth_unstable(CANDIDATES);
    }
    keys.iter().take(CANDIDATES).map(|key| (key & 0xFFFF) as usize).collect()
}

/// Adds up to `room` pairs for `blocks`. Gives the pair that each block would like, and a first choice if it has one.
fn seed(blocks: &[Block], pairs: &mut Vec<Pair>, room: usize) -> Vec<(Point, Option<Choice>)> {
    let (fixed, mut seeds): (Vec<_>, Vec<_>) = (pairs.iter().copied().map(point).collect(), Vec::new());
    let (mut singles, mut savings, mut wanted) = (Vec::new(), HashMap::new(), Vec::new());
    for block in blocks {
        let ((single, single_error), (double, double_error)) = block.wishes();
        let present = block.choose(pairs, &nearest(&fixed, point(single)), None);
        let needs_more = present.is_none_or(|choice| choice.error > single_error.min(double_error));
        let saved = u64::from(single_error.saturating_sub(double_error)) * u64::from(block.weight);
        let double = Some(double).filter(|_| needs_more && saved > 0);
        double.inspect(|&double| *savings.entry(double).or_insert(0) += saved);
        singles.extend(needs_more.then_some((single, block.weight as f32, double.is_some())));
        seeds.push((point(single), present));
        wanted.push(double);
    }
    let mut doubles: Vec<_> = savings.into_iter().collect();
    doubles.sort_by_key(|&(double, saved)| (u64::MAX - saved, double.map(|pair| pair.map(|colour| colour.0))));
    let mut plain: Vec<Pair> = singles.iter().filter(|(.., has_double)| !has_double).map(|single| single.0).collect();
    plain.sort_by_key(|pair| pair.map(|colour| colour.0));
    plain.dedup();
    let (shared, granted) = match plain.len() + 2 * doubles.len() <= room {
        true => (plain, doubles.len()),
        false => {
            share_out(Group(singles.iter().map(|&(pair, weight, _)| (point(pair), weight)).collect()), &doubles, room)
        }
    };
    pairs.extend(shared.into_iter().take(room));
    let mut places = HashMap::new();
    for &(double, _) in &doubles[..granted] {
        places.insert(double, pairs.len());
        pairs.extend(double);
    }
    for ((block, (_, choice)), double) in blocks.iter().zip(&mut seeds).zip(wanted) {
        let place = double.and_then(|double| places.get(&double));
        *choice = place.map(|&place| block.choice(pairs, place, block.modes().1)).or(*choice);
    }
    seeds
}

/// The pairs that a block in `mode` reads.
pub(super) fn pairs_read(mode: u16, pair: usize) -> std::ops::Range<usize> {
    pair..pair + if mode.is_multiple_of(2) { 2 } else { 1 }
}

/// Encodes `pictures` of 4x4 pixels with `pairs`, to which it adds at most `room` more. There must be a pair, or room for one.
/// Gives each block's four rows of codes, and its word.
pub(super) fn compress(pictures: &[[Rgba; 16]], pairs: &mut Vec<Pair>, room: usize) -> Vec<([u8; 4], u16)> {
    let (mut blocks, mut known, fixed) = (Vec::<Block>::new(), HashMap::new(), pairs.len());
    let mut number_of = |pixels: &[Rgba; 16]| {
        let pixels = pixels.map(|pixel| if is_opaque(pixel) { pixel } else { [0; 4] });
        let number = *known.entry(pixels).or_insert(blocks.len());
        if number == blocks.len() {
            blocks.push(Block { pixels, weight: 0, has_holes: pixels.contains(&[0; 4]) });
        }
        blocks[number].weight += 1;
        number
    };
    let numbers: Vec<usize> = pictures.iter().map(&mut number_of).collect();
    let (wishes, mut choices): (Vec<_>, Vec<_>) = seed(&blocks, pairs, room).into_iter().unzip();
    let mut candidates = Vec::new();
    for round in 0..=ROUNDS {
        // Finding the candidates takes the longest, and they change slowly.
        if round % 4 == 0 {
            let points: Vec<_> = pairs.iter().copied().map(point).collect();
            candidates = wishes.iter().map(|&wish| nearest(&points, wish)).collect();
        }
        let mut sums = vec![Sums::default(); pairs.len()];
        for ((block, choice), candidates) in blocks.iter().zip(&mut choices).zip(&candidates) {
            *choice = block.choose(pairs, candidates, *choice);
            choice.inspect(|&choice| block.add_to(&mut sums, pairs, choice));
        }
        if round == ROUNDS || choices.iter().flatten().all(|choice| choice.error == 0) {
            break;
        }
        pairs.iter_mut().zip(sums).skip(fixed).for_each(|(pair, sums)| *pair = sums.improved(*pair));
    }

    let choices: Vec<Choice> = choices.into_iter().map(|choice| choice.expect("there is a pair")).collect();
    let codes: Vec<_> =
        blocks.iter().zip(&choices).map(|(block, own)| block.encode(shades(pairs, own.pair, own.mode)).0).collect();
    let mut is_used: Vec<bool> = (0..pairs.len()).map(|pair| pair < fixed).collect();
    choices.iter().flat_map(|choice| pairs_read(choice.mode, choice.pair)).for_each(|pair| is_used[pair] = true);
    let places = keep_used(pairs, &is_used);
    let row = |codes: &[u8]| codes.iter().rfold(0, |byte, code| byte << 2 | code);
    let encoded = |number: usize| {
        let Choice { pair, mode, .. } = choices[number];
        (std::array::from_fn(|y| row(&codes[number][4 * y..][..4])), mode << 14 | places[pair])
    };
    numbers.into_iter().map(encoded).collect()
}

/// Removes the other pairs, and gives the new place of each that stays.
pub(super) fn keep_used(pairs: &mut Vec<Pair>, is_used: &[bool]) -> Vec<u16> {
    let (mut kept, mut places) = (Vec::new(), Vec::new());
    for (&pair, &is_used) in pairs.iter().zip(is_used) {
        places.push(kept.len() as u16);
        kept.extend(is_used.then_some(pair));
    }
    *pairs = kept;
    places
}
