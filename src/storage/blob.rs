//! Bytes that are read only when, and as far as, they are needed.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use parapara_core::limits::{self, Limit};
use parapara_core::{Result, Source};
use sha2::{Digest, Sha256};

use super::status::FileStatus;

/// The content of an input: a file, bytes in memory, or parts of another blob. Clones share the bytes.
#[derive(Debug, Clone)]
pub(crate) struct Blob {
    store: Arc<Store>,
    start: u64,
    size: u64,
    /// If these bytes are a file or a slice of one, the status that the file had when it was opened.
    status: Option<Arc<FileStatus>>,
}

#[derive(Debug)]
enum Store {
    Memory(Vec<u8>),
    /// Each piece with the offset at which it starts.
    Pieces(Vec<(u64, Blob)>),
    Other(Shared),
    Deferred(Deferred),
}

/// Content that costs work to get. Only its head is got until more is read, and then all of it.
struct Deferred {
    /// Gives as many bytes from the start as it is asked for.
    load: Box<dyn Fn(u64) -> Result<Blob> + Send + Sync>,
    size: u64,
    head: OnceLock<Result<Blob>>,
    whole: OnceLock<Result<Blob>>,
}

// Its two values are set in one step each, so a panic leaves neither half done.
impl std::panic::RefUnwindSafe for Deferred {}

impl std::fmt::Debug for Deferred {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} deferred bytes", self.size)
    }
}

impl Deferred {
    /// A blob with at least the bytes before `end`.
    fn up_to(&self, end: u64) -> Result<&Blob> {
        let head = Blob::HEAD as u64;
        let (kept, length) = match self.whole.get() {
            None if end <= head && head < self.size => (&self.head, head),
            _ => (&self.whole, self.size),
        };
        kept.get_or_init(|| (self.load)(length)).as_ref().map_err(Clone::clone)
    }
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
    /// How much of a file's start is looked at to find its format.
    pub const HEAD: usize = 2048;
    /// How much is read at once when all of a blob is needed.
    pub const BLOCK: u64 = 1 << 20;

    fn whole(size: u64, store: Store) -> Self {
        Self { store: Arc::new(store), start: 0, size, status: None }
    }

    /// The bytes of any source.
    pub fn over(source: Arc<dyn Source + Send>) -> Self {
        Self::whole(source.size(), Store::Other(Shared(source)))
    }

    /// The bytes of an open file that had `status` when it was opened.
    pub fn of_file(file: impl Source + Send + 'static, status: FileStatus) -> Self {
        Self::over(Arc::new(file)).with_status(status)
    }

    pub(super) fn with_status(self, status: FileStatus) -> Self {
        Self { status: Some(Arc::new(status)), ..self }
    }

    /// `size` bytes, of which `load` gives as many from the start as it is asked for. It is called when they are read.
    pub fn deferred(size: u64, load: impl Fn(u64) -> Result<Self> + Send + Sync + 'static) -> Self {
        let (head, whole) = Default::default();
        Self::whole(size, Store::Deferred(Deferred { load: Box::new(load), size, head, whole }))
    }

    /// Holds `size` bytes, which `fill` gives in order. In a large blob, blocks of one repeated byte share their memory,
    /// so that the image of a nearly empty card fits.
    pub fn collect(size: u64, mut fill: impl FnMut(&mut [u8]) -> Result<()>) -> Result<Self> {
        const SMALL: u64 = 16 << 20;
        const PIECE: u64 = 1 << 18;
        if size <= SMALL {
            let mut bytes = vec![0; size as usize];
            return fill(&mut bytes).map(|()| bytes.into());
        }
        let (mut pieces, mut blanks, mut held, mut block) = (Vec::new(), HashMap::new(), 0, Vec::new());
        for start in (0..size).step_by(PIECE as usize) {
            block.resize((size - start).min(PIECE) as usize, 0);
            fill(&mut block)?;
            let piece = if block[1..] == block[..block.len() - 1] {
                blanks.entry((block[0], block.len())).or_insert_with(|| Self::from(block.clone())).clone()
            } else {
                held += block.len() as u64;
                limits::EXPANDED_BYTES.check(held).map_err(|error| error.advising("extract it first"))?;
                std::mem::take(&mut block).into()
            };
            pieces.push((start, piece));
        }
        Ok(Self::whole(size, Store::Pieces(pieces)))
    }

    /// Whether reading past its head would get, and then hold, all of it.
    pub fn is_deferred(&self) -> bool {
        matches!(&*self.store, Store::Deferred(deferred) if deferred.whole.get().is_none())
    }

    /// Gets deferred content now.
    pub fn preload(&self) -> Result<()> {
        if let Store::Deferred(deferred) = &*self.store { deferred.up_to(u64::MAX).map(drop) } else { Ok(()) }
    }

    /// A copy in memory, which holds no file open.
    #[cfg(feature = "scripting")]
    pub fn loaded(&self) -> Result<Self> {
        Ok(Self { status: self.status.clone(), ..self.head(usize::MAX)?.into_owned().into() })
    }

    /// Reads all of a stream that cannot seek.
    pub fn drain(stream: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        stream.take(limits::PIPED_BYTES.most + 1).read_to_end(&mut bytes)?;
        limits::PIPED_BYTES.check(bytes.len() as u64)?;
        Ok(bytes.into())
    }

    /// The bytes in `range`, without copying them. If the range is out of bounds, the error names `field`.
    pub fn slice(&self, range: Range<u64>, field: &str) -> Result<Self> {
        self.check_range(&range, field)?;
        Ok(Self { start: self.start + range.start, size: range.end - range.start, ..self.clone() })
    }

    /// The bytes in `ranges` joined into one blob, such as the clusters of a fragmented file.
    pub fn gather(&self, ranges: impl IntoIterator<Item = Range<u64>>, field: &str) -> Result<Self> {
        let (mut pieces, mut size) = (Vec::new(), 0);
        for range in ranges {
            let piece = self.slice(range, field)?;
            size += piece.size;
            pieces.push((size - piece.size, piece));
        }
        Ok(Self::whole(size, Store::Pieces(pieces)))
    }

    /// The new position of a reader that is at `position` in `size` bytes and seeks `to`.
    pub fn seek(position: u64, size: u64, to: SeekFrom) -> io::Result<u64> {
        let sought = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => position.checked_add_signed(step),
            SeekFrom::End(step) => size.checked_add_signed(step),
        };
        Ok(sought.ok_or(io::ErrorKind::InvalidInput)?)
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// The status that the underlying file had when it was opened; `None` unless the blob is a file or a slice of one.
    pub fn file_status(&self) -> Option<FileStatus> {
        self.status.as_deref().cloned()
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
            Store::Deferred(deferred) if self.start == 0 => deferred.up_to(length)?.head(length as usize),
            _ => self.read_range(0..length, "data").map(Cow::Owned),
        }
    }

    /// The SHA-256 of the whole content, in hexadecimal.
    pub fn sha256(&self) -> Result<String> {
        let mut hash = Sha256::new();
        self.each_block(|block| {
            hash.update(block);
            Ok(())
        })?;
        Ok(base16ct::lower::encode_string(&hash.finalize()))
    }

    pub fn crc32(&self) -> Result<u32> {
        let mut crc = crc32fast::Hasher::new();
        self.each_block(|block| {
            crc.update(block);
            Ok(())
        })?;
        Ok(crc.finalize())
    }

    pub fn has_same_bytes(&self, other: &Self) -> Result<bool> {
        let (mut offset, mut is_same) = (0, self.size == other.size);
        while is_same && offset < self.size {
            let block = offset..self.size.min(offset + Self::BLOCK);
            is_same = self.read_range(block.clone(), "data")? == other.read_range(block, "data")?;
            offset += Self::BLOCK;
        }
        Ok(is_same)
    }

    /// Writes the whole content to `out`, a block at a time.
    pub fn copy_to(&self, out: &mut dyn Write) -> Result<()> {
        self.each_block(|block| Ok(out.write_all(block)?))
    }

    /// A reader that starts at the first byte.
    pub fn into_reader(self) -> impl Read + Seek + Send + Sync {
        Reader { blob: self, position: 0 }
    }

    /// Gives all of the content to `take`, in blocks of [`Blob::BLOCK`] bytes.
    pub fn each_block(&self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut buffer = vec![0; self.size.min(Self::BLOCK) as usize];
        for offset in (0..self.size).step_by(Self::BLOCK as usize) {
            let block = &mut buffer[..(self.size - offset).min(Self::BLOCK) as usize];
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
            Store::Other(Shared(source)) => source.read_at(offset, buffer),
            Store::Deferred(deferred) => deferred.up_to(offset + buffer.len() as u64)?.read_at(offset, buffer),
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

struct Reader {
    blob: Blob,
    position: u64,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.blob.size.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        if length > 0 {
            self.blob.read_at(self.position, &mut buffer[..length]).map_err(io::Error::other)?;
        }
        self.position += length as u64;
        Ok(length)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = Blob::seek(self.position, self.blob.size, to)?;
        Ok(self.position)
    }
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
