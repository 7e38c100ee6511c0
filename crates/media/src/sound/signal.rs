//! Sound that is read a block at a time, and can be read again.

use parapara_core::Result;

use super::FULL_SCALE;

/// Interleaved samples, whose rate and channels a [`Piece`](super::Piece) states.
///
/// Implement `append` or `append_pcm`, whichever the source has at hand: each defaults to converting the other.
pub trait Signal {
    /// Appends more samples in `-1.0..=1.0`, the same number for each channel, and tells whether there were any.
    fn append(&mut self, out: &mut Vec<f32>) -> bool {
        let mut block = Vec::new();
        let has_more = self.append_pcm(&mut block);
        out.extend(block.iter().map(|&sample| f32::from(sample) / FULL_SCALE));
        has_more
    }

    /// The same in 16 bits.
    fn append_pcm(&mut self, out: &mut Vec<i16>) -> bool {
        let mut block = Vec::new();
        let has_more = self.append(&mut block);
        out.extend(block.iter().copied().map(super::to_16_bits));
        has_more
    }

    /// Goes back to the first sample.
    fn rewind(&mut self) -> Result<()>;
}
