//! Finds the stretches that a new file has in common with an old one, without holding either.
//!
//! An edited ROM is long stretches of the old one, each moved by some distance. A stretch is followed by comparing blocks.
//! Where it ends, an index of samples of the old file finds the next.

use std::ops::Range;

use parapara_core::{Result, Source};

use super::Fingerprint;
use crate::storage::Blob;

/// The bytes of one sample, and the least distance between samples.
const SAMPLE: usize = 16;
/// This keeps the index at 16 MiB.
const MAX_SAMPLES: u64 = 1 << 21;
const FILTER_BITS: u32 = 26;
/// Less in common takes more to state than to repeat.
const MIN_COPY: u64 = 6;
const MIN_RUN: u64 = 12;
/// Of equal samples, so many on each side of the likeliest place are tried, each as far as `TRIED_BYTES`.
const RIVALS: usize = 3;
const TRIED_BYTES: u64 = 1 << 20;
/// A stretch this long shows where the files correspond.
const ANCHOR_BYTES: u64 = 4096;

/// One stretch of the new file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub length: u64,
    pub from: From,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum From {
    /// This offset of the old file.
    Old(u64),
    /// One byte, repeated.
    Run(u8),
    /// The patch has to carry it.
    Patch,
}

/// A file that is read in blocks, which grow while it is read in order.
struct Window<'a> {
    file: &'a Blob,
    start: u64,
    bytes: Vec<u8>,
}

impl<'a> Window<'a> {
    fn new(file: &'a Blob) -> Self {
        Self { file, start: 0, bytes: Vec::new() }
    }

    /// Bytes from `at` on: at least a sample's, unless the file ends first.
    #[inline(always)]
    fn from(&mut self, at: u64) -> Result<&[u8]> {
        let (at, end) = (at.min(self.file.size()), self.start + self.bytes.len() as u64);
        if at < self.start || self.file.size().min(at + SAMPLE as u64) > end {
            self.load(at, (self.start..=end).contains(&at))?;
        }
        Ok(self.bytes.split_at((at - self.start) as usize).1)
    }

    fn load(&mut self, at: u64, is_next: bool) -> Result<()> {
        let length = if is_next { 2 * self.bytes.len() } else { 0 }.clamp(1 << 10, 1 << 18) as u64;
        self.bytes.resize(length.min(self.file.size() - at) as usize, 0);
        self.start = at;
        self.file.read_at(at, &mut self.bytes)
    }
}

fn common_start(a: &[u8], b: &[u8]) -> usize {
    const BLOCK: usize = 256;
    if a.first() != b.first() {
        return 0;
    }
    let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK)).take_while(|(a, b)| a == b).count();
    BLOCK * blocks + a[BLOCK * blocks..].iter().zip(&b[BLOCK * blocks..]).take_while(|(a, b)| a == b).count()
}

#[inline(always)]
fn hash(sample: &[u8; SAMPLE]) -> u32 {
    let bits = u128::from_le_bytes(*sample);
    let mixed = (bits as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ (bits >> 64) as u64;
    (mixed.wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// Samples of the old file, at even distances.
struct Index {
    distance: u64,
    /// Each is a hash and then the sample's number, in order.
    samples: Vec<u64>,
    /// A bit for each start of a hash, which spares most searches.
    filter: Vec<u64>,
}

impl Index {
    fn of(old: &Blob) -> Result<(Self, Fingerprint)> {
        let distance = old.size().div_ceil(MAX_SAMPLES).next_power_of_two().clamp(SAMPLE as u64, Blob::BLOCK);
        let (mut samples, mut filter) = (Vec::new(), vec![0; 1 << (FILTER_BITS - 6)]);
        let (mut crc, mut number) = (crc32fast::Hasher::new(), 0);
        old.each_block(|block| {
            crc.update(block);
            for part in block.chunks(distance as usize) {
                // A run is found without the index.
                if let Some(sample) = part.first_chunk::<SAMPLE>().filter(|sample| sample[1..] != sample[..SAMPLE - 1])
                {
                    let (word, bit) = Self::place(hash(sample));
                    filter[word] |= bit;
                    samples.push(u64::from(hash(sample)) << 32 | number);
                }
                number += 1;
            }
            Ok(())
        })?;
        samples.sort_unstable();
        Ok((Self { distance, samples, filter }, Fingerprint { size: old.size(), crc32: crc.finalize() }))
    }

    fn place(hash: u32) -> (usize, u64) {
        let start = hash >> (32 - FILTER_BITS);
        (start as usize / 64, 1 << (start % 64))
    }

    #[inline(always)]
    fn may_have(&self, hash: u32) -> bool {
        let (word, bit) = Self::place(hash);
        self.filter[word] & bit != 0
    }

    /// The offsets around `near` at which `sample` may lie.
    fn find(&self, sample: &[u8; SAMPLE], near: u64) -> impl Iterator<Item = u64> {
        let hash = hash(sample);
        let (is_likely, hash) = (self.may_have(hash), u64::from(hash));
        let around = is_likely.then(|| {
            let middle = self.samples.partition_point(|&own| own < (hash << 32 | (near / self.distance)));
            &self.samples[middle.saturating_sub(RIVALS)..self.samples.len().min(middle + RIVALS)]
        });
        around
            .into_iter()
            .flatten()
            .filter(move |&&own| own >> 32 == hash)
            .map(|own| (own & 0xFFFF_FFFF) * self.distance)
    }
}

struct Search<'a> {
    index: Index,
    /// One for following the current stretch, and one for trying others.
    old: [Window<'a>; 2],
    /// One for the current place, and one for looking ahead.
    new: [Window<'a>; 2],
    /// How far the current stretch has moved, and how far the last long one had.
    shifts: [i64; 2],
}

impl Search<'_> {
    /// How many bytes are equal from `old` and `new` on, up to `most`.
    fn measure(&mut self, window: usize, old: u64, new: u64, most: u64) -> Result<u64> {
        let mut length = 0;
        while length < most {
            let (a, b) = (self.old[window].from(old + length)?, self.new[window].from(new + length)?);
            let equal = common_start(a, b);
            length += equal as u64;
            if equal == 0 || equal < a.len().min(b.len()) {
                break;
            }
        }
        Ok(length)
    }

    fn run_length(&mut self, at: u64, byte: u8) -> Result<u64> {
        let mut length = 0;
        loop {
            let ahead = self.new[0].from(at + length)?;
            let equal =
                if ahead.first() == Some(&byte) { 1 + common_start(ahead, &ahead[1..]) } else { return Ok(length) };
            length += equal as u64;
        }
    }

    /// The place in the old file that has most in common with the new one at `at`, if any has enough.
    fn best_copy(&mut self, at: u64) -> Result<Option<u64>> {
        let (current, anchored) = (at.checked_add_signed(self.shifts[0]), at.checked_add_signed(self.shifts[1]));
        if let Some(old) = current
            && self.measure(0, old, at, MIN_COPY)? >= MIN_COPY
        {
            return Ok(Some(old));
        }
        let Some(&sample) = self.new[0].from(at)?.first_chunk() else { return Ok(None) };
        // In new data this is asked at every byte, and nearly always there is no place to try.
        if anchored == current && !self.index.may_have(hash(&sample)) {
            return Ok(None);
        }
        let mut places: Vec<u64> = self.index.find(&sample, anchored.unwrap_or(0)).collect();
        places.extend(anchored.filter(|_| anchored != current));
        places.sort_unstable_by_key(|place| place.abs_diff(anchored.unwrap_or(0)));
        let mut best = (SAMPLE as u64 - 1, None);
        for old in places {
            let length = self.measure(1, old, at, TRIED_BYTES)?.min(TRIED_BYTES);
            best = if length > best.0 { (length, Some(old)) } else { best };
        }
        Ok(best.1)
    }

    /// How many bytes before `old` and the end of `unmatched` are equal too.
    fn reach_back(&self, old: u64, unmatched: Range<u64>) -> Result<u64> {
        let most = old.min(unmatched.end - unmatched.start).min(1 << 16);
        let before = |window: &Window<'_>, end: u64| window.file.read_range(end - most..end, "data");
        let (a, b) = (before(&self.old[0], old)?, before(&self.new[0], unmatched.end)?);
        Ok(a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count() as u64)
    }
}

/// The steps that give `new`, and the fingerprint of `old`.
pub(super) fn between(old: &Blob, new: &Blob) -> Result<(Vec<Step>, Fingerprint)> {
    let (index, base) = Index::of(old)?;
    let mut search =
        Search { index, old: [old, old].map(Window::new), new: [new, new].map(Window::new), shifts: [0; 2] };
    let (mut steps, mut done, mut at) = (Vec::new(), 0, 0);
    while at < new.size() {
        let step = match (search.best_copy(at)?, search.new[0].from(at)?[0]) {
            (Some(from), _) => {
                let back = search.reach_back(from, done..at)?;
                let length = back + search.measure(0, from, at, u64::MAX)?;
                search.shifts[0] = from as i64 - at as i64;
                search.shifts[1] = search.shifts[usize::from(length < ANCHOR_BYTES)];
                at -= back;
                Some(Step { length, from: From::Old(from - back) })
            }
            (None, byte) => Some(Step { length: search.run_length(at, byte)?, from: From::Run(byte) })
                .filter(|run| run.length >= MIN_RUN),
        };
        let Some(step) = step else {
            // Long new data is searched more thinly. An odd stride still meets the samples, whose distance is even.
            at += ((at - done) >> 12).min(30) | 1;
            continue;
        };
        steps.extend((at > done).then_some(Step { length: at - done, from: From::Patch }));
        steps.push(step);
        at += step.length;
        done = at;
    }
    steps.extend((new.size() > done).then_some(Step { length: new.size() - done, from: From::Patch }));
    Ok((steps, base))
}
