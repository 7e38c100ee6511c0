//! How much of each ink makes a colour.

use parapara_core::Rgba;

use super::exact::pure;
use super::hue::Hues;
use super::planes::{FRACTION, split};

/// The most inks in one set.
pub(super) const MAX_INKS: usize = 8;
/// The shares of a mixture add up to this.
pub(super) const WHOLE: u8 = 64;
/// An error in brightness shows this much more than one in colour.
const LUMA_WEIGHT: f32 = 2.5;
/// A smaller share would be stray dots rather than a tone: for black or white, and for a colour.
const LEAST_SHARE: [f32; 2] = [0.035, 0.09];
/// A colour this near to a coloured ink is that ink.
const SAME_INK: f32 = 36.0;

/// A colour rounded to 6 bits for each plane.
pub(super) type Key = u32;
const KEYS: usize = 1 << 18;

#[inline]
pub(super) fn key(luma: i16, blue: i16, red: i16) -> Key {
    let difference = |value: i16| ((value + (260 << FRACTION)) >> (FRACTION + 3)) as Key & 63;
    difference(blue) << 12 | difference(red) << 6 | (luma >> (FRACTION + 2)) as Key & 63
}

/// The grey that is as bright as a colour.
#[inline]
pub(super) fn without_colour(colour: Key) -> Key {
    colour & 63 | key(0, 0, 0)
}

type Point = [f32; 3];

fn key_point(key: Key) -> Point {
    let difference = |bits: Key| (bits & 63) as f32 * 8.0 - 256.0;
    [(key & 63) as f32 * (255.0 / 63.0) * LUMA_WEIGHT, difference(key >> 12), difference(key >> 6)]
}

fn ink_point(ink: Rgba) -> Point {
    let [luma, blue, red] = split(ink).map(|value| f32::from(value) / f32::from(1u8 << FRACTION));
    [luma * LUMA_WEIGHT, blue, red]
}

/// Whether an ink is black, white or grey.
pub(super) fn is_neutral([red, green, blue, _]: Rgba) -> bool {
    red.abs_diff(green).max(blue.abs_diff(green)) < 16
}

/// Up to three inks, from the darkest, and their shares. It is one word, so that the table stays in the cache.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Mixture(u32);

impl Mixture {
    /// Marks an entry of the table as filled.
    const KNOWN: u32 = 1 << 31;
    /// Equals the mixture of no colour.
    pub const NONE: Self = Self(0);

    fn new(inks: [usize; 3], shares: [f32; 3], error: f32) -> Self {
        let [first, second] = [shares[0], shares[0] + shares[1]].map(|end| (end * f32::from(WHOLE)).round() as u32);
        let inks = (inks[0] | inks[1] << 3 | inks[2] << 6) as u32;
        Self(Self::KNOWN | (error as u32).min(63) << 25 | inks << 16 | second << 8 | first)
    }

    /// The ink, as a place in [`Mixer::inks`], at `level` in `0..WHOLE`.
    #[inline]
    pub fn ink_at(self, level: u8) -> u8 {
        let [(first, _), (second, _), (third, _)] = self.parts();
        let [first_end, second_end] = self.ends();
        if level < first_end {
            first
        } else if level < second_end {
            second
        } else {
            third
        }
    }

    /// How far `level` is from one at which there is another ink; at least [`WHOLE`] if there is none.
    #[inline]
    pub fn margin_at(self, level: u8) -> u8 {
        let [first, second] = self.ends().map(|end| if end % WHOLE == 0 { WHOLE } else { end.abs_diff(level) });
        first.min(second)
    }

    /// The levels at which the first ink and the second end.
    #[inline]
    fn ends(self) -> [u8; 2] {
        [self.0 as u8, (self.0 >> 8) as u8]
    }

    /// Each ink, as a place in [`Mixer::inks`], with its share.
    #[inline]
    pub fn parts(self) -> [(u8, u8); 3] {
        let [first, second] = self.ends();
        let ink = |nth: u32| (self.0 >> (16 + 3 * nth) & 7) as u8;
        [(ink(0), first), (ink(1), second - first), (ink(2), WHOLE - second)]
    }

    #[inline]
    pub fn share_of(self, place: u8) -> i16 {
        self.parts().into_iter().map(|(ink, share)| if ink == place { share } else { 0 }).sum::<u8>().into()
    }

    /// How far it is from the colour that was wanted.
    pub fn error(self) -> u32 {
        self.0 >> 25 & 63
    }
}

/// The mixtures of one group of inks, each worked out when it is first needed.
#[derive(Clone)]
pub(super) struct Mixer {
    /// Palette indices, from the darkest.
    pub inks: Vec<u8>,
    colours: Vec<Rgba>,
    pub hues: Hues,
    table: Vec<u32>,
}

impl Mixer {
    /// `hues` are those of every set, so that all are asked for the same colours.
    pub fn new(set: &[u8], palette: &[Rgba], hues: Hues) -> Self {
        let mut inks = set.to_vec();
        inks.sort_by_key(|&ink| (split(palette[usize::from(ink)])[0], ink));
        inks.dedup();
        let colours = inks.iter().map(|&ink| palette[usize::from(ink)]).collect();
        Self { inks, colours, hues, table: vec![0; KEYS] }
    }

    /// Turns places in [`Mixer::inks`] into the inks.
    pub fn palette_indices(&self, places: &[u8]) -> Vec<u8> {
        let mut indices = vec![0; places.len()];
        // A pass for each ink vectorises, where looking each pixel up does not.
        for (own, &ink) in (0..).zip(&self.inks) {
            indices.iter_mut().zip(places).for_each(|(index, &place)| *index |= if place == own { ink } else { 0 });
        }
        indices
    }

    /// How many of its inks are black, white or grey.
    pub fn neutrals(&self) -> usize {
        self.colours.iter().filter(|&&ink| is_neutral(ink)).count()
    }

    #[inline]
    pub fn mix(&mut self, key: Key) -> Mixture {
        match self.table[key as usize] {
            0 => self.learn(key),
            known => Mixture(known),
        }
    }

    #[cold]
    fn learn(&mut self, key: Key) -> Mixture {
        let [luma, blue, red] = key_point(key);
        let kept = self.hues.kept(blue, red);
        // What stood out by its colour alone, as yellow does on white, must not vanish: it moves towards mid grey.
        let lost = (1.0 - kept) * blue.abs().max(red.abs()) / 512.0;
        let mixture = self.solve([luma + lost * (128.0 * LUMA_WEIGHT - luma), kept * blue, kept * red]);
        self.table[key as usize] = mixture.0;
        mixture
    }

    fn solve(&self, wanted: Point) -> Mixture {
        let count = self.colours.len();
        let mut points = [[0.0; 3]; MAX_INKS];
        for (place, &ink) in self.colours.iter().enumerate() {
            let forms = [ink_point(ink), ink_point(pure(ink))];
            if !is_neutral(ink) && distance(wanted, forms, on_line(wanted, forms)) < SAME_INK {
                return Mixture::new([place; 3], [1.0, 0.0, 0.0], 0.0);
            }
            // Black stands for the darkest that there is, so that mid grey is half and half.
            points[place] =
                forms[usize::from(is_neutral(ink) && (forms[0][0] - forms[1][0]).abs() < 24.0 * LUMA_WEIGHT)];
        }
        let mut best = (f32::MAX, [0; 3], [1.0, 0.0, 0.0], 0.0);
        for inks in triples(count) {
            let corners = inks.map(|place| points[place]);
            let shares = in_triangle(wanted, corners);
            let error = distance(wanted, corners, shares);
            // Among equal matches, coloured dots are the last resort: they must not add up to grey.
            let coloured: f32 = (0..3).filter(|&nth| !is_neutral(self.colours[inks[nth]])).map(|nth| shares[nth]).sum();
            if error + 8.0 * coloured < best.0 {
                best = (error + 8.0 * coloured, inks, shares, error);
            }
        }
        let (_, inks, shares, error) = best;
        // Grey that comes out in colours is worse than a colour that comes out grey.
        let is_tinted = (0..3).any(|nth| shares[nth] > 0.0 && !is_neutral(self.colours[inks[nth]]));
        let error = if is_tinted && wanted[1].abs().max(wanted[2].abs()) < 16.0 { 3.0 * error } else { error };
        let least = inks.map(|place| LEAST_SHARE[usize::from(!is_neutral(self.colours[place]))]);
        let kept: [f32; 3] = std::array::from_fn(|nth| if shares[nth] < least[nth] { 0.0 } else { shares[nth] });
        let total: f32 = kept.iter().sum();
        Mixture::new(inks, kept.map(|share| share / total), error / 6.0)
    }
}

/// Every choice of three places out of `count`, or all the places if there are fewer.
fn triples(count: usize) -> impl Iterator<Item = [usize; 3]> {
    let all = (2..count.max(3)).flat_map(|c| (1..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
    all.map(move |places| places.map(|place| place.min(count - 1)))
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn dot(a: Point, b: Point) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn distance<const N: usize>(wanted: Point, corners: [Point; N], shares: [f32; N]) -> f32 {
    let rest = (0..N).fold(wanted, |rest, nth| minus(rest, corners[nth].map(|value| value * shares[nth])));
    dot(rest, rest).sqrt()
}

/// The shares of two ends that come nearest to `wanted`.
fn on_line(wanted: Point, [start, end]: [Point; 2]) -> [f32; 2] {
    let along = minus(end, start);
    let share = (dot(minus(wanted, start), along) / dot(along, along).max(1.0)).clamp(0.0, 1.0);
    [1.0 - share, share]
}

/// The shares of three corners that come nearest to `wanted`.
fn in_triangle(wanted: Point, corners: [Point; 3]) -> [f32; 3] {
    let [u, v, w] = [corners[1], corners[2], wanted].map(|point| minus(point, corners[0]));
    let area = dot(u, u) * dot(v, v) - dot(u, v) * dot(u, v);
    let second = (dot(v, v) * dot(w, u) - dot(u, v) * dot(w, v)) / area;
    let third = (dot(u, u) * dot(w, v) - dot(u, v) * dot(w, u)) / area;
    if area > 1.0 && second >= 0.0 && third >= 0.0 && second + third <= 1.0 {
        return [1.0 - second - third, second, third];
    }
    let edges = [(0, 1), (0, 2), (1, 2)].map(|(a, b)| {
        let mut shares = [0.0; 3];
        [shares[a], shares[b]] = on_line(wanted, [corners[a], corners[b]]);
        (distance(wanted, corners, shares), shares)
    });
    edges.into_iter().fold(edges[0], |best, edge| if edge.0 < best.0 { edge } else { best }).1
}
