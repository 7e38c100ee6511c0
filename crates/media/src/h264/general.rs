//! The coder for any scale and palette: a macroblock is skipped if its source is unchanged, and is otherwise coded on
//! its own with a fine quantiser. Nothing is predicted from an earlier picture's errors, so none builds up.

use std::array::from_fn;

use parapara_core::{AnimationInfo, Frame};

use super::colour::to_ycbcr;
use super::headers::{PictureKind, Quantisation};
use super::residual::PlaneLevels;
use super::slice::{Direction, SliceWriter};
use super::transform::{self, Block, FLAT_WEIGHTS, Scaling, ZIGZAG, nearest};
use super::{Grid, Place};

/// Fine enough that edges show no ringing, and below 30, where chroma's quantiser would part from luma's.
const QP: u8 = 16;

pub(super) const QUANTISATION: Quantisation = Quantisation { qp: QP, chroma_offsets: [0; 2], weights: None };

/// The samples that a decoder holds along the bottom and the right of a macroblock, for each plane.
#[derive(Debug, Clone, Copy, Default)]
struct Rim {
    bottom: [[u8; 16]; 3],
    right: [[u8; 16]; 3],
}

pub(super) struct GeneralCoder {
    grid: Grid,
    width: usize,
    /// The source column or row that each coded column or row shows.
    columns: Vec<usize>,
    rows: Vec<usize>,
    colours: [[i32; 3]; 256],
    scaling: Scaling,
    previous: Vec<u8>,
    rims: Vec<Rim>,
}

impl GeneralCoder {
    pub fn new(info: &AnimationInfo, scale: usize, grid: Grid) -> Self {
        let sources = |count: usize, size: usize| (0..count * 16).map(|coded| (coded / scale).min(size - 1)).collect();
        let colour = |index: usize| {
            let [luma, blue, red] = to_ycbcr(info.palette.get(index).copied().unwrap_or_default()).map(nearest);
            [luma, blue + 128, red + 128]
        };
        Self {
            grid,
            width: info.width,
            columns: sources(grid.columns, info.width),
            rows: sources(grid.rows, info.height),
            colours: from_fn(colour),
            scaling: Scaling::new(QP, &FLAT_WEIGHTS),
            previous: vec![0; info.width * info.height],
            rims: vec![Rim::default(); grid.count()],
        }
    }

    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, slice: &mut SliceWriter) {
        slice.start(if key {
            PictureKind::Key
        } else {
            PictureKind::Predicted { references: 1, preferred: 0, kept: true }
        });
        let changed: Vec<_> = self.grid.places().filter(|&place| key || self.has_changed(place, frame)).collect();
        let span = frame.changed_rows.start * self.width..frame.changed_rows.end * self.width;
        self.previous[span.clone()].copy_from_slice(&frame.pixels[span]);
        changed.into_iter().for_each(|place| self.encode_macroblock(place, slice));
    }

    fn has_changed(&self, place: Place, frame: &Frame<'_>) -> bool {
        let (left, right) = (self.columns[place.x * 16], self.columns[place.x * 16 + 15]);
        let rows = self.rows[place.y * 16].max(frame.changed_rows.start)
            ..frame.changed_rows.end.min(self.rows[place.y * 16 + 15] + 1);
        rows.map(|y| y * self.width)
            .any(|row| frame.pixels[row + left..=row + right] != self.previous[row + left..=row + right])
    }

    fn encode_macroblock(&mut self, place: Place, slice: &mut SliceWriter) {
        let (columns, rows) = (&self.columns[place.x * 16..][..16], &self.rows[place.y * 16..][..16]);
        let indices: [[u8; 16]; 16] = from_fn(|y| from_fn(|x| self.previous[rows[y] * self.width + columns[x]]));
        let colour = |plane: usize, x: usize, y: usize| self.colours[usize::from(indices[y][x])][plane];
        let sample = |plane: usize, x: usize, y: usize| match plane {
            0 => colour(0, x, y),
            _ => ((0..4).map(|corner| colour(plane, 2 * x + corner % 2, 2 * y + corner / 2)).sum::<i32>() + 2) / 4,
        };
        let above = (place.y > 0).then(|| self.rims[place.index - self.grid.columns].bottom);
        let left = (place.x > 0).then(|| self.rims[place.index - 1].right);
        let mut rim = Rim::default();

        let prediction = mean([above.as_ref().map(|rim| &rim[0][..]), left.as_ref().map(|rim| &rim[0][..])]);
        let luma = self.code_plane(
            [prediction; 16],
            |x, y| sample(0, x, y),
            (&mut rim, 0),
            |ideal| {
                let levels = transform::hadamard_4x4(ideal).map(|sum| nearest(sum as f32 / 4.0 / self.scaling.step(0)));
                (ZIGZAG.map(|position| levels[position]), self.scaling.luma_dc(levels))
            },
        );
        let chroma = [1, 2].map(|plane| {
            let predictions = from_fn(|block| {
                let above = above.as_ref().map(|rim| &rim[plane][block % 2 * 4..][..4]);
                let left = left.as_ref().map(|rim| &rim[plane][block / 2 * 4..][..4]);
                // The two blocks off the diagonal use only the side that they touch, if it is there.
                mean(match block {
                    1 => [above.or(left), None],
                    2 => [left.or(above), None],
                    _ => [above, left],
                })
            });
            self.code_plane(
                predictions,
                |x, y| sample(plane, x, y),
                (&mut rim, plane),
                |ideal| {
                    let levels =
                        transform::hadamard_2x2(ideal).map(|sum| nearest(sum as f32 / 2.0 / self.scaling.step(0)));
                    (levels, self.scaling.chroma_dc(levels))
                },
            )
        });

        if !slice.intra_whole(place, [Direction::Mean; 2], Some((&luma, &chroma))) {
            let planes = [(0, 16), (1, 8), (2, 8)];
            let all = planes
                .into_iter()
                .flat_map(|(plane, side)| (0..side * side).map(move |at| (plane, at % side, at / side)));
            slice.raw(place, all.map(|(plane, x, y)| sample(plane, x, y) as u8));
            for (plane, side) in planes {
                rim.bottom[plane] = from_fn(|x| sample(plane, x % side, side - 1) as u8);
                rim.right[plane] = from_fn(|y| sample(plane, side - 1, y % side) as u8);
            }
        }
        self.rims[place.index] = rim;
    }

    /// `code_dc` turns the ideal DC coefficients into their levels, and into what a decoder makes of those.
    fn code_plane<const BLOCKS: usize>(
        &self,
        predictions: [i32; BLOCKS],
        sample: impl Fn(usize, usize) -> i32,
        (rim, plane): (&mut Rim, usize),
        code_dc: impl Fn([i32; BLOCKS]) -> ([i32; BLOCKS], [i32; BLOCKS]),
    ) -> PlaneLevels<BLOCKS> {
        let side = BLOCKS.isqrt();
        let ideal: [[f32; 16]; BLOCKS] = from_fn(|block| {
            transform::forward(from_fn(|at| {
                sample(block % side * 4 + at % 4, block / side * 4 + at / 4) - predictions[block]
            }))
        });
        let (dc_levels, dc) = code_dc(ideal.map(|block| block[0] as i32));
        let levels: [Block; BLOCKS] = ideal.map(|block| from_fn(|at| nearest(block[at] / self.scaling.step(at))));
        for block in (0..BLOCKS).filter(|block| block % side == side - 1 || block / side == side - 1) {
            let coefficients =
                from_fn(|at| if at == 0 { dc[block] } else { self.scaling.coefficient(at, levels[block][at]) });
            let decoded =
                transform::inverse(coefficients).map(|change| (predictions[block] + change).clamp(0, 255) as u8);
            // Blocks come in row order, so the last one to write each entry is the one on that side.
            for along in 0..4 {
                rim.bottom[plane][block % side * 4 + along] = decoded[12 + along];
                rim.right[plane][block / side * 4 + along] = decoded[4 * along + 3];
            }
        }
        PlaneLevels {
            dc: dc_levels.map(|level| level as i16),
            ac: levels.map(|block| from_fn(|scan| block[ZIGZAG[scan + 1]] as i16)),
        }
    }
}

fn mean(sides: [Option<&[u8]>; 2]) -> i32 {
    let (sum, count) = sides
        .into_iter()
        .flatten()
        .flatten()
        .fold((0, 0), |(sum, count), &sample| (sum + i32::from(sample), count + 1));
    (sum + count / 2).checked_div(count).unwrap_or(128)
}
