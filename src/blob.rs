//! Bytes that are read only when, and as far as, they are needed.

use std::borrow::Cow;
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::limits::{self, Limit};
use parapara_core::{Result, Source};
use sha2::{Digest, Sha256};

use crate::device::Device;

/// The content of an input: a file, bytes in memory, or parts of another blob. Clones share it.
#[derive(Debug, Clone)]
pub(crate) struct Blob {
    store: Arc<Store>,
    start: u64,
    size: u64,
}

#[derive(Debug)]
enum Store {
    /// With its first bytes, which detection and then a parser ask for several times, and its state when it was opened.
    File(File, Vec<u8>, Box<Metadata>),
    /// A file that is opened for each read, because a ROM has more members than a process may hold open.
    Path(PathBuf),
    Memory(Vec<u8>),
    /// Each piece with the offset at which it starts.
    Pieces(Vec<(u64, Blob)>),
    Other(Shared),
}

struct Shared(Arc<dyn Source + Send>);

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bytes", self.0.size())
    }
}

impl From<Vec<u8>> for Blob {
    fn from(bytes: Vec<u8>) -> Self {
        Self::whole(bytes.len() as u64, Store::Memory(bytes))
    }
}

impl Blob {
    /// How much of an open file's start is kept in memory, which is what detection looks at.
    pub const HEAD: usize = 2048;

    fn whole(size: u64, store: Store) -> Self {
        Self { store: Arc::new(store), start: 0, size }
    }

    /// The bytes of any source.
    pub fn over(source: Arc<dyn Source + Send>) -> Self {
        Self::whole(source.size(), Store::Other(Shared(source)))
    }

    /// Opens a file, a device or a pipe, for reading only.
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        // Windows gives none for a device.
        match file.metadata() {
            Ok(state) if state.is_dir() => {
                Err(io::Error::new(io::ErrorKind::IsADirectory, "a folder, where a file is needed").into())
            }
            Ok(state) if state.is_file() => {
                let mut head = vec![0; state.len().min(Self::HEAD as u64) as usize];
                // A failing card is still worth opening. Whoever needs these bytes will meet the error.
                read_file_at(&file, 0, &mut head).unwrap_or_else(|_| head.clear());
                Ok(Self::whole(state.len(), Store::File(file, head, state.into())))
            }
            _ if file.is_terminal() || file.rewind().is_err() => Self::drain(file),
            _ => Ok(Self::over(Arc::new(Device::new(file)?))),
        }
    }

    /// Stands for an ordinary file, without holding it open.
    pub fn of_file(path: &Path) -> Result<Self> {
        Ok(Self::whole(path.metadata()?.len(), Store::Path(path.into())))
    }

    /// Reads all of a stream that cannot seek.
    pub fn drain(stream: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        stream.take(limits::PIPED_BYTES.most + 1).read_to_end(&mut bytes)?;
        limits::PIPED_BYTES.check(bytes.len() as u64)?;
        Ok(bytes.into())
    }

    /// A part of it. An error names `field`.
    pub fn slice(&self, range: Range<u64>, field: &str) -> Result<Self> {
        self.check_range(&range, field)?;
        Ok(Self { store: self.store.clone(), start: self.start + range.start, size: range.end - range.start })
    }

    /// Several parts of it, one after another, such as the clusters of a fragmented file.
    pub fn gather(&self, ranges: impl IntoIterator<Item = Range<u64>>, field: &str) -> Result<Self> {
        let (mut pieces, mut size) = (Vec::new(), 0);
        for range in ranges {
            let piece = self.slice(range, field)?;
            size += piece.size;
            pieces.push((size - piece.size, piece));
        }
        Ok(Self::whole(size, Store::Pieces(pieces)))
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// How its file was when it was opened, if it is in one.
    pub fn file_state(&self) -> Option<Metadata> {
        if let Store::File(_, _, state) = &*self.store { Some((**state).clone()) } else { None }
    }

    /// All of the content, if `limit` allows that much.
    pub fn bytes(&self, limit: Limit) -> Result<Cow<'_, [u8]>> {
        limit.check(self.size)?;
        self.head(self.size as usize)
    }

    /// The first `length` bytes, or all if there are fewer.
    pub fn head(&self, length: usize) -> Result<Cow<'_, [u8]>> {
        let length = self.size.min(length as u64);
        match &*self.store {
            Store::Memory(bytes) => Ok(Cow::Borrowed(&bytes[self.start as usize..][..length as usize])),
            _ => self.read_range(0..length, "data").map(Cow::Owned),
        }
    }

    /// The SHA-256 of all of it, in hexadecimal.
    pub fn sha256(&self) -> Result<String> {
        let mut hash = Sha256::new();
        self.each_block(|block| {
            hash.update(block);
            Ok(())
        })?;
        Ok(base16ct::lower::encode_string(&hash.finalize()))
    }

    pub fn has_same_bytes(&self, other: &Self) -> Result<bool> {
        Ok(self.size == other.size && self.sha256()? == other.sha256()?)
    }

    /// Writes all of it, a block at a time.
    pub fn copy_to(&self, out: &mut dyn Write) -> Result<()> {
        self.each_block(|block| Ok(out.write_all(block)?))
    }

    fn each_block(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        const BLOCK: u64 = 1 << 20;
        let mut buffer = vec![0; self.size.min(BLOCK) as usize];
        for offset in (0..self.size).step_by(BLOCK as usize) {
            let block = &mut buffer[..(self.size - offset).min(BLOCK) as usize];
            self.read_at(offset, block)?;
            take(block)?;
        }
        Ok(())
    }
}

impl Source for Blob {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, mut buffer: &mut [u8]) -> Result<()> {
        self.check_range(&(offset..offset.saturating_add(buffer.len() as u64)), "data")?;
        let mut offset = self.start + offset;
        match &*self.store {
            Store::Memory(bytes) => bytes.read_at(offset, buffer),
            Store::File(_, head, _) if offset + buffer.len() as u64 <= head.len() as u64 => {
                head.read_at(offset, buffer)
            }
            Store::File(file, ..) => Ok(read_file_at(file, offset, buffer)?),
            Store::Other(Shared(source)) => source.read_at(offset, buffer),
            Store::Path(path) => Ok(read_file_at(&File::open(path)?, offset, buffer)?),
            Store::Pieces(pieces) => {
                let first = pieces.partition_point(|(start, piece)| start + piece.size <= offset);
                let end = offset + buffer.len() as u64;
                for (start, piece) in pieces[first..].iter().take_while(|(start, _)| *start < end) {
                    let part;
                    (part, buffer) = buffer.split_at_mut(((start + piece.size).min(end) - offset) as usize);
                    piece.read_at(offset - start, part)?;
                    offset += part.len() as u64;
                }
                Ok(())
            }
        }
    }
}

#[cfg(unix)]
fn read_file_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(windows)]
fn read_file_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    let mut done = 0;
    while done < buffer.len() {
        match std::os::windows::fs::FileExt::seek_read(file, &mut buffer[done..], offset + done as u64)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_slice_of_gathered_pieces_reads_in_their_order() {
        let whole = Blob::from(b"..0123456789".to_vec()).slice(2..12, "").unwrap();
        let gathered = whole.gather([7..10, 4..4, 0..2, 5..6], "").unwrap();
        for start in 0..=6 {
            for end in start..=6 {
                let slice = gathered.slice(start as u64..end as u64, "").unwrap();
                assert_eq!(*slice.head(99).unwrap(), b"789015"[start..end]);
            }
        }
        assert!(gathered.slice(3..7, "").is_err());
    }
}
