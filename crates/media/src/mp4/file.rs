//! The order of the file: room for the index, then the samples, and at last the index in its room.

use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use parapara_core::{Error, Result};

use super::{
    boxes::{Atom, HEADER_BYTES, write_header},
    track::Track,
};

pub(super) struct File<W: Write> {
    out: BufWriter<W>,
    /// Where the file starts in `out`. Offsets count from there.
    start: u64,
    first_sample: u32,
    end: u32,
}

impl<W: Write + Seek> File<W> {
    /// Leaves room for `index`, and for the `growth` of its tables.
    pub fn new(out: W, index: &[Atom<'_>], growth: usize) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let start = out.stream_position()?;
        let end = advance(0, occupied(index) + growth)?;
        io::copy(&mut io::repeat(0).take(end.into()), &mut out)?;
        Ok(Self { out, start, first_sample: end, end })
    }

    /// Writes the next sample of `track`.
    pub fn put(&mut self, track: &mut Track, sample: &[u8]) -> Result<()> {
        track.push(self.end, sample.len() as u32);
        self.end = advance(self.end, sample.len())?;
        Ok(self.out.write_all(sample)?)
    }

    /// Writes `index`, with a `free` box over the room that it does not need.
    pub fn finish(mut self, index: [Atom<'_>; 2]) -> Result<()> {
        let spare = (self.first_sample as usize).checked_sub(occupied(&index));
        let spare = spare.ok_or_else(|| Error::unsupported("the MP4 index is larger than was planned"))?;
        self.out.seek(SeekFrom::Start(self.start))?;
        index.into_iter().try_for_each(|atom| atom.write(&mut self.out))?;
        write_header(&mut self.out, b"free", spare)?;
        io::copy(&mut io::repeat(0).take(spare as u64), &mut self.out)?;
        write_header(&mut self.out, b"mdat", (self.end - self.first_sample) as usize)?;
        self.out.seek(SeekFrom::Start(self.start + u64::from(self.end)))?;
        Ok(self.out.flush()?)
    }
}

/// The bytes of `index`, and of the headers of `free` and `mdat`.
fn occupied(index: &[Atom<'_>]) -> usize {
    index.iter().map(Atom::size).sum::<usize>() + 2 * HEADER_BYTES
}

fn advance(offset: u32, bytes: usize) -> Result<u32> {
    let next = u32::try_from(bytes).ok().and_then(|bytes| offset.checked_add(bytes));
    next.ok_or_else(|| Error::over_limit("the video would be larger than 4 GiB; use a smaller scale or fewer loops"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_stop_at_four_gibibytes() {
        assert_eq!(advance(u32::MAX - 9, 9).unwrap(), u32::MAX);
        assert!(advance(u32::MAX - 9, 10).unwrap_err().to_string().contains("4 GiB"));
    }
}
