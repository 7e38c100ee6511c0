//! Evens out the light on a photographed page.

use super::field::{Field, percentile};
use crate::import::planes::{FRACTION, Planes, green_difference};

/// The depth of a mark that gives back no light. Bare paper has none.
pub(super) const BLACK: i16 = 1024;
/// Whatever is darker than its surroundings and narrower than twice this many pixels is a mark, and no shadow.
const WIDEST_MARK: usize = 12;
/// What gives back less than this share of the lit paper's light is ink or the desk, and no shadow.
const DEEPEST_SHADOW: f32 = 0.36;
/// Shadows are lit by other light than the rest, which shifts their share of red or blue by up to this.
const SHADOW_TINT: f32 = 0.2;
/// One pixel in this many is looked at for statistics. It is prime, so that they do not line up in columns.
pub(super) const STRIDE: usize = 31;

/// A page under even light.
pub(super) struct Evened {
    /// How much of the paper's red, green and blue each pixel takes away, up to [`BLACK`].
    pub depths: [Field; 3],
    /// How many pixels lie on a sharp edge between two tones that were both taken for paper. A shadow's edge is soft, so
    /// those belong to a picture's own flat tones.
    pub lost_edges: usize,
    /// How many pixels lie in small spots that are lighter than the lit paper. Real paper has none.
    pub highlights: usize,
    /// For each pixel, whether it lies on the edge of a shadow, where a thin line cannot be told from the slope.
    pub is_steep: Vec<bool>,
}

fn channels([luma, blue, red]: &Planes, width: usize) -> [Field; 3] {
    let luma = Field { width, values: luma.clone() };
    let plus = |difference: &[i16]| luma.with(luma.values.iter().zip(difference).map(|(luma, more)| luma + more));
    let green = |((&luma, &blue), &red): ((&i16, &i16), &i16)| luma + green_difference(blue, red);
    [plus(red), luma.with(luma.values.iter().zip(blue).zip(red).map(green)), plus(blue)]
}

pub(super) fn even(planes: &Planes, width: usize) -> Evened {
    let seen = channels(planes, width);
    let mut paper = seen.each_ref().map(|channel| channel.closed([WIDEST_MARK; 2]));
    let level = |value: i16| f32::from(value.max(1 << FRACTION));
    let mut samples: Vec<_> = (0..seen[0].values.len()).step_by(STRIDE).collect();
    samples.sort_unstable_by_key(|&at| paper[1].values[at]);
    let lit = paper.each_ref().map(|channel| channel.values[samples[samples.len() * 4 / 5]]);

    let is_paper = |at: usize| {
        let [red, green, blue] = [0, 1, 2].map(|channel| level(paper[channel].values[at]) / level(lit[channel]));
        green >= DEEPEST_SHADOW && (red - green).abs().max((blue - green).abs()) <= SHADOW_TINT * green
    };
    let is_paper: Vec<bool> = (0..seen[0].values.len()).map(is_paper).collect();
    // The edge of the desk or of an inked area passes through every tone.
    let is_near_other = seen[0].with(is_paper.iter().map(|&own| i16::from(!own))).peaks().peaks();
    let is_lost_edge = |at: usize, next: usize| {
        let [a, b] = [at, next].map(|at| paper[1].values[at]);
        (a - b).abs() > a.max(b) / 8 && is_near_other.values[at] == 0
    };
    let lost_edges = (width..is_paper.len())
        .filter(|&at| is_lost_edge(at, at - width) || (at % width > 0 && is_lost_edge(at, at - 1)));
    let lost_edges = lost_edges.count();

    let around = paper[1].opened([WIDEST_MARK / 2; 2]);
    let is_highlight = |&(&own, around): &(&i16, i16)| own - around.max(lit[1]) > own / 24;
    let highlights = paper[1].values.iter().zip(around.values).filter(is_highlight).count();
    let brightest = paper[1].peaks();
    let is_steep = paper[1].values.iter().zip(brightest.values).map(|(own, most)| most - own > most / 32).collect();

    for (channel, lit) in paper.iter_mut().zip(lit) {
        channel.values.iter_mut().zip(&is_paper).for_each(|(value, &own)| *value = if own { *value } else { lit });
    }
    let depths = [0, 1, 2].map(|channel| {
        let pairs = seen[channel].values.iter().zip(&paper[channel].values);
        let depth = |(&seen, &paper)| (f32::from(BLACK) * (1.0 - (level(seen) / level(paper)).min(1.0))) as i16;
        let mut depths = seen[channel].with(pairs.map(depth));
        // The filter follows the brightest grains, so bare paper comes out a little deep.
        let bare = samples.iter().filter(|&&at| is_paper[at]).map(|&at| depths.values[at]);
        let bare = percentile(bare, 40);
        depths.values.iter_mut().for_each(|depth| *depth -= bare);
        depths
    });
    Evened { depths, lost_edges, highlights, is_steep }
}
