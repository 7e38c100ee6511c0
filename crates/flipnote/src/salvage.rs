//! What is left of a damaged note of any format.

use std::ops::Range;

use parapara_core::{Error, Result};

/// What was saved of a damaged note.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Salvage<D> {
    /// The note. If nothing was lost, it writes the bytes that the file once had.
    pub draft: D,
    /// How many frames the note had.
    pub frame_count: usize,
    /// The frames that were lost, numbered as they were.
    pub lost_frames: Vec<Range<usize>>,
    /// Everything that was lost, those frames included.
    pub losses: Vec<Error>,
    /// Each field that was wrong, and could be worked out from others.
    pub corrections: Vec<Error>,
}

/// A frame, or the error that lost it. `Err(None)` is a frame that is stored as changes to a lost one.
pub(crate) type SalvagedFrame<F> = Result<F, Option<Error>>;

/// The runs of lost frames, and an error for each.
pub(crate) fn gaps<F>(frames: &[SalvagedFrame<F>]) -> (Vec<Range<usize>>, Vec<Error>) {
    let mut end = 0;
    let runs = frames.chunk_by(|a, b| a.is_ok() == b.is_ok()).filter_map(|run| {
        end += run.len();
        let (range, cause) = (end - run.len()..end, run[0].as_ref().err()?);
        let which = match range.len() {
            1 => format!("frame {} is lost", range.start),
            _ => format!("frames {} to {} are lost", range.start, range.end - 1),
        };
        Some((range, cause.clone().map_or_else(|| Error::malformed(&which), |cause| cause.within(&which))))
    });
    runs.unzip()
}
