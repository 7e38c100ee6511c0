//! A signal at one of the sample rates that AAC has.

use parapara_core::{Rate, Result};

use crate::sound::{Piece, Resampler, Signal};

pub(super) struct Resampled<'a> {
    source: &'a mut dyn Signal,
    piece: &'a Piece,
    rate: u32,
    /// One for each channel; none once the source has ended.
    resamplers: Vec<Resampler>,
    /// What the source gave and the resamplers have not had.
    pending: Vec<f32>,
}

impl<'a> Resampled<'a> {
    pub fn new(source: &'a mut dyn Signal, piece: &'a Piece, rate: u32) -> Self {
        Self { source, piece, rate, resamplers: resamplers(piece, rate), pending: Vec::new() }
    }
}

fn resamplers(piece: &Piece, rate: u32) -> Vec<Resampler> {
    (0..piece.channels).map(|_| Resampler::new(Rate::hertz(piece.rate), rate)).collect()
}

impl Signal for Resampled<'_> {
    fn append(&mut self, out: &mut Vec<f32>) -> bool {
        let channels = self.resamplers.len();
        if channels == 0 {
            return false;
        }
        let mut results = vec![Vec::new(); channels];
        if self.pending.is_empty() && !self.source.append(&mut self.pending) {
            self.resamplers.drain(..).zip(&mut results).for_each(|(resampler, result)| resampler.finish(result));
        }
        // At most a second, because one block at a very low rate would fill the memory.
        let taken = self.pending.len().min(self.piece.rate as usize * channels);
        for (channel, (resampler, result)) in self.resamplers.iter_mut().zip(&mut results).enumerate() {
            let own: Vec<_> = self.pending[..taken].iter().skip(channel).step_by(channels).copied().collect();
            resampler.push(&own, result);
        }
        self.pending.drain(..taken);
        out.extend((0..results[0].len()).flat_map(|at| results.iter().map(move |result| result[at])));
        true
    }

    fn rewind(&mut self) -> Result<()> {
        (self.resamplers, self.pending) = (resamplers(self.piece, self.rate), Vec::new());
        self.source.rewind()
    }
}
