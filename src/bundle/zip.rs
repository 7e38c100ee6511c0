//! Zip archives, read by their directory or, if that is lost, by the header before each member.

use std::io;

use parapara_core::{Error, Result, Source, little_endian};
use rawzip::extra_fields::ExtraFields;
use rawzip::{ReaderAt, ZipLocator};

use super::codec::{self, Codec, cut_short, encrypted};
use super::index::{Content, Entry, Index};
use super::names::{Legacy, Names};
use crate::storage::Blob;

const HEADER: &[u8] = b"PK\x03\x04";
const HEADER_SIZE: u64 = 30;
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
/// A stored member above this size is read in place, and so without its checksum, instead of being held in memory.
const MAX_VERIFIED_BYTES: u64 = 64 << 20;

pub(super) fn recognises(head: &[u8]) -> bool {
    head.starts_with(HEADER) || head.starts_with(b"PK\x05\x06")
}

#[derive(Clone, Copy)]
struct Place {
    /// The offset of the member's own header.
    header: u64,
    stored_size: u64,
    crc: u32,
    method: u16,
}

/// What both the directory and a member's own header say.
struct Record<'a> {
    name: &'a [u8],
    extra: ExtraFields<'a>,
    is_encrypted: bool,
    is_link: bool,
    size: u64,
    place: Place,
}

#[derive(Default)]
struct Listing {
    entries: Vec<Entry<Place>>,
    names: Names,
    /// The least room that the members take in the archive.
    stored_size: u64,
    encrypted: usize,
    has_plain_content: bool,
}

impl Listing {
    fn add(&mut self, mut record: Record<'_>) {
        // Info-ZIP's field with the name in UTF-8 counts only while its checksum fits the name in the old encoding.
        let start = || [&[1][..], &crc32fast::hash(record.name).to_le_bytes()].concat();
        let unicode =
            record.extra.find(|(id, _)| id.as_u16() == 0x7075).and_then(|(_, data)| data.strip_prefix(&*start()));
        let name = self.names.decode(unicode.unwrap_or(record.name), Legacy::Dos);
        self.stored_size = self.stored_size.saturating_add(record.place.stored_size).saturating_add(HEADER_SIZE);
        if name.ends_with(['/', '\\']) {
            return;
        }
        self.encrypted += usize::from(record.is_encrypted);
        self.has_plain_content |= !record.is_encrypted && record.size > 0;
        let content = match record {
            Record { is_link: true, .. } => Content::Other("link"),
            Record { is_encrypted: true, .. } => Content::Refused(encrypted()),
            _ => Content::File(record.place),
        };
        self.entries.push(Entry::new(&mut self.names, &name, record.size, content));
    }
}

pub(super) fn index(blob: &Blob) -> Result<Index> {
    let (listing, fault) = by_directory(blob).map_or_else(|| by_headers(blob), |listing| (listing, None));
    if listing.stored_size > blob.size() {
        return Err(Error::over_limit("its members claim more data than it has, as those of a zip bomb do"));
    }
    if listing.encrypted > 0 && !listing.has_plain_content {
        return Err(encrypted());
    }
    let blob = blob.clone();
    Ok(Index::new(listing.entries, listing.names, fault, move |place, size| open(&blob, *place, size)))
}

struct At<'a>(&'a Blob);

impl ReaderAt for At<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let length = self.0.size().saturating_sub(offset).min(buffer.len() as u64) as usize;
        self.0.read_at(offset.min(self.0.size()), &mut buffer[..length]).map_err(io::Error::other)?;
        Ok(length)
    }
}

fn by_directory(blob: &Blob) -> Option<Listing> {
    // A record has a name, extra fields and a comment of up to 64 KiB each.
    let (mut buffer, mut listing) = (vec![0; 1 << 18], Listing::default());
    let archive = ZipLocator::new().locate_in_reader(At(blob), &mut buffer, blob.size()).ok()?;
    let (mut records, mut first, mut count) = (archive.entries(&mut buffer), archive.directory_offset(), 0u64);
    while let Some(record) = records.next_entry().ok()? {
        (first, count) = (first.min(record.local_header_offset()), count + 1);
        listing.add(Record {
            name: record.file_path().as_ref(),
            extra: record.extra_fields(),
            is_encrypted: record.flags().is_encrypted(),
            is_link: record.mode().is_symlink(),
            size: record.uncompressed_size_hint(),
            place: Place {
                header: record.local_header_offset(),
                stored_size: record.compressed_size_hint(),
                crc: record.crc32(),
                method: record.compression_method().as_u16(),
            },
        });
    }
    // In a cut archive, the last directory may be that of a zip which is stored inside, and which does not start at 0.
    // Some programs let the count wrap at 16 bits instead of using ZIP64.
    (first == 0 && count >= archive.entries_hint()).then_some(listing)
}

/// Lists the members that are whole, and says why there are no more.
fn by_headers(blob: &Blob) -> (Listing, Option<Error>) {
    let (mut listing, mut offset) = (Listing::default(), 0);
    loop {
        match add_by_header(blob, offset, &mut listing) {
            Ok(next) => offset = next,
            Err(fault) => return (listing, Some(fault)),
        }
    }
}

fn bytes_at(blob: &Blob, offset: u64, length: u64) -> Result<Vec<u8>> {
    blob.slice(offset..offset.saturating_add(length), "").map_err(|_| cut_short())?.head(usize::MAX).map(Vec::from)
}

/// The fixed part of the header at `offset`, and where the member's data starts.
fn header_at(blob: &Blob, offset: u64) -> Result<(Vec<u8>, u64)> {
    let header = bytes_at(blob, offset, HEADER_SIZE)?;
    if !header.starts_with(HEADER) {
        return Err(Error::malformed("the archive is damaged").at_u64("a member's header", offset));
    }
    let start = offset + HEADER_SIZE + little_endian(&header[26..28]) + little_endian(&header[28..30]);
    Ok((header, start))
}

/// Adds the member whose header is at `offset`, and gives the offset of the next.
fn add_by_header(blob: &Blob, offset: u64, listing: &mut Listing) -> Result<u64> {
    if bytes_at(blob, offset, 4)? == b"PK\x01\x02" {
        return Err(Error::malformed("the directory at the archive's end is damaged or cut short; no member is lost"));
    }
    let (header, start) = header_at(blob, offset)?;
    let texts = bytes_at(blob, offset + HEADER_SIZE, start - offset - HEADER_SIZE)?;
    let (name, extra) = texts.split_at(little_endian(&header[26..28]) as usize);
    let wide = ExtraFields::new(extra).find(|(id, data)| id.as_u16() == 1 && data.len() >= 16).map(|(_, data)| data);
    let (mut crc, mut stored_size, mut size) = match wide {
        Some(sizes) => (little_endian(&header[14..18]), little_endian(&sizes[8..16]), little_endian(&sizes[..8])),
        None => (little_endian(&header[14..18]), little_endian(&header[18..22]), little_endian(&header[22..26])),
    };
    let mut end = start.checked_add(stored_size).filter(|&end| end <= blob.size()).ok_or_else(cut_short);
    if header[6] & 8 != 0 {
        let width = if wide.is_some() { 8 } else { 4 };
        let descriptor = descriptor_after(blob, start, width)?;
        (crc, stored_size) = (little_endian(&descriptor[4..8]), little_endian(&descriptor[8..8 + width]));
        (size, end) = (little_endian(&descriptor[8 + width..]), Ok(start + stored_size + descriptor.len() as u64));
    }
    let (end, method) = (end?, little_endian(&header[8..10]) as u16);
    let place = Place { header: offset, stored_size, crc: crc as u32, method };
    let (extra, is_encrypted) = (ExtraFields::new(extra), header[6] & 1 != 0);
    listing.add(Record { name, extra, is_encrypted, is_link: false, size, place });
    Ok(end)
}

/// Finds the checksum and sizes, of `width` bytes each, that a program which cannot seek puts after the data at `start`.
fn descriptor_after(blob: &Blob, start: u64, width: usize) -> Result<Vec<u8>> {
    const STEP: u64 = 1 << 14;
    let length = 8 + 2 * width;
    for offset in (start..blob.size()).step_by(STEP as usize) {
        let block = blob.read_range(offset..blob.size().min(offset + STEP + length as u64), "data")?;
        let fitting = |at: usize| {
            block.get(at..at + length).filter(|found| little_endian(&found[8..8 + width]) == offset - start + at as u64)
        };
        if let Some(descriptor) = memchr::memmem::find_iter(&block, DESCRIPTOR).find_map(fitting) {
            return Ok(descriptor.into());
        }
    }
    Err(cut_short())
}

fn open(archive: &Blob, place: Place, size: u64) -> Result<Blob> {
    if place.method == 0 && size > MAX_VERIFIED_BYTES {
        return stored(archive, place);
    }
    let archive = archive.clone();
    Ok(Blob::deferred(size, move |length| {
        let (codec, data) = codec_of(place.method, stored(&archive, place)?, size)?;
        codec::content(codec.decoding(data, length)?, length, size, Some(place.crc))
    }))
}

fn stored(archive: &Blob, place: Place) -> Result<Blob> {
    let (_, start) = header_at(archive, place.header)?;
    archive.slice(start..start.saturating_add(place.stored_size), "").map_err(|_| cut_short())
}

/// The codec for a method's number, and the part of `data` that it decodes.
fn codec_of(method: u16, data: Blob, size: u64) -> Result<(Codec, Blob)> {
    let codec = match method {
        0 => Codec::Stored,
        8 => Codec::Deflate,
        9 => Codec::Deflate64,
        12 => Codec::Bzip2,
        14 => {
            let codec = Codec::lzma(&data.read_range(4..9, "LZMA settings")?, size).ok_or_else(cut_short)?;
            return Ok((codec, data.slice(9..data.size(), "data")?));
        }
        93 => Codec::Zstd,
        95 => Codec::Xz,
        _ => {
            let problem = format!("it is compressed by zip's method {method}, which parapara does not read");
            return Err(Error::unsupported(problem).advising("extract it first"));
        }
    };
    Ok((codec, data))
}
