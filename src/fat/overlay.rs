//! An image with changes on top of it. The image itself is only read.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use parapara_core::{Result, Source};

use super::geometry::SECTOR;
use crate::storage::{Blob, Sink};

const SECTOR_BYTES: u64 = SECTOR as u64;

pub(super) struct Overlay {
    base: Blob,
    /// The changed sectors, by offset.
    sectors: BTreeMap<u64, Vec<u8>>,
}

impl Overlay {
    pub fn new(base: Blob) -> Self {
        Self { base, sectors: BTreeMap::new() }
    }

    pub fn write_at(&mut self, mut offset: u64, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            let (start, within) = (offset / SECTOR_BYTES * SECTOR_BYTES, (offset % SECTOR_BYTES) as usize);
            let sector = match self.sectors.entry(start) {
                Entry::Occupied(sector) => sector.into_mut(),
                Entry::Vacant(place) => place.insert(self.base.read_range(start..start + SECTOR_BYTES, "sector")?),
            };
            let part;
            (part, bytes) = bytes.split_at(bytes.len().min(SECTOR - within));
            sector[within..][..part.len()].copy_from_slice(part);
            offset += part.len() as u64;
        }
        Ok(())
    }

    pub fn copy_to(&self, out: &mut dyn Sink) -> Result<()> {
        let mut done = 0;
        for (&start, sector) in &self.sectors {
            self.base.slice(done..start, "image")?.copy_to(out)?;
            out.write_all(sector)?;
            done = start + SECTOR_BYTES;
        }
        self.base.slice(done..self.size(), "image")?.copy_to(out)
    }
}

impl Source for Overlay {
    fn size(&self) -> u64 {
        self.base.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.base.read_at(offset, buffer)?;
        let end = offset + buffer.len() as u64;
        for (&start, sector) in self.sectors.range(offset / SECTOR_BYTES * SECTOR_BYTES..end) {
            let (from, length) = (start.max(offset), ((start + SECTOR_BYTES).min(end) - start.max(offset)) as usize);
            buffer[(from - offset) as usize..][..length].copy_from_slice(&sector[(from - start) as usize..][..length]);
        }
        Ok(())
    }
}

/// One volume of an [`Overlay`], as the seekable file that `fatfs` works on.
pub(super) struct Window<'a> {
    overlay: &'a mut Overlay,
    extent: Range<u64>,
    position: u64,
    /// The offset and bytes of the sector that was read last, kept because `fatfs` reads a folder a few bytes at a
    /// time.
    recent: Option<(u64, Vec<u8>)>,
}

impl<'a> Window<'a> {
    pub fn new(overlay: &'a mut Overlay, extent: Range<u64>) -> Self {
        Self { overlay, extent, position: 0, recent: None }
    }

    /// Moves the position forward by up to `wanted` bytes. Gives the image offset before the move, and the number of
    /// bytes moved.
    fn advance(&mut self, wanted: usize) -> (u64, usize) {
        let offset = self.extent.start.saturating_add(self.position).min(self.extent.end);
        let length = (self.extent.end - offset).min(wanted as u64);
        self.position += length;
        (offset, length as usize)
    }
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (offset, length) = self.advance(buffer.len().min(SECTOR - (self.position % SECTOR_BYTES) as usize));
        if length > 0 {
            let start = offset / SECTOR_BYTES * SECTOR_BYTES;
            let sector = match self.recent.take().filter(|(known, _)| *known == start) {
                Some((_, sector)) => sector,
                None => self.overlay.read_range(start..start + SECTOR_BYTES, "sector").map_err(io::Error::other)?,
            };
            buffer[..length].copy_from_slice(&sector[(offset - start) as usize..][..length]);
            self.recent = Some((start, sector));
        }
        Ok(length)
    }
}

impl Write for Window<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (offset, length) = self.advance(bytes.len());
        self.recent = None;
        self.overlay.write_at(offset, &bytes[..length]).map(|()| length).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Window<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = Blob::seek(self.position, self.extent.end - self.extent.start, to)?;
        Ok(self.position)
    }
}
