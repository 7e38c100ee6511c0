//! Tar archives, plain or compressed as a whole.

use std::io::{self, Read};
use std::sync::Arc;

use parapara_core::{Error, Result, limits};
use tar::{Archive, EntryType, Header};

use super::codec::{self, Codec, cut_short, explained};
use super::index::{Content, Entry, Index, Item};
use super::names::{Legacy, Names};
use super::stream::Stream;
use crate::storage::Blob;

const BLOCK: u64 = 512;
/// How much may come before one member's data. A long name is read whole.
const MAX_HEADER_BYTES: u64 = 16 << 20;

pub(super) fn recognises(head: &[u8], blob: &Blob) -> bool {
    let mut first = [0; BLOCK as usize];
    let decoded = |codec: Codec| codec.decoding(blob.clone(), BLOCK).ok()?.read_exact(&mut first).ok();
    is_header(head) || (Codec::of_file(head).and_then(decoded).is_some() && is_header(&first))
}

/// Whether `bytes` start with a block whose checksum is right.
fn is_header(bytes: &[u8]) -> bool {
    let Some(block) = bytes.get(..BLOCK as usize) else { return false };
    let sum: u32 = block[..148].iter().chain(&[b' '; 8]).chain(&block[156..]).map(|&byte| u32::from(byte)).sum();
    block[0] != 0 && Header::from_byte_slice(block).cksum().is_ok_and(|stated| stated == sum)
}

pub(super) fn compression(blob: &Blob) -> Option<Codec> {
    blob.head(BLOCK as usize).ok().filter(|head| !is_header(head)).and_then(|head| Codec::of_file(&head))
}

pub(super) fn index(blob: &Blob) -> Result<Index> {
    let (mut pass, mut entries) = (Pass::new(blob), Vec::new());
    let fault = pass.by_ref().try_for_each(|entry| entry.map(|entry| entries.push(entry))).err();
    let Pass { tape, names, .. } = pass;
    let is_solid = matches!(tape, Tape::Compressed(_));
    let mut index = Index::new(entries, names, fault, move |place, size| tape.open(*place, size));
    index.is_solid = is_solid;
    Ok(index)
}

pub(super) fn items(blob: &Blob) -> impl Iterator<Item = Item> + Send + use<> {
    let pass = Pass::new(blob);
    let tape = pass.tape.clone();
    pass.map(move |entry| entry.map_or_else(Item::Fault, |entry| entry.item(|place, size| tape.open(*place, size))))
}

/// The archive's bytes, with any compression undone.
#[derive(Clone)]
enum Tape {
    Plain(Blob),
    Compressed(Arc<Stream>),
}

#[derive(Clone, Copy)]
enum Place {
    /// The offset of the data.
    Whole(u64),
    /// The offset of the headers of a file with holes, which only the crate's reader can put together.
    Sparse(u64),
}

impl Tape {
    fn at(&self, offset: u64) -> Box<dyn Read> {
        match self {
            Self::Plain(blob) => match blob.slice(offset..blob.size(), "") {
                Ok(rest) => Box::new(rest.into_reader()),
                Err(_) => Box::new(io::empty()),
            },
            Self::Compressed(stream) => Box::new(stream.at(offset)),
        }
    }

    fn open(&self, place: Place, size: u64) -> Result<Blob> {
        if let (Self::Plain(blob), Place::Whole(start)) = (self, place) {
            return blob.slice(start..start.saturating_add(size), "").map_err(|_| cut_short());
        }
        let tape = self.clone();
        Ok(Blob::deferred(size, move |length| match place {
            Place::Whole(start) => codec::content(tape.at(start), length, size, None),
            Place::Sparse(headers) => {
                let mut archive = Archive::new(tape.at(headers));
                let entry = archive.entries().map_err(explained)?.next().ok_or_else(cut_short)?;
                codec::content(entry.map_err(explained)?, length, size, None)
            }
        }))
    }
}

/// The members in stored order. After an error there are no more.
struct Pass {
    tape: Tape,
    names: Names,
    /// The offset of the next headers; `None` at the end.
    offset: Option<u64>,
    count: u64,
    max_count: limits::Limit,
}

impl Pass {
    fn new(blob: &Blob) -> Self {
        let (size, stored) = (blob.size(), blob.clone());
        let tape = match compression(blob) {
            Some(codec) => {
                Tape::Compressed(Stream::new(limits::bundled_bytes(size), move || codec.decoding(stored.clone(), size)))
            }
            None => Tape::Plain(stored),
        };
        Self { tape, names: Names::default(), offset: Some(0), count: 0, max_count: limits::unpacked_members(size) }
    }

    /// Reads the headers at `offset`. Gives `None` for a folder, and at the end.
    fn read_headers(&mut self, offset: u64) -> Result<Option<Entry<Place>>> {
        self.count += 1;
        self.max_count.check(self.count)?;
        let mut first = [0; BLOCK as usize];
        self.tape.at(offset).read_exact(&mut first).map_err(explained)?;
        if first == [0; BLOCK as usize] {
            return self.skip_zeros(offset).map(|()| None);
        }
        let damaged = || Error::malformed("the archive is damaged").at_u64("a member's header", offset);
        let mut source = self.tape.at(offset).take(MAX_HEADER_BYTES);
        let mut archive = Archive::new(&mut source);
        let read = archive.entries().and_then(|mut entries| entries.next().transpose());
        let mut entry = read.ok().flatten().ok_or_else(damaged)?;

        let (kind, size) = (entry.header().entry_type(), entry.size());
        let stored_size = if kind.is_gnu_sparse() { entry.header().entry_size().map_err(|_| damaged())? } else { size };
        let mut name = self.names.decode(&entry.path_bytes(), Legacy::Latin);
        let extensions = if kind.is_file() { entry.pax_extensions().ok().flatten() } else { None };
        let holes: Vec<_> = extensions
            .into_iter()
            .flatten()
            .flatten()
            .filter(|key| key.key_bytes().starts_with(b"GNU.sparse."))
            .collect();
        if let Some(real) = holes.iter().find(|key| key.key_bytes() == b"GNU.sparse.name") {
            name = self.names.decode(real.value_bytes(), Legacy::Latin);
        }
        let has_holes = !holes.is_empty();
        let start = offset + MAX_HEADER_BYTES - source.limit();
        let end = start.checked_add(stored_size).and_then(|end| end.checked_next_multiple_of(BLOCK));
        self.offset = Some(end.ok_or_else(damaged)?);

        let content = match kind {
            EntryType::Directory | EntryType::XGlobalHeader => return Ok(None),
            // GNU tar's list of a folder's files, and its label.
            _ if name.ends_with('/') || b"DV".contains(&kind.as_byte()) => return Ok(None),
            _ if has_holes => Content::Refused(
                Error::unsupported("it is stored with holes in a way that parapara does not read")
                    .advising("extract it first"),
            ),
            EntryType::Regular | EntryType::Continuous => Content::File(Place::Whole(start)),
            EntryType::GNUSparse => Content::File(Place::Sparse(offset)),
            EntryType::Link | EntryType::Symlink => Content::Other("link"),
            _ => Content::Other("special file"),
        };
        Ok(Some(Entry::new(&mut self.names, &name, size, content)))
    }

    /// Reads on past the blank blocks that end an archive. That verifies a compressed stream's checksum, and finds the
    /// members of archives that were joined, or that follow a wiped part.
    fn skip_zeros(&mut self, offset: u64) -> Result<()> {
        let (mut rest, mut block, mut skipped) = (self.tape.at(offset), vec![0; 1 << 14], 0);
        loop {
            let length = rest.read(&mut block).map_err(explained)?;
            let found = block[..length].iter().position(|&byte| byte != 0);
            if length == 0 || found.is_some() {
                self.offset = found.map(|at| (offset + skipped + at as u64) / BLOCK * BLOCK);
                return Ok(());
            }
            skipped += length as u64;
        }
    }
}

impl Iterator for Pass {
    type Item = Result<Entry<Place>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let offset = self.offset.take()?;
            if let Some(entry) = self.read_headers(offset).transpose() {
                return Some(entry);
            }
        }
    }
}
