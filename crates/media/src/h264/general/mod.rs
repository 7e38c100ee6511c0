//! The coder for any scale and palette. Drawings repeat their 8x8 patterns, so most are copied from wherever an earlier
//! picture has them, and the rest get fine levels. A copy adds no error, so none builds up.

mod levels;
mod patch;
mod search;
mod source;

use std::{array::from_fn, rc::Rc};

use parapara_core::{AnimationInfo, Frame};

use super::headers::{PictureKind, Quantisation};
use super::macroblock::{Correction, Vectors};
use super::motion::{Motion, MotionField};
use super::neighbour::Direction;
use super::residual::Luma;
use super::slice::SliceWriter;
use super::{Grid, Place};
use levels::{QPS, Quantiser};
pub(super) use levels::{QUANTISATION, USUAL_QP};
use patch::{Colours, Patch, Pattern, Picture, Samples};
use search::{References, spot_of};
use source::Source;

pub(super) struct GeneralCoder {
    grid: Grid,
    source: Source,
    colours: Colours,
    /// Luma's and chroma's, for each of [`QPS`].
    quantisers: [[Quantiser; 2]; QPS.len()],
    /// The picture being coded, over the one before.
    picture: Picture,
    references: References,
    field: MotionField,
}

impl GeneralCoder {
    pub fn new(info: &AnimationInfo, scale: usize, grid: Grid, references: usize, quantisation: Quantisation) -> Self {
        let blank = Rc::new(Patch { pattern: Pattern::default(), decoded: Samples::default(), stained: false });
        Self {
            grid,
            source: Source::new(info, scale, grid),
            colours: Colours::new(&info.palette),
            quantisers: QPS.map(|qp| [qp, qp - quantisation.chroma_finer_by].map(Quantiser::new)),
            picture: vec![from_fn(|_| blank.clone()); grid.count()],
            references: References::new(grid, references),
            field: MotionField::new(grid.columns),
        }
    }

    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, slice: &mut SliceWriter) {
        self.source.update(frame);
        let kept = key || slice.numbering().must_keep() || self.source.changed.contains(&true);
        let predicted = PictureKind::Predicted { references: self.references.count(), preferred: 0, kept };
        slice.start(if key { PictureKind::Key } else { predicted });
        if !kept {
            return;
        }
        self.field.start_picture(0);
        for y in 0..self.grid.rows {
            self.field.start_row();
            // To the right of a still macroblock, a skip is still too.
            let mut after_still = true;
            for x in 0..self.grid.columns {
                let place = self.grid.place(x, y);
                if key || !after_still || self.source.changed[place.index] {
                    let patterns = self.source.patterns(place);
                    if key || !(self.copy_whole(place, &patterns, slice) || self.copy_quarters(place, &patterns, slice))
                    {
                        self.write_intra(place, &patterns, slice);
                    }
                    (0..4).for_each(|quarter| self.references.note(&patterns[quarter], spot_of(place, quarter)));
                    after_still = self.field.is_still(x);
                }
            }
        }
        self.references.keep(&self.picture, key);
    }

    /// This and the next tell whether they coded the macroblock.
    fn copy_whole(&mut self, place: Place, patterns: &[Pattern; 4], slice: &mut SliceWriter) -> bool {
        let neighbours = self.field.round_whole(place.x);
        let skip = neighbours.of_skip();
        let mut motions = [skip, neighbours.predict(0)].into_iter().chain(self.references.each(Motion::STILL));
        let gives = |motion, quarter| self.references.gives(spot_of(place, quarter), motion, &patterns[quarter]);
        let Some(motion) = motions.find(|&motion| (0..4).all(|quarter| gives(motion, quarter))) else { return false };
        if motion != skip {
            slice
                .write(place, |writer| writer.predicted(&Vectors::Whole(motion.vector(neighbours)), &Correction::NONE));
        }
        self.picture[place.index] = self.copies(place, [motion; 4]);
        self.field.set_whole(place.x, motion);
        true
    }

    fn copy_quarters(&mut self, place: Place, patterns: &[Pattern; 4], slice: &mut SliceWriter) -> bool {
        let (mut motions, mut found) = ([Motion::STILL; 4], [false; 4]);
        let vectors = Vectors::Quarters(from_fn(|quarter| {
            let (pattern, spot) = (&patterns[quarter], spot_of(place, quarter));
            let neighbours = self.field.round_quarter(place.x, quarter);
            let exact = self.references.find(pattern, spot, neighbours.predict(0));
            found[quarter] = exact.is_some();
            motions[quarter] =
                exact.unwrap_or_else(|| self.references.approximate(pattern, spot, neighbours.predict(0)));
            self.field.set_quarter(place.x, quarter, motions[quarter]);
            motions[quarter].vector(neighbours)
        }));
        let copies = self.copies(place, motions);
        if found == [true; 4] {
            self.picture[place.index] = copies;
            slice.write(place, |writer| writer.predicted(&vectors, &Correction::NONE));
            return true;
        }
        let is_wrong = |quarter: usize, block: usize| copies[quarter].pattern[block] != patterns[quarter][block];
        if (0..16).all(|number| is_wrong(number / 4, number % 4)) {
            return false;
        }
        let target = patterns.each_ref().map(|pattern| self.colours.samples(pattern));
        let mut samples = target;
        slice.write_fitting(place, QPS.len(), |writer, attempt| {
            let [for_luma, for_chroma] = &self.quantisers[attempt];
            samples = copies.each_ref().map(|patch| patch.decoded);
            let luma = for_luma.luma_blocks(&target, &mut samples, is_wrong);
            let chroma = for_chroma.chroma(&target, &mut samples);
            writer.predicted(&vectors, &Correction { qp: QPS[attempt], luma: Luma::Any(&luma), chroma: Some(&chroma) })
        });
        self.store(place, patterns, samples, copies);
        true
    }

    fn copies(&self, place: Place, motions: [Motion; 4]) -> [Rc<Patch>; 4] {
        let fetch = |quarter: usize| self.references.fetch(spot_of(place, quarter), motions[quarter]);
        from_fn(|quarter| fetch(quarter).expect("only motions inside the picture are chosen").clone())
    }

    fn write_intra(&mut self, place: Place, patterns: &[Pattern; 4], slice: &mut SliceWriter) {
        let decoded = |index: usize| self.picture[index].each_ref().map(|patch| &patch.decoded);
        let above = (place.y > 0).then(|| decoded(place.index - self.grid.columns));
        let prediction = levels::mean_prediction(above, (place.x > 0).then(|| decoded(place.index - 1)));
        let target = patterns.each_ref().map(|pattern| self.colours.samples(pattern));
        let mut samples = target;
        slice.write_fitting(place, QPS.len(), |writer, attempt| {
            let [for_luma, for_chroma] = &self.quantisers[attempt];
            samples = prediction;
            let luma = for_luma.whole_luma(&target, &mut samples);
            let chroma = for_chroma.chroma(&target, &mut samples);
            writer.intra_whole([Direction::Mean; 2], Some((QPS[attempt], &luma, Some(&chroma))))
        });
        self.store(place, patterns, samples, self.picture[place.index.saturating_sub(1)].clone());
        self.field.set_whole(place.x, Motion::INTRA);
    }

    /// Shares the patches of `similar` that are equal, to save memory.
    fn store(&mut self, place: Place, patterns: &[Pattern; 4], samples: [Samples; 4], mut similar: [Rc<Patch>; 4]) {
        for ((patch, &pattern), decoded) in similar.iter_mut().zip(patterns).zip(samples) {
            if !patch.shows(&pattern) || patch.decoded != decoded {
                let stained = pattern == [[pattern[0][0]; 16]; 4] && decoded != self.colours.samples(&pattern);
                *patch = Rc::new(Patch { pattern, decoded, stained });
            }
        }
        self.picture[place.index] = similar;
    }
}
