//! Prepares a picture for very few inks: clean paper, solid blacks and crisp edges.

use super::planes::{FRACTION, Planes};

/// Brightness up to this is black.
const BLACK: i16 = 14;
/// Brightness from this is white, unless the picture is on duller paper.
const WHITE: i16 = 240;
/// The dullest paper that is still meant as white.
const DULLEST_PAPER: usize = 200;
/// How far the grain of paper reaches to either side of its brightness.
const GRAIN: usize = 12;
/// An edge weaker than this is grain or noise, and is not sharpened.
const FAINT: i16 = 7 << FRACTION;
/// A colour stronger than this is not sharpened, which would turn a red line black.
const VIVID: i16 = 72 << FRACTION;

/// The tone curve of a scene.
#[derive(Debug, Clone, Default)]
pub(super) struct Tone {
    white: i16,
    luma: Vec<i16>,
}

impl Tone {
    /// Sharpens and stretches a picture's brightness.
    pub fn apply(&mut self, [luma, blue, red]: &Planes, width: usize, new_scene: bool) -> &[i16] {
        // A new white point moves dots everywhere, so within a scene it takes clear evidence.
        let (eager, wary) = (white_point(luma, 40), white_point(luma, 60));
        if new_scene || self.white < eager.min(wary) - 8 || self.white > eager.max(wary) + 8 {
            self.white = white_point(luma, 50);
        }
        self.sharpen(luma, width);
        let (black, range) = (BLACK << FRACTION, (self.white - BLACK) << FRACTION);
        let gain = ((255 << (FRACTION + 14)) / i32::from(range)) as i16;
        for (value, ((&plain, blue), red)) in self.luma.iter_mut().zip(luma.iter().zip(blue).zip(red)) {
            let level = if blue.abs().max(red.abs()) > VIVID { plain } else { *value };
            *value = ((i32::from((level - black).max(0).min(range) << 2) * i32::from(gain)) >> 16) as i16;
        }
        &self.luma
    }

    /// Pushes each pixel away from its four neighbours, which keeps a thin grey line whole instead of dotted.
    fn sharpen(&mut self, luma: &[i16], width: usize) {
        luma.clone_into(&mut self.luma);
        if width < 3 {
            return;
        }
        let last = luma.len() / width - 1;
        for (y, out) in self.luma.chunks_exact_mut(width).enumerate() {
            let row = |y: usize, x: usize| &luma[y * width + x..][..width - 2];
            let (above, below) = (row(y.saturating_sub(1), 1), row(last.min(y + 1), 1));
            for (value, (((above, below), left), right)) in
                out[1..].iter_mut().zip(above.iter().zip(below).zip(row(y, 0)).zip(row(y, 2)))
            {
                let edge = *value - ((above + below + left + right) >> 2);
                *value += ((edge - edge.clamp(-FAINT, FAINT)) * 5) >> 1;
            }
        }
    }
}

/// Just under the paper's brightness, if at least `percent` of the picture is one light tone.
fn white_point(luma: &[i16], percent: usize) -> i16 {
    let mut counts = [0; 256 + GRAIN];
    luma.iter().step_by(61).for_each(|&value| counts[usize::from((value >> FRACTION) as u8)] += 1);
    let around = |level: usize| level - GRAIN..=level + GRAIN;
    let count = |level: &usize| counts[around(*level)].iter().sum::<usize>();
    let level = (DULLEST_PAPER..256).step_by(4).max_by_key(count).unwrap_or(DULLEST_PAPER);
    if count(&level) * 100 < luma.len().div_ceil(61) * percent {
        return WHITE;
    }
    let paper = around(level).map(|level| level * counts[level]).sum::<usize>() / count(&level);
    if paper < DULLEST_PAPER { WHITE } else { WHITE.min((paper - GRAIN) as i16) }
}
