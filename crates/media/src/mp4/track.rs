//! The times, sizes and places of a track's samples, in about two bytes for each.

use std::ops::Range;

use super::boxes::Atom;

/// What a sample adds to `stsz`.
pub(super) const SIZE_BYTES: usize = 4;
/// What a chunk adds to `stco`, and at most to `stsc`.
pub(super) const CHUNK_BYTES: usize = 4 + 12;

/// Its timing is fixed at the start; sizes and places grow as samples are written.
pub(super) struct Track {
    /// Time units in a second.
    pub timescale: u32,
    /// The times that are played. The samples end where these do.
    pub played: Range<u64>,
    /// How many samples in a row last how long.
    durations: Vec<[u32; 2]>,
    /// Seven bits in a byte, lowest first. The top bit says that more follow.
    sizes: Vec<u8>,
    chunks: Vec<Chunk>,
    is_chunk_open: bool,
}

/// Samples that lie side by side in the file.
struct Chunk {
    offset: u32,
    samples: u32,
}

impl Track {
    /// The first `delay` time units are not played.
    pub fn new(timescale: u32, delay: u64, sample_durations: impl Iterator<Item = u32>) -> Self {
        let (mut durations, mut end) = (Vec::<[u32; 2]>::new(), 0);
        for duration in sample_durations {
            match durations.last_mut() {
                Some([count, last]) if *last == duration => *count += 1,
                _ => durations.push([1, duration]),
            }
            end += u64::from(duration);
        }
        Self { timescale, played: delay..end, durations, sizes: Vec::new(), chunks: Vec::new(), is_chunk_open: false }
    }

    /// How many samples it has when it is complete.
    pub fn sample_count(&self) -> usize {
        self.durations.iter().map(|&[count, _]| count as usize).sum()
    }

    /// Its length, rounded up.
    fn seconds(&self) -> usize {
        self.played.end.div_ceil(self.timescale.into()) as usize
    }

    pub fn push(&mut self, offset: u32, mut size: u32) {
        match self.chunks.last_mut().filter(|_| self.is_chunk_open) {
            Some(chunk) => chunk.samples += 1,
            None => self.chunks.push(Chunk { offset, samples: 1 }),
        }
        self.is_chunk_open = true;
        while size >= 0x80 {
            self.sizes.push(size as u8 | 0x80);
            size >>= 7;
        }
        self.sizes.push(size as u8);
    }

    /// Must be called before another track's samples are written.
    pub fn end_chunk(&mut self) {
        self.is_chunk_open = false;
    }

    fn sizes(&self) -> impl Iterator<Item = u32> + Clone {
        let decode = |bytes: &[u8]| bytes.iter().rfold(0, |size, byte| size << 7 | u32::from(byte & 0x7F));
        self.sizes.split_inclusive(|&byte| byte < 0x80).map(decode)
    }

    /// The size and duration of each sample that has been written.
    pub fn samples(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        let durations = self.durations.iter().flat_map(|&[count, units]| std::iter::repeat_n(units, count as usize));
        self.sizes().zip(durations)
    }

    /// The bits in the fullest second, and in an average one.
    pub fn bit_rates(&self) -> [u32; 2] {
        let (mut time, mut total, mut this_second, mut highest) = (0, 0, 0, 0);
        for (size, duration) in self.samples() {
            let bits = 8 * u64::from(size);
            (total, this_second, time) = (total + bits, this_second + bits, time + u64::from(duration));
            highest = highest.max(this_second);
            if time >= self.timescale.into() {
                (time, this_second) = (0, 0);
            }
        }
        let average = total * u64::from(self.timescale) / self.played.end.max(1);
        [highest.max(average), average].map(|rate| rate.try_into().unwrap_or(u32::MAX))
    }

    /// The most that [`Track::tables`] can grow from its start, if each of `clips` and each second ends a chunk.
    pub fn max_growth(&self, clips: usize) -> usize {
        self.sample_count() * SIZE_BYTES + (self.seconds() + clips + 1) * CHUNK_BYTES
    }

    /// The `stbl` box round a sample description, with `stss` if not every sample is a key.
    pub fn tables<'a>(&'a self, description: Atom<'a>, keys: Option<Atom<'a>>) -> Atom<'a> {
        let is_new_length = |&at: &usize| at == 0 || self.chunks[at].samples != self.chunks[at - 1].samples;
        let lengths =
            (0..self.chunks.len()).filter(is_new_length).map(|at| [at as u32 + 1, self.chunks[at].samples, 1]);
        let [highest, average] = self.bit_rates();
        let description = description.with(Atom::new(b"btrt").words(&[0, highest, average]));
        Atom::new(b"stbl")
            .with(Atom::full(b"stsd", 0, 0).words(&[1]).with(description))
            .with(Atom::full(b"stts", 0, 0).table(self.durations.iter().copied()))
            .with_all(keys)
            .with(Atom::full(b"stsc", 0, 0).table(lengths))
            .with(Atom::full(b"stsz", 0, 0).words(&[0]).table(self.sizes().map(|size| [size])))
            .with(Atom::full(b"stco", 0, 0).table(self.chunks.iter().map(|chunk| [chunk.offset])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_of_any_length_come_back() {
        let sizes = [0, 127, 128, 16_383, 16_384, u32::MAX];
        let mut track = Track::new(10, 0, [1, 1, 2, 2, 2, 1].into_iter());
        sizes.iter().for_each(|&size| track.push(0, size));
        assert!(track.samples().eq(sizes.into_iter().zip([1, 1, 2, 2, 2, 1])));
        assert_eq!((track.sizes.len(), track.durations.len()), (14, 3));
    }
}
