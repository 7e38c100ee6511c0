//! Changing the rate of one recording, whole or piece by piece.

use parapara_core::Rate;

use super::filter::Filter;

/// Gives mono `samples` at another rate, with the same length in time and no delay.
///
/// What the new rate cannot hold is removed. Peaks may come out a little higher than they went in.
pub fn resample(samples: &[f32], from: Rate, to: u32) -> Vec<f32> {
    let mut resampler = Resampler::new(from, to);
    let mut out = Vec::new();
    for piece in samples.chunks(1 << 14) {
        resampler.push(piece, &mut out);
    }
    resampler.finish(&mut out);
    out
}

/// The streaming form of [`resample`]. The result does not depend on how the input is split.
#[derive(Debug)]
pub(crate) struct Resampler {
    filter: Filter<f32>,
    /// The input that is still needed.
    pending: Vec<f32>,
    /// The index of `pending[0]`. Below 0 lies the silence before the recording.
    pending_start: i64,
    received: u64,
    written: u64,
}

impl Resampler {
    /// Starts a recording. A rate of 0 counts as 1.
    pub fn new(from: Rate, to: u32) -> Self {
        let filter = Filter::new(from, to);
        let silence = filter.reach();
        Self { filter, pending: vec![0.0; silence], pending_start: -(silence as i64), received: 0, written: 0 }
    }

    /// Takes more input, and appends to `out` what can be computed so far.
    pub fn push(&mut self, samples: &[f32], out: &mut Vec<f32>) {
        self.pending.extend_from_slice(samples);
        self.received += samples.len() as u64;
        self.write_within(self.received.saturating_sub(self.filter.reach() as u64 + 1), out);
    }

    /// Ends the recording, and appends the rest to `out`.
    pub fn finish(mut self, out: &mut Vec<f32>) {
        self.pending.resize(self.pending.len() + self.filter.reach() + 1, 0.0);
        self.write_within(self.received, out);
    }

    /// Writes the output samples that fall within the first `inputs` input samples.
    fn write_within(&mut self, inputs: u64, out: &mut Vec<f32>) {
        let (end, old_length) = (self.filter.output_count(inputs), out.len());
        if end == self.written {
            return;
        }
        out.resize(old_length + (end - self.written) as usize, 0.0);
        self.filter.add(&self.pending[self.unneeded()..], self.written, &mut out[old_length..]);
        self.written = end;
        let unneeded = self.unneeded();
        self.pending.drain(..unneeded);
        self.pending_start += unneeded as i64;
    }

    /// How many pending samples lie before those that the next output sample depends on.
    fn unneeded(&self) -> usize {
        ((self.filter.span(self.written, 1).start - self.pending_start) as usize).min(self.pending.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streaming_does_not_depend_on_the_pieces() {
        let input: Vec<_> = (0..3000).map(|index| (index as f32 * 0.08).sin() / 2.0).collect();
        for (from, to) in [(44100, 8180), (8180, 48000), (8000, 8000)] {
            for piece in [1, 7, 1000] {
                let (mut resampler, mut out) = (Resampler::new(Rate::hertz(from), to), Vec::new());
                input.chunks(piece).for_each(|piece| resampler.push(piece, &mut out));
                resampler.finish(&mut out);
                assert_eq!(out, resample(&input, Rate::hertz(from), to));
            }
        }
        assert!(resample(&[], Rate::hertz(44100), 8180).is_empty());
    }
}
