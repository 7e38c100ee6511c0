//! Photographs and scans of drawings: the paper becomes clean, and each stroke a solid line.

mod field;
mod gaps;
mod light;
mod rulings;

use std::borrow::Cow;

use parapara_core::Rgba;

use super::planes::{FRACTION, Planes, green_difference, split};
use super::strokes::Mark;
use field::{Field, percentile};
use light::{BLACK, STRIDE};

/// A mark that is more pixels across than twice this is an area, and keeps its tone.
const WIDEST_STROKE: usize = 3;
/// A paler area is taken for a smudge.
const PALEST_AREA: i16 = BLACK / 8;
/// Bounds for the depth that makes a mark a stroke, and for that to which the stroke is then followed.
const STROKE_DEPTH: [i16; 2] = [BLACK / 28, BLACK / 9];
const FOLLOWED_DEPTH: [i16; 2] = [BLACK / 64, BLACK / 22];
/// A stroke is grey if its channels differ by less than this in nine pixels. So little is noise, or a ruling beneath it.
const FAINTEST_COLOUR: i32 = BLACK as i32 / 5;
/// So many equal pixels in a row hardly occur in a photograph.
const EVEN_RUN: usize = 8;
/// Paper that is darker than this is drawn on in light colours.
const DARK_PAPER: i16 = 56 << FRACTION;

/// A drawing on clean paper.
#[derive(Clone)]
pub(super) struct Page {
    pub planes: Planes,
    pub marks: Vec<Mark>,
    /// Whether printed lines were taken out.
    pub was_ruled: bool,
    /// Whether it is light on black, as chalk is.
    pub is_dark: bool,
    /// The depth of each pixel as a part of a stroke.
    lines: Vec<i16>,
    lost_edges: usize,
    /// Whether the strokes are deep or crisp and the paper has no highlights, as in no shaded or textured thing.
    is_flat: bool,
}

/// A quick test that rules out most pictures which are no drawings. Most of a page is smooth, light and nearly grey, but
/// not as even as what a computer draws.
pub(super) fn may_be_a_page([luma, blue, red]: &Planes) -> bool {
    let is_paper = |&at: &usize| {
        let (level, tint) = (luma[at], blue[at].abs().max(red[at].abs()));
        level >= 64 << FRACTION && tint <= level / 3 && (level - luma[at - 1]).abs() <= level / 16
    };
    let is_even = |&at: &usize| luma[at - EVEN_RUN..at].iter().all(|&other| other == luma[at]);
    let samples = (EVEN_RUN..luma.len()).step_by(STRIDE);
    let [paper, even] =
        [&is_paper as &dyn Fn(&usize) -> bool, &is_even].map(|test| samples.clone().filter(test).count());
    5 * paper > 3 * samples.len() && 2 * even < paper
}

impl Page {
    /// A `sensitivity` above 1 keeps fainter lines. Strokes stay as they were on the page `before`, but for real changes.
    pub fn read(planes: &Planes, width: usize, sensitivity: f32, before: Option<&Self>) -> Self {
        let is_dark = percentile(planes[0].iter().step_by(STRIDE).copied(), 75) < DARK_PAPER;
        let mut planes = Cow::Borrowed(planes);
        if is_dark {
            invert(planes.to_mut());
        }
        let light::Evened { depths, lost_edges, highlights, is_steep } = light::even(&planes, width);
        let [red, green, blue] = depths.each_ref().map(|channel| &channel.values);
        // Halfway between the loss of brightness and that of the channel which loses most, so that yellow counts too.
        let depth_of = |((&red, &green), &blue): ((&i16, &i16), &i16)| {
            ((5 * red + 9 * green + 2 * blue) / 16 + red.max(green).max(blue)) / 2
        };
        let depth = depths[0].with(red.iter().zip(green).zip(blue).map(depth_of));
        let areas = depth.opened([WIDEST_STROKE; 2]);
        let mut lines = depth.with(depth.values.iter().zip(&areas.values).map(|(all, &area)| all - area.max(0)));

        // Marks only add depth, so the shallow half of the pixels shows how far the grain goes either way.
        let shallow = |percent| percentile(depth.values.iter().step_by(STRIDE).copied(), percent);
        let grain = (shallow(40) - shallow(10)).max(2);
        let is_area = |&depth: &i16| f32::from(depth) * sensitivity > f32::from(PALEST_AREA.max(8 * grain));
        let mut marks: Vec<_> =
            areas.values.iter().map(|area| if is_area(area) { Mark::Tone } else { Mark::Paper }).collect();
        for (depth, &old) in lines.values.iter_mut().zip(before.iter().flat_map(|before| &before.lines)) {
            *depth = if (*depth - old).abs() < 3 * grain { old } else { *depth };
        }
        let with_rulings = lines.values.clone();
        let ruling = rulings::remove(&mut lines, (4 * grain).max(FOLLOWED_DEPTH[0]));
        let on_paper =
            lines.values.iter().zip(&marks).filter(|(_, mark)| **mark == Mark::Paper).map(|(&depth, _)| depth);
        let usual = percentile(on_paper.filter(|&depth| depth > STROKE_DEPTH[0].max(8 * grain)), 85);
        let threshold = |share: i16, [least, most]: [i16; 2], grains: i16, ruled: i16| {
            (f32::from((usual / share).clamp(least, most).max(grains * grain).max(ruled)) / sensitivity) as i16
        };
        let strong = threshold(3, STROKE_DEPTH, 8, ruling.unwrap_or(0) * 4 / 5);
        let faint = threshold(9, FOLLOWED_DEPTH, 4, ruling.unwrap_or(0) / 3);

        let mut inked = strokes(&lines, faint, strong);
        // The grain of a desk or of shading belongs to its tone.
        inked.retain(|&at| marks[at] == Mark::Paper || lines.values[at] > BLACK / 5);
        inked.iter().for_each(|&at| marks[at] = Mark::Ink);
        gaps::bridge(&lines, &inked, &mut marks, |at| is_steep[at] || with_rulings[at] > lines.values[at]);
        let falls_away = |at: &&usize| lines.around(**at).any(|near| lines.values[near] < lines.values[**at] / 4);
        let is_crisp = usual >= BLACK / 4 || 4 * inked.iter().filter(falls_away).count() >= 3 * inked.len();
        let is_flat = is_crisp && highlights < marks.len() / 300;
        let (mut planes, was_ruled) = (repainted(&depths, &marks), ruling.is_some());
        if is_dark {
            invert(&mut planes);
        }
        Self { planes, marks, was_ruled, is_dark, lines: with_rulings, lost_edges, is_flat }
    }

    /// The thousandths of its pixels that are strokes, that are areas, and that are edges which were lost.
    fn amounts(&self) -> [usize; 3] {
        let count = |kind| self.marks.iter().filter(|&&mark| mark == kind).count();
        [count(Mark::Ink), count(Mark::Tone), self.lost_edges].map(|pixels| 1000 * pixels / self.marks.len())
    }

    /// Whether it is plainly a drawing. It takes less to stay one than to become one, lest a clip flicker.
    pub fn is_plain(&self, was_one: bool) -> bool {
        let [ink, tone, edges] = self.amounts();
        if was_one {
            ink <= 300 && tone <= 450 && edges <= 20
        } else {
            (2..=200).contains(&ink) && tone <= 350 && edges <= 2 && self.is_flat
        }
    }

    /// Whether too little is on it to tell what it is.
    pub fn is_blank(&self) -> bool {
        self.amounts()[0] < 2
    }

    pub fn set_dark(&mut self, is_dark: bool) {
        if std::mem::replace(&mut self.is_dark, is_dark) != is_dark {
            invert(&mut self.planes);
        }
    }
}

/// Makes white black and black white, and leaves colours as they are.
fn invert([luma, blue, red]: &mut Planes) {
    for ((luma, &blue), &red) in luma.iter_mut().zip(&*blue).zip(&*red) {
        let green = green_difference(blue, red);
        let extremes = red.max(green).max(blue) + red.min(green).min(blue);
        *luma = ((255 << FRACTION) - *luma - extremes).clamp(0, 255 << FRACTION);
    }
}

/// The pixels of every stroke that is `strong` somewhere, followed for as long as it is deeper than `faint`.
fn strokes(lines: &Field, faint: i16, strong: i16) -> Vec<usize> {
    let (depths, peaks) = (&lines.values, lines.peaks());
    let is_crest = |at: usize, step: usize| {
        let beside = [at.wrapping_sub(step), at + step].map(|at| depths.get(at).copied().unwrap_or(0));
        depths[at] >= beside[0].max(beside[1]) && depths[at] - beside[0].min(beside[1]) >= depths[at] / 2
    };
    // A stroke is as wide as the part that has more than half of its depth. Beside a deeper one, its crest stands for it.
    let is_inked = |at: usize| {
        depths[at] > faint && (5 * depths[at] > 3 * peaks.values[at] || is_crest(at, 1) || is_crest(at, lines.width))
    };
    let mut left: Vec<bool> = (0..depths.len()).map(is_inked).collect();
    let mut found = Vec::new();
    for start in 0..depths.len() {
        if !std::mem::take(&mut left[start]) {
            continue;
        }
        let (first, mut next) = (found.len(), found.len());
        found.push(start);
        while let Some(&at) = found.get(next) {
            found.extend(lines.around(at).filter(|&near| std::mem::take(&mut left[near])));
            next += 1;
        }
        // Dust is small, so a speck must be deeper to count, and a long line may be fainter.
        let needed = match found.len() - first {
            ..=2 => strong.saturating_mul(2),
            3..24 => strong,
            _ => faint.midpoint(strong),
        };
        if found[first..].iter().all(|&at| depths[at] < needed) {
            found.truncate(first);
        }
    }
    found
}

/// The page in white, with strokes at their full strength.
fn repainted(depths: &[Field; 3], marks: &[Mark]) -> Planes {
    let colour = |depths: [i32; 3], full: i32| -> Rgba {
        let [red, green, blue] = depths.map(|depth| (255 - 255 * depth / full.max(1)).clamp(0, 255) as u8);
        [red, green, blue, 255]
    };
    let mut planes = split([255; 4]).map(|white| vec![white; marks.len()]);
    for (at, &mark) in marks.iter().enumerate().filter(|&(_, &mark)| mark != Mark::Paper) {
        let pixel = if mark == Mark::Ink {
            // Cameras smear colour, so the neighbours hold some of the stroke's.
            let sums = depths.each_ref().map(|own| own.around(at).map(|near| i32::from(own.values[near])).sum());
            let (least, most) = (sums.into_iter().fold(i32::MAX, i32::min), sums.into_iter().fold(0, i32::max));
            if most - least < FAINTEST_COLOUR.max(most / 3) { colour([1; 3], 1) } else { colour(sums, most) }
        } else {
            // In a photograph, even black ink gives back some light.
            colour(depths.each_ref().map(|own| own.values[at].into()), i32::from(BLACK) * 3 / 4)
        };
        planes.iter_mut().zip(split(pixel)).for_each(|(plane, value)| plane[at] = value);
    }
    planes
}
