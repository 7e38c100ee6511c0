//! An H.264 encoder for enlarged pixel art. `docs/video.md` explains how it works.
//!
//! A general encoder spends its time searching for structure that is known here in advance, and still blurs it.

mod bits;
mod cavlc;
mod codes;
mod colour;
mod exact;
mod general;
mod headers;
mod level;
mod motion;
mod residual;
mod slice;
mod transform;

use parapara_core::{AnimationInfo, Frame, Result};

use exact::ExactCoder;
use general::GeneralCoder;
use headers::Quantisation;
pub(crate) use level::Load;
use slice::SliceWriter;

/// Drawings often cycle through a few frames, and each of those then costs little after its first showing.
const MOST_REFERENCES: usize = 8;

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

pub(crate) struct Encoder {
    size: (usize, usize),
    grid: Grid,
    references: usize,
    quantisation: Quantisation,
    coder: Coder,
    slice: SliceWriter,
}

impl Encoder {
    /// The scaled size must already be known to be reasonable.
    pub fn new(info: &AnimationInfo, scale: usize) -> Result<Self> {
        // 4:2:0 has no odd sizes, so the last column or row is shown twice.
        let size = ((info.width * scale).next_multiple_of(2), (info.height * scale).next_multiple_of(2));
        let grid = Grid::covering(size.0, size.1);
        level::choose(grid, 1, &[])?;
        let references = level::most_references(grid).min(MOST_REFERENCES).min(info.durations.len());
        let (quantisation, coder) = match ExactCoder::new(info, scale, grid, references) {
            Some(coder) => (coder.quantisation(), Coder::Exact(Box::new(coder))),
            None => (general::QUANTISATION, Coder::General(Box::new(GeneralCoder::new(info, scale, grid, references)))),
        };
        Ok(Self { size, grid, references, slice: SliceWriter::new(grid, quantisation.qp), quantisation, coder })
    }

    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// Appends one NAL unit, with no start code or length. The first frame must be a key.
    ///
    /// Only the changed rows are read, so a repeat needs no pixels.
    pub fn encode(&mut self, frame: &Frame<'_>, key: bool, out: &mut Vec<u8>) {
        match &mut self.coder {
            Coder::Exact(coder) => coder.encode(frame, key, &mut self.slice),
            Coder::General(coder) => coder.encode(frame, key, &mut self.slice),
        }
        self.slice.finish(out);
    }

    /// The sequence and picture parameter sets, naming the level that `pictures` need. Their sizes never depend on it.
    pub fn parameter_sets(&self, pictures: &[Load]) -> Result<[Vec<u8>; 2]> {
        let level = level::choose(self.grid, self.references, pictures)?;
        Ok([
            headers::sequence_parameters(self.size, self.references, level),
            headers::picture_parameters(&self.quantisation),
        ])
    }
}
