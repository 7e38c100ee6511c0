//! The coder for few colours at 4x and its multiples, where each 4x4 luma block is flat.
//!
//! A decoder reproduces every sample exactly. So nothing drifts, no decoded picture has to be computed here, and all
//! choices are made on palette indices, sixteen to a word.

mod choose;
mod chroma;
mod cost;
mod far;
mod intra;
mod patterns;
mod picture;
mod qp;
mod quantiser;
mod references;
mod tile;

use std::ops::Range;

use parapara_core::{AnimationInfo, Frame};

use super::Grid;
use super::headers::PictureKind;
use super::motion::{Motion, MotionField};
use super::slice::SliceWriter;
use choose::PictureCoder;
use far::FarSearch;
use picture::CellPicture;
pub(super) use qp::QUANTISATION;
use quantiser::Quantiser;
use references::References;

/// A known shift is from the picture before, so another must be this many times nearer to be preferred.
const SHIFT_ADVANTAGE: usize = 4;

pub(super) struct ExactCoder {
    quantiser: Quantiser,
    /// Cells to a source pixel, each way.
    zoom: usize,
    /// Source pixels in a row. The last may be cut short.
    source_width: usize,
    picture: CellPicture,
    /// The rows of tiles that have changed since the first frame. Bars above and below never do.
    changing_rows: Range<usize>,
    references: References,
    /// The age of the reference that equals `picture`.
    shown: usize,
    field: MotionField,
}

impl ExactCoder {
    /// `None` if the scale, size or palette does not suit.
    pub fn new(info: &AnimationInfo, scale: usize, grid: Grid, references: usize) -> Option<Self> {
        if !scale.is_multiple_of(4) || info.width * scale < grid.columns * 16 || info.height * scale < grid.rows * 16 {
            return None;
        }
        Some(Self {
            quantiser: Quantiser::new(&info.palette)?,
            zoom: scale / 4,
            source_width: info.width,
            picture: CellPicture::new(grid),
            changing_rows: 0..0,
            references: References::new(references),
            shown: 0,
            field: MotionField::new(grid.columns),
        })
    }

    /// The QP of most macroblocks.
    pub fn usual_qp(&self) -> u8 {
        self.quantiser.swap_qp()
    }

    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, slice: &mut SliceWriter) {
        let changed = self.picture.update(frame, self.source_width, self.zoom);
        if self.references.count() > 0 && !changed.is_empty() {
            let before = if self.changing_rows.is_empty() { &changed } else { &self.changing_rows };
            self.changing_rows = before.start.min(changed.start)..before.end.max(changed.end);
        }
        let rows = self.changing_rows.clone();
        let mut list = Vec::new();
        if key {
            slice.start(PictureKind::Key);
        } else {
            let columns = self.picture.grid.columns;
            let span = if changed.is_empty() { 0..0 } else { rows.start * columns..rows.end * columns };
            let advantage = if frame.shift == (0, 0) { 1 } else { SHIFT_ADVANTAGE };
            let (preferred, is_repeat) = self.references.nearest(&self.picture, span, self.shown, advantage);
            let kept = !is_repeat || slice.numbering().must_keep();
            slice.start(PictureKind::Predicted { references: self.references.count(), preferred, kept });
            if is_repeat {
                if kept {
                    self.references.keep_repeat(preferred);
                }
                self.shown = if kept { 0 } else { preferred };
                return;
            }
            list = self.references.list(preferred);
        }
        let back = |pixels: i32| pixels.saturating_mul(-(self.zoom as i32));
        PictureCoder {
            picture: &self.picture,
            references: &list,
            changing_rows: rows.clone(),
            hint: Motion::by(back(frame.shift.0), back(frame.shift.1)).unwrap_or(Motion::STILL),
            quantiser: &self.quantiser,
            far: FarSearch::new(),
            field: &mut self.field,
            slice,
        }
        .code();
        self.references.keep(&self.picture, rows, key);
        self.shown = 0;
    }
}
