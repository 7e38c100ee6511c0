//! Redraws thin strokes on plain paper, which shrinking has left too pale to survive as a tone.

use parapara_core::Rgba;

use super::dither::{Dots, FIRM};
use super::mixture::{Mixer, WHOLE, key};
use super::planes::{FRACTION, Planes, split};

/// Plain paper varies by no more than this, if dark and if light. Dark with any grain is a night sky, not a scan.
const EVEN: [i16; 2] = [1 << FRACTION, 3 << FRACTION];
/// Paper is at least this far from mid grey.
const PAPER_CONTRAST: i16 = 72 << FRACTION;
/// Up to this far from the paper, a pixel is bare.
const BARE: i16 = 8 << FRACTION;
/// A stroke holds at least as much ink as a source line of one pixel that is this far from the paper.
const FAINTEST: f32 = (56 << FRACTION) as f32;
/// From this far from the paper, the edge of a stroke is inked too.
const SOLID: i16 = 128 << FRACTION;
/// Anything that is more pixels across is a shape, and keeps its tone.
const WIDEST: usize = 5;

/// What becomes of a pixel. Rows and columns may disagree, and then the later kind wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Tone,
    Paper,
    Ink,
}

/// Whether the scene is a drawing on plain paper.
#[derive(Debug, Clone, Default)]
pub(super) struct Strokes {
    pub on_paper: bool,
}

impl Strokes {
    /// A picture's paper, if it has one. It takes less to stay a drawing than to become one, lest lines flicker.
    pub fn paper(&mut self, planes: &Planes, new_scene: bool) -> Option<[i16; 3]> {
        let mut samples: Vec<_> = (0..planes[0].len()).step_by(61).map(|at| colour_at(planes, at)).collect();
        let middle = samples.len() / 2;
        let paper = *samples.select_nth_unstable(middle).1;
        let lightness = paper[0] - (128 << FRACTION);
        let even = EVEN[usize::from(lightness > 0)];
        let plain = samples.iter().filter(|&&sample| contrast(sample, paper) <= even).count();
        let percent = if self.on_paper && !new_scene { 40 } else { 50 };
        self.on_paper = plain * 100 >= samples.len() * percent && lightness.abs() >= PAPER_CONTRAST;
        self.on_paper.then_some(paper)
    }
}

/// A picture on plain paper, after it was shrunk.
pub(super) struct Sheet<'a> {
    pub planes: &'a Planes,
    pub width: usize,
    pub paper: [i16; 3],
    /// Source pixels along the side of one of its own.
    pub shrinkage: f32,
}

/// Draws the `marks` of a picture on `paper` over its `dots`, each stroke in one solid ink.
pub(super) fn redraw(
    (marks, planes, paper): (&[Mark], &Planes, [i16; 3]),
    (pixels, firmness): &mut Dots,
    mixer: &mut Mixer,
    palette: &[Rgba],
) {
    let place = mixer.mix(key(paper[0], paper[1], paper[2])).ink_at(WHOLE / 2);
    let paper_ink = mixer.inks[usize::from(place)];
    let colour_of = |ink: u8| split(palette[usize::from(ink)]);
    let pens = mixer.inks.iter().filter(|&&ink| ink != paper_ink);
    let pens: Vec<_> = pens.map(|&ink| (ink, direction(colour_of(paper_ink), colour_of(ink)))).collect();
    for (at, &mark) in marks.iter().enumerate().filter(|&(_, &mark)| mark != Mark::Tone) {
        (pixels[at], firmness[at]) = (paper_ink, FIRM);
        if mark == Mark::Ink {
            // Mixing with paper changes how far a colour lies from it, but not in which direction.
            let mut wanted = direction(paper, colour_at(planes, at));
            let kept = mixer.hues.kept(wanted[1], wanted[2]);
            wanted[1..].iter_mut().for_each(|part| *part *= kept);
            let likeness = |pen: &[f32; 3]| (0..3).map(|plane| pen[plane] * wanted[plane]).sum::<f32>();
            let best = pens.iter().max_by(|a, b| likeness(&a.1).total_cmp(&likeness(&b.1)));
            // No pen is darker than black paper.
            pixels[at] = best.filter(|pen| likeness(&pen.1) > 0.0).map_or(paper_ink, |pen| pen.0);
        }
    }
}

impl Sheet<'_> {
    pub fn marks(&self) -> Vec<Mark> {
        let (width, area) = (self.width, self.planes[0].len());
        let depths: Vec<i16> = (0..area).map(|at| contrast(colour_at(self.planes, at), self.paper)).collect();
        let mut marks = vec![Mark::Tone; area];
        let rows = (0..area).step_by(width).map(|start| (start..start + width).step_by(1));
        let mut line = Vec::new();
        for places in rows.chain((0..width).map(|x| (x..area).step_by(width))) {
            line.clear();
            line.extend(places.map(|at| (at, depths[at])));
            for run in line.split(|&(_, depth)| depth <= BARE).filter(|run| (1..=WIDEST).contains(&run.len())) {
                self.mark_across(run, &mut marks);
            }
        }
        // Where strokes meet there is no paper to either side, but there is more ink than in each.
        let inked: Vec<usize> = (0..area).filter(|&at| marks[at] == Mark::Ink).collect();
        for at in inked {
            let around = |middle: usize, end: usize| middle.saturating_sub(1)..end.min(middle + 2);
            for y in around(at / width, area / width) {
                for near in around(at % width, width).map(|x| y * width + x) {
                    if marks[near] == Mark::Tone && depths[near] >= depths[at] {
                        marks[near] = Mark::Ink;
                    }
                }
            }
        }
        marks
    }

    /// Marks a cut through a stroke, given as each pixel's place and its contrast with the paper.
    fn mark_across(&self, run: &[(usize, i16)], marks: &mut [Mark]) {
        let total: i16 = run.iter().map(|pixel| pixel.1).sum();
        if f32::from(total) * self.shrinkage < FAINTEST {
            return;
        }
        let peak = run.iter().map(|pixel| pixel.1).max().unwrap_or(0);
        let depth_of = |nth: usize| run.get(nth).map_or(0, |pixel| pixel.1);
        for (nth, &(at, depth)) in run.iter().enumerate() {
            let crest = depth > depth_of(nth.wrapping_sub(1)) && depth >= depth_of(nth + 1);
            let body = depth >= SOLID || run.len() > 2 && depth >= peak - peak / 8;
            marks[at] = marks[at].max(if crest || body { Mark::Ink } else { Mark::Paper });
        }
    }
}

fn colour_at([luma, blue, red]: &Planes, at: usize) -> [i16; 3] {
    [luma[at], blue[at], red[at]]
}

fn contrast(a: [i16; 3], b: [i16; 3]) -> i16 {
    (a[0] - b[0]).abs().max((a[1] - b[1]).abs().max((a[2] - b[2]).abs()) / 2)
}

/// The way from one colour to another, with a length of one.
fn direction(from: [i16; 3], to: [i16; 3]) -> [f32; 3] {
    let way = [0, 1, 2].map(|plane| f32::from(to[plane] - from[plane]));
    let length = way.iter().map(|part| part * part).sum::<f32>().sqrt().max(1.0);
    way.map(|part| part / length)
}
