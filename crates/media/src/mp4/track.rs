//! The times, sizes and places of a track's samples.

use std::ops::Range;

use mp4_atom::{Stbl, Stco, Stsc, StscEntry, Stsz, StszSamples, Stts, SttsEntry, Trak};
use parapara_core::Result;

/// An encoder that fills a track.
pub(super) trait Source {
    fn track(&self) -> &Track;

    fn track_mut(&mut self) -> &mut Track;

    /// Puts the first sample that the track does not have yet into the empty `sample`.
    fn encode_next(&mut self, sample: &mut Vec<u8>) -> Result<()>;

    /// Adds what only this kind of track has. Before any sample is written, the result must be as long as it can get.
    fn describe(&self, trak: &mut Trak) -> Result<()>;
}

/// Its timing is fixed at the start; sizes and offsets grow as samples are written.
pub(super) struct Track {
    /// Time units in a second.
    pub timescale: u32,
    /// No sample lasts longer than a second.
    pub durations: Vec<u32>,
    /// The times that are played.
    pub played: Range<u64>,
    /// How many samples start in each second.
    pub chunk_lengths: Vec<u32>,
    pub chunk_offsets: Vec<u32>,
    pub sizes: Vec<u32>,
}

impl Track {
    pub fn new(timescale: u32, durations: Vec<u32>, played: Range<u64>) -> Self {
        let (mut chunk_lengths, mut time) = (Vec::new(), 0);
        for &duration in &durations {
            let second = (time / u64::from(timescale)) as usize;
            chunk_lengths.resize(second + 1, 0);
            chunk_lengths[second] += 1;
            time += u64::from(duration);
        }
        Self { timescale, durations, played, chunk_lengths, chunk_offsets: Vec::new(), sizes: Vec::new() }
    }

    /// The tables, at their full length even if samples are still missing.
    pub fn tables(&self) -> Stbl {
        let padded =
            |known: &[u32], length: usize| known.iter().copied().chain(std::iter::repeat(0)).take(length).collect();
        let times = runs(&self.durations).map(|(sample_count, sample_delta)| SttsEntry { sample_count, sample_delta });
        let chunks = runs(&self.chunk_lengths).scan(1, |next, (count, samples_per_chunk)| {
            let first_chunk = std::mem::replace(next, *next + count);
            Some(StscEntry { first_chunk, samples_per_chunk, sample_description_index: 1 })
        });
        Stbl {
            stts: Stts { entries: times.collect() },
            stsc: Stsc { entries: chunks.collect() },
            stsz: Stsz { samples: StszSamples::Different { sizes: padded(&self.sizes, self.durations.len()) } },
            stco: Some(Stco { entries: padded(&self.chunk_offsets, self.chunk_lengths.len()) }),
            ..Stbl::default()
        }
    }
}

/// The length and value of each run of equal values.
fn runs(values: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    values.chunk_by(|a, b| a == b).map(|run| (run.len() as u32, run[0]))
}
