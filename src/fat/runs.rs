//! Where in an image the bytes of a file lie.

use std::ops::Range;

/// The byte ranges of an image that make up one file, in the file's order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Runs {
    ranges: Vec<Range<u64>>,
    size: u64,
}

impl Runs {
    pub fn ranges(&self) -> impl Iterator<Item = Range<u64>> {
        self.ranges.iter().cloned()
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn push(&mut self, range: Range<u64>) {
        self.size += range.end - range.start;
        match self.ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.ranges.push(range),
        }
    }

    /// The first `size` bytes, as far as they lie in an image of `image_size`.
    pub fn first(&self, size: u64, image_size: u64) -> Self {
        let mut kept = Self::default();
        for range in self.ranges() {
            let end = range.end.min(range.start + (size - kept.size)).min(image_size);
            if end > range.start {
                kept.push(range.start..end);
            }
            if end < range.end {
                break;
            }
        }
        kept
    }
}

impl FromIterator<Range<u64>> for Runs {
    fn from_iter<I: IntoIterator<Item = Range<u64>>>(ranges: I) -> Self {
        let mut runs = Self::default();
        ranges.into_iter().for_each(|range| runs.push(range));
        runs
    }
}
