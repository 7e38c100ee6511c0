//! The coder for few colours at 4x and its multiples, where each 4x4 luma block is flat.
//!
//! A decoder reproduces every sample exactly. So nothing drifts, no decoded picture has to be computed here, and all
//! choices are made on palette indices, sixteen to a word.

mod choose;
mod intra;
mod patterns;
mod picture;
mod quantiser;
mod tile;

use std::collections::VecDeque;

use parapara_core::{AnimationInfo, Frame};

use super::Grid;
use super::headers::{PictureKind, Quantisation};
use super::motion::{Motion, MotionField};
use super::slice::SliceWriter;
use choose::PictureCoder;
use patterns::PatternIndex;
use picture::CellPicture;
use quantiser::Quantiser;

pub(super) struct ExactCoder {
    quantiser: Quantiser,
    /// Cells to a source pixel, each way.
    zoom: usize,
    picture: CellPicture,
    /// Newest first.
    references: VecDeque<CellPicture>,
    most_references: usize,
    /// The age of the reference that equals `picture`.
    shown: usize,
    field: MotionField,
    patterns: PatternIndex,
}

impl ExactCoder {
    /// `None` if the scale, size or palette does not suit.
    pub fn new(info: &AnimationInfo, scale: usize, grid: Grid, most_references: usize) -> Option<Self> {
        if !scale.is_multiple_of(4) || (info.width * scale, info.height * scale) != (grid.columns * 16, grid.rows * 16)
        {
            return None;
        }
        Some(Self {
            quantiser: Quantiser::new(&info.palette)?,
            zoom: scale / 4,
            picture: CellPicture::new(grid),
            references: VecDeque::new(),
            most_references,
            shown: 0,
            field: MotionField::new(grid.columns),
            patterns: PatternIndex::default(),
        })
    }

    pub fn quantisation(&self) -> Quantisation {
        self.quantiser.quantisation()
    }

    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, slice: &mut SliceWriter) {
        self.picture.update(frame.pixels, frame.changed_rows.clone(), self.zoom);
        let mut references = Vec::with_capacity(self.most_references);
        if key {
            slice.start(PictureKind::Key);
        } else {
            let (preferred, distance) =
                if frame.changed_rows.is_empty() { (self.shown, 0) } else { self.nearest_reference(frame) };
            slice.start(PictureKind::Predicted { references: self.references.len(), preferred, kept: distance > 0 });
            if distance == 0 {
                self.shown = preferred;
                return;
            }
            references.extend(&self.references);
            references[..=preferred].rotate_right(1);
        }
        let back = |pixels: i32| pixels.saturating_mul(-(self.zoom as i32));
        PictureCoder {
            picture: &self.picture,
            references: &references,
            hint: Motion::by(back(frame.shift.0), back(frame.shift.1)).unwrap_or(Motion::STILL),
            quantiser: &self.quantiser,
            field: &mut self.field,
            patterns: &mut self.patterns,
            slice,
        }
        .code();
        self.keep_picture(key);
    }

    /// The age of the reference that is most like the picture, and how many tiles differ.
    fn nearest_reference(&self, frame: &Frame<'_>) -> (usize, usize) {
        let mut best = (self.shown, self.picture.distance(&self.references[self.shown], usize::MAX));
        for (age, reference) in self.references.iter().enumerate().filter(|&(age, _)| age != self.shown) {
            // A known shift is from the picture before, which then only a near copy can beat.
            let enough = if frame.shift == (0, 0) { best.1 } else { best.1 / 4 };
            let distance = self.picture.distance(reference, enough);
            if distance < enough {
                best = (age, distance);
            }
        }
        best
    }

    fn keep_picture(&mut self, key: bool) {
        let full = key || self.references.len() == self.most_references;
        let oldest = if full { self.references.pop_back() } else { None };
        let mut copy = oldest.unwrap_or_else(|| CellPicture::new(self.picture.grid));
        copy.copy_from(&self.picture);
        if key {
            self.references.clear();
        }
        self.references.push_front(copy);
        self.shown = 0;
    }
}
