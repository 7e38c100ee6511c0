//! An H.264 encoder for enlarged pixel art. `docs/video.md` explains how it works.
//!
//! A general encoder spends its time searching for structure that is known here in advance, and still blurs it.

mod bits;
mod cabac;
mod colour;
mod exact;
mod general;
mod headers;
mod level;
mod macroblock;
mod motion;
mod neighbour;
mod residual;
mod slice;
mod transform;

use parapara_core::{AnimationInfo, Frame, Result};

use crate::matte::Matte;
use exact::ExactCoder;
use general::GeneralCoder;
use headers::Quantisation;
pub(crate) use level::Load;
use slice::SliceWriter;

/// Drawings often cycle through a few frames, and each of those then costs little after its first showing.
const MAX_REFERENCES: usize = 8;

/// The size of the length before each NAL unit of a sample.
pub(crate) const LENGTH_BYTES: usize = size_of::<u32>();

/// A picture's size in macroblocks.
#[derive(Debug, Clone, Copy)]
struct Grid {
    columns: usize,
    rows: usize,
}

/// One macroblock of a [`Grid`].
#[derive(Debug, Clone, Copy)]
struct Place {
    x: usize,
    y: usize,
    index: usize,
}

impl Grid {
    fn covering(width: usize, height: usize) -> Self {
        Self { columns: width.div_ceil(16), rows: height.div_ceil(16) }
    }

    fn count(self) -> usize {
        self.columns * self.rows
    }

    fn place(self, x: usize, y: usize) -> Place {
        Place { x, y, index: y * self.columns + x }
    }

    fn places(self) -> impl Iterator<Item = Place> {
        (0..self.rows).flat_map(move |y| (0..self.columns).map(move |x| self.place(x, y)))
    }
}

enum Coder {
    Exact(Box<ExactCoder>),
    General(Box<GeneralCoder>),
}

/// The animation that is being coded.
struct Clip {
    matte: Option<Matte>,
    coder: Coder,
    slice: SliceWriter,
}

/// One stream of one picture size, which shows any number of animations in turn.
pub(crate) struct Encoder {
    size: (usize, usize),
    grid: Grid,
    references: usize,
    /// That of the first animation's coder. The parameter sets are equally long with either.
    quantisation: Quantisation,
    clip: Option<Clip>,
}

/// The size of a video that shows all of an animation. 4:2:0 has no odd sizes, so a last column or row may be repeated.
pub(crate) fn scaled_size(info: &AnimationInfo, scale: usize) -> (usize, usize) {
    ((info.width * scale).next_multiple_of(2), (info.height * scale).next_multiple_of(2))
}

impl Encoder {
    /// `size` is even. `frames` is how many the longest animation has.
    pub fn new(size: (usize, usize), frames: usize) -> Result<Self> {
        let grid = Grid::covering(size.0, size.1);
        level::choose(grid, 1, std::iter::empty())?;
        let references = level::most_references(grid).min(MAX_REFERENCES).min(frames.max(1));
        Ok(Self { size, grid, references, quantisation: exact::QUANTISATION, clip: None })
    }

    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// Begins an animation, whose first frame must be a key. One that is smaller than the video lies between black bars.
    pub fn start(&mut self, info: &AnimationInfo, scale: usize) {
        let matte = (scaled_size(info, scale) != self.size).then(|| self.matte(info, scale));
        let info = matte.as_ref().map_or(info, Matte::info);
        let Self { grid, references, .. } = *self;
        let before = self.clip.take().map(|clip| clip.slice.numbering());
        let may_be_exact = self.quantisation == exact::QUANTISATION;
        let (qp, coder) = match ExactCoder::new(info, scale, grid, references).filter(|_| may_be_exact) {
            Some(coder) => (coder.usual_qp(), Coder::Exact(Box::new(coder))),
            None => {
                self.quantisation = if before.is_none() { general::QUANTISATION } else { self.quantisation };
                let coder = GeneralCoder::new(info, scale, grid, references, self.quantisation);
                (general::USUAL_QP, Coder::General(Box::new(coder)))
            }
        };
        let slice = SliceWriter::new(grid, self.quantisation, before.unwrap_or_default(), qp);
        self.clip = Some(Clip { matte, coder, slice });
    }

    /// The bars are whole source pixels, so the picture can lie off centre by half of one.
    fn matte(&self, info: &AnimationInfo, scale: usize) -> Matte {
        let margin = |video: usize, side: usize| (video - side * scale + scale - 1) / (2 * scale);
        // They also fill what is cropped from the last macroblocks.
        let [width, height] = [self.grid.columns, self.grid.rows].map(|count| (count * 16).div_ceil(scale));
        Matte::new(info, (width, height), (margin(self.size.0, info.width), margin(self.size.1, info.height)))
    }

    /// Appends one sample: NAL units, each behind its length in [`LENGTH_BYTES`].
    ///
    /// Only the changed rows are read, so a repeat needs no pixels.
    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, out: &mut Vec<u8>) {
        let Clip { matte, coder, slice } = self.clip.as_mut().expect("an animation was started");
        let frame = &matte.as_mut().map_or_else(|| frame.clone(), |matte| matte.around(frame));
        match coder {
            Coder::Exact(coder) => coder.encode(frame, key, slice),
            Coder::General(coder) => coder.encode(frame, key, slice),
        }
        if key {
            with_length(out, |out| out.extend(headers::user_data()));
        }
        with_length(out, |out| slice.finish(out));
    }

    /// The sequence and picture parameter sets, naming the level that `pictures` need. Their sizes never depend on it.
    pub fn parameter_sets(&self, pictures: impl Iterator<Item = Load> + Clone) -> Result<[Vec<u8>; 2]> {
        let level = level::choose(self.grid, self.references, pictures)?;
        Ok([
            headers::sequence_parameters(self.size, self.references, level),
            headers::picture_parameters(self.quantisation),
        ])
    }
}

fn with_length(out: &mut Vec<u8>, write_unit: impl FnOnce(&mut Vec<u8>)) {
    out.extend([0; LENGTH_BYTES]);
    let start = out.len();
    write_unit(out);
    let length = (out.len() - start) as u32;
    out[start - LENGTH_BYTES..start].copy_from_slice(&length.to_be_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_coders_have_parameter_sets_of_one_length() {
        let [exact, general] = [exact::QUANTISATION, general::QUANTISATION].map(headers::picture_parameters);
        assert_eq!(exact.len(), general.len());
    }
}
