//! Judges a palette by the picture that it gives. Artists put related colours side by side, blend edges, outline sprites
//! in dark, and spend no two entries on one colour. A wrong palette keeps none of that.

use super::profile::{filled_rows, hash_of, mask};
use super::sample::{Block, Sample};
use super::signals::{Signal, Signals};
use crate::graphics::{Palette, Tiles};

const MAX_PAIRS: usize = 64;
const MAX_TRIPLES: usize = 32;

/// Colour numbers, with how much they count.
type Weighted<const N: usize> = Vec<([u16; N], f32)>;

/// How a picture uses colour numbers, whatever their colours are.
pub(super) struct Usage {
    /// Every number that shows, in order.
    numbers: Weighted<1>,
    /// The commonest pairs that touch.
    touching: Weighted<2>,
    /// Pairs of one palette row, whether or not they touch.
    any: Weighted<2>,
    /// Pairs that touch across the edge between tiles of different rows.
    across_rows: Vec<[u16; 2]>,
    /// The commonest runs of three different numbers.
    triples: Weighted<3>,
    /// The numbers that touch transparency.
    outline: Weighted<1>,
    /// The colours in one palette of the tiles' depth.
    palette_size: usize,
}

/// Counts equal keys, and keeps the `most` commonest. Square roots keep a few large areas from deciding everything.
fn commonest<const N: usize>(mut keys: Vec<u64>, most: usize) -> Weighted<N> {
    keys.sort_unstable();
    let numbers = |key: u64| std::array::from_fn(|at| (key >> (16 * at)) as u16);
    let mut counted: Weighted<N> =
        keys.chunk_by(|a, b| a == b).map(|same| (numbers(same[0]), (same.len() as f32).sqrt())).collect();
    if counted.len() > most {
        counted.sort_by(|a, b| b.1.total_cmp(&a.1));
        counted.truncate(most);
    }
    let sum: f32 = counted.iter().map(|(_, weight)| weight).sum();
    counted.iter_mut().for_each(|(_, weight)| *weight /= sum);
    counted
}

impl Usage {
    pub fn of(sample: &Sample, tiles: &Tiles) -> Self {
        /// Every pixel counts for which numbers are used, but so many lines are enough for which of them touch.
        const MAX_LINES: usize = 512;
        let (mut counts, [mut touching, mut triples, mut outline]) = (vec![0_u32; 4096], <[Vec<u64>; 3]>::default());
        let stride = (16 * sample.blocks.len()).div_ceil(MAX_LINES) | 1;
        for (index, block) in sample.blocks.iter().enumerate() {
            let number = |pixel: u8| u64::from(block.first_colour) + u64::from(pixel);
            for (direction, at) in (0..16).map(|line| (line / 8, line % 8)) {
                let is_sampled = (17 * index + 8 * direction + at).is_multiple_of(stride);
                let Some(line) =
                    (is_sampled || direction == 1).then(|| block.line(tiles, direction, at as i32)).flatten()
                else {
                    continue;
                };
                line.iter()
                    .filter(|_| direction == 1)
                    .for_each(|&pixel| counts[number(pixel) as usize % 4096] += u32::from(pixel != 0));
                for (x, (&a, &b)) in line.iter().zip(&line[1..]).enumerate().filter(|(_, (a, b))| is_sampled && a != b)
                {
                    match (a.min(b), a.max(b)) {
                        (0, pixel) => outline.push(number(pixel)),
                        (low, high) => touching.push(number(low) << 16 | number(high)),
                    }
                    if let Some(&c) = line.get(x + 2).filter(|&&c| c != b && c != a && a.min(b).min(c) != 0) {
                        triples.push(number(a.min(c)) << 32 | number(b) << 16 | number(a.max(c)));
                    }
                }
            }
        }
        let total: f32 = counts.iter().filter(|&&count| count > 0).map(|&count| (count as f32).sqrt()).sum();
        let used = (0..).zip(counts).filter(|&(_, count)| count > 0);
        let numbers: Weighted<1> = used.map(|(number, count)| ([number], (count as f32).sqrt() / total)).collect();
        let (touching, palette_size) = (commonest(touching, MAX_PAIRS), tiles.depth.colours());
        let any = shuffled(&touching, palette_size);
        Self {
            numbers,
            touching,
            any,
            across_rows: across_rows(sample, tiles),
            triples: commonest(triples, MAX_TRIPLES),
            outline: commonest(outline, 16),
            palette_size,
        }
    }

    /// A bit for each row of 16 colours that it uses.
    pub fn rows(&self) -> u16 {
        mask(self.numbers.iter().map(|([number], _)| usize::from(number / 16)))
    }

    /// The row that most of it uses; `None` for tiles of 256 colours.
    pub fn main_row(&self) -> Option<usize> {
        let row = |([number], _): &([u16; 1], f32)| usize::from(number / 16);
        let rows = self
            .numbers
            .chunk_by(|a, b| row(a) == row(b))
            .map(|own| (row(&own[0]), own.iter().map(|(_, weight)| weight).sum::<f32>()));
        (self.palette_size == 16).then(|| rows.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(row, _)| row))
    }

    /// The share of the picture whose colours are missing, or lie in a blank row, if the palette is moved down by `rows`.
    pub fn missing(&self, palette: &Shades, rows: isize) -> f32 {
        let is_missing = |number: u16| palette.index(number, rows).is_none_or(|at| !palette.is_filled[at / 16]);
        self.numbers.iter().filter(|([number], _)| is_missing(*number)).map(|(_, weight)| weight).sum()
    }

    /// Equal for palettes that give the same picture.
    pub fn look(&self, palette: &Shades, rows: isize) -> u64 {
        hash_of(
            self.numbers
                .iter()
                .map(|([number], _)| palette.index(*number, rows).map(|at| palette.codes[at]))
                .collect::<Vec<_>>(),
        )
    }

    /// How the picture looks with `palette`, moved down by `rows`.
    pub fn signals(&self, palette: &Shades, rows: isize) -> Signals {
        let shade = |number: u16| palette.index(number, rows).map(|at| palette.shades[at]);
        let apart = |a: u16, b: u16| Some(distance(shade(a)?, shade(b)?));
        let mut signals = Signals::NONE;
        signals.add(Signal::MissingColours, self.missing(palette, rows));
        // Equal colours are judged apart, and must not pass for smooth ones.
        let mean_distance = |pairs| mean(pairs, |[a, b]| Some(apart(a, b).filter(|&distance| distance > 0.0)?.sqrt()));
        if let Some((touching, any)) = mean_distance(&self.touching).zip(mean_distance(&self.any)) {
            let trust = (self.touching.len() as f32 / 12.0).min(1.0);
            signals.add(Signal::Contrast, 2.0 * trust * (touching / any).ln());
            signals.add(Signal::Roughness, 2.0 * trust * (touching / USUAL_DISTANCE.sqrt()).ln());
        }
        let count = self.across_rows.len();
        let across = |shift: usize| {
            let pairs =
                (0..count).filter_map(|at| apart(self.across_rows[at][0], self.across_rows[(at + shift) % count][1]));
            pairs.fold((1.0_f32, 0.0_f32), |(sum, pairs), distance| (sum + distance.sqrt(), pairs + 1.0))
        };
        let ((real, pairs), (shuffled, others)) = (across(0), across(count / 2));
        if pairs > 0.0 && others > 0.0 {
            signals.add(Signal::RowSeams, (real / pairs * others / shuffled).ln().clamp(-0.6, 0.2) * pairs.sqrt());
        }
        let detour = mean(&self.triples, |[a, b, c]| {
            let way = apart(a, b)? + apart(b, c)?;
            (way > 0.0).then_some(1.0 - apart(a, c)? / way)
        });
        signals.add(
            Signal::Detour,
            detour.map_or(0.0, |detour| (detour - 0.4) * (self.triples.len() as f32 / 8.0).min(1.0)),
        );
        let lightness = |numbers| mean(numbers, |[number]| Some(shade(number)?[0] / 31.0));
        signals.add(
            Signal::LightOutline,
            lightness(&self.outline).zip(lightness(&self.numbers)).map_or(0.0, |(outline, all)| outline - all),
        );
        let present = self.numbers.iter().filter_map(|([number], _)| palette.index(*number, rows));
        let (mut count, mut repeats, mut last_row, mut offered) = (0, 0, None, 0);
        for at in present {
            (count, repeats) = (count + 1, repeats + usize::from(palette.is_repeat[at]));
            if last_row.replace(at / 16) != Some(at / 16) {
                offered +=
                    palette.is_repeat[at / 16 * 16..].iter().take(16).skip(1).filter(|is_repeat| !**is_repeat).count();
            }
        }
        signals.add(Signal::EqualColours, repeats as f32 / count.max(1) as f32);
        signals.add(Signal::UnusedColours, offered.saturating_sub(count - repeats) as f32 / offered.max(1) as f32);
        signals
    }
}

fn across_rows(sample: &Sample, tiles: &Tiles) -> Vec<[u16; 2]> {
    let pair = |direction: usize, [before, after]: &[Block; 2]| {
        let [a, b] = [before.line(tiles, direction, 7)?[3], after.line(tiles, direction, 0)?[3]];
        (a != 0 && b != 0).then(|| [before.first_colour + u16::from(a), after.first_colour + u16::from(b)])
    };
    (0..2)
        .flat_map(|direction| sample.row_seams[direction].iter().filter_map(move |seam| pair(direction, seam)))
        .collect()
}

/// About how far apart the touching colours of a picture are.
const USUAL_DISTANCE: f32 = 9.0;

/// The same numbers as in `pairs`, each with the partners of other pairs of its palette.
fn shuffled(pairs: &Weighted<2>, palette_size: usize) -> Weighted<2> {
    let row = |number: u16| usize::from(number) / palette_size;
    let mut pairs = pairs.clone();
    pairs.sort_by_key(|([a, _], _)| row(*a));
    let mut any = Vec::new();
    for own in pairs.chunk_by(|a, b| row(a.0[0]) == row(b.0[0])) {
        for (at, &(pair, weight)) in own.iter().enumerate() {
            let others = [0, 1].map(|side| {
                ([pair[side], own[(at + (side + 1) * own.len() / 3 + side) % own.len()].0[at % 2]], weight)
            });
            any.extend(others.into_iter().filter(|([a, b], _)| a != b));
        }
    }
    any
}

fn mean<const N: usize>(items: &Weighted<N>, value: impl Fn([u16; N]) -> Option<f32>) -> Option<f32> {
    let values = items.iter().filter_map(|&(numbers, weight)| Some((value(numbers)?, weight)));
    let (sum, total) = values.fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + value * weight, total + weight));
    (total > 0.0).then(|| sum / total)
}

fn distance(a: [f32; 3], b: [f32; 3]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt()
}

/// A palette, prepared for judging.
pub(super) struct Shades {
    /// By the numbers that pictures use; [`Shades::ABSENT`] where the file has none.
    codes: Vec<u16>,
    /// Lightness, and two differences of colour.
    shades: Vec<[f32; 3]>,
    /// Whether an earlier colour of its row is the same, as padding is.
    is_repeat: Vec<bool>,
    /// For each row of 16.
    pub is_filled: Vec<bool>,
}

impl Shades {
    const ABSENT: u16 = u16::MAX;

    pub fn of(palette: &Palette) -> Self {
        let placed = palette.placed();
        let codes: Vec<u16> =
            placed.iter().map(|colour| colour.map_or(Self::ABSENT, |colour| colour.0 & 0x7FFF)).collect();
        let shade = |code: &u16| {
            let [red, green, blue] = [0, 5, 10].map(|shift| f32::from(code >> shift & 31));
            let lightness = 0.3 * red + 0.55 * green + 0.15 * blue;
            [lightness, 0.9 * (red - lightness), 0.7 * (blue - lightness)]
        };
        let is_repeat = |at: usize| codes[(at / 16 * 16 + 1).min(at)..at].contains(&codes[at]);
        let mut is_filled = vec![false; codes.len().div_ceil(16)];
        filled_rows(&placed).for_each(|row| is_filled[row] = true);
        Self {
            shades: codes.iter().map(shade).collect(),
            is_repeat: (0..codes.len()).map(is_repeat).collect(),
            is_filled,
            codes,
        }
    }

    fn index(&self, number: u16, rows: isize) -> Option<usize> {
        usize::from(number)
            .checked_add_signed(-16 * rows)
            .filter(|&at| self.codes.get(at).is_some_and(|&code| code != Self::ABSENT))
    }

    pub fn row(&self, row: usize) -> Option<&[u16]> {
        self.codes.chunks(16).nth(row)
    }

    /// The rows that are not padding.
    pub fn filled_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.is_filled.len()).filter(|&row| self.is_filled[row])
    }
}
