//! 7z archives, whose members are compressed together in blocks.

use std::io;
use std::sync::{Arc, Mutex};

use parapara_core::{Error, Result, Source, limits};
use sevenz_rust2::{Archive, ArchiveEntry, BlockDecoder, EncoderMethod, Password};

use super::codec::{self, Codec, Reader, cut_short, encrypted, explained};
use super::index::{Content, Entry, Index};
use super::names::Names;
use super::stream::Stream;
use crate::storage::{Blob, locked};

pub(super) const MAGIC: &[u8] = b"7z\xBC\xAF\x27\x1C";
const HEADER_SIZE: u64 = 32;
const MAX_KIB: usize = (limits::DECODER_BYTES.most >> 10) as usize;

#[derive(Clone, Copy)]
struct Place {
    /// `None` for an empty file.
    block: Option<usize>,
    /// The offset in the block's content.
    offset: u64,
    crc: Option<u32>,
}

pub(super) fn index(blob: &Blob) -> Result<Index> {
    let archive = read_header(blob)?;
    let (mut entries, mut names, mut ends) = (Vec::new(), Names::default(), vec![0u64; archive.blocks.len()]);
    let is_encrypted = |number| archive.is_file_encrypted(number);
    let mut with_content = (0..archive.files.len()).filter(|&number| archive.files[number].size > 0).peekable();
    if with_content.peek().is_some() && with_content.all(is_encrypted) {
        return Err(encrypted());
    }
    for (number, (file, &block)) in archive.files.iter().zip(&archive.stream_map.file_block_index).enumerate() {
        let end = block.and_then(|block| ends.get_mut(block));
        let offset = end.map_or(0, |end| std::mem::replace(end, end.saturating_add(file.size)));
        let content = match file {
            _ if file.is_directory || file.is_anti_item => continue,
            _ if is_link(file) => Content::Other("link"),
            _ if is_encrypted(number) => Content::Refused(encrypted()),
            _ => Content::File(Place { block, offset, crc: file.has_crc.then_some(file.crc as u32) }),
        };
        entries.push(Entry::new(&mut names, &file.name, file.size, content));
    }
    let is_solid = archive.is_solid;
    let blocks = Blocks { blob: blob.clone(), archive: Arc::new(archive), recent: Mutex::default() };
    let mut index = Index::new(entries, names, None, move |place, size| Ok(blocks.open(*place, size)));
    index.is_solid = is_solid;
    Ok(index)
}

fn read_header(blob: &Blob) -> Result<Archive> {
    // The list of members is at the end, and the start says where.
    let start = blob.read_range(12..28, "header").map_err(|_| cut_short())?;
    let end = start.as_chunks().0.iter().fold(HEADER_SIZE, |end, &field| end.saturating_add(u64::from_le_bytes(field)));
    if end > blob.size() {
        let problem = "the archive is cut short, or is the first of several parts, and the list of its members is lost";
        return Err(Error::malformed(problem).advising("download or copy it again, or extract it first"));
    }
    Archive::read_with_memory_limit(&mut blob.clone().into_reader(), &Password::empty(), MAX_KIB).map_err(explain)
}

/// Whether the Unix mode, in the upper half of the attributes, is that of a symbolic link.
fn is_link(file: &ArchiveEntry) -> bool {
    file.has_windows_attributes && file.windows_attributes & 0xF000_8000 == 0xA000_8000
}

fn explain(failure: sevenz_rust2::Error) -> Error {
    use sevenz_rust2::Error::{Io, MaxMemLimited, PasswordRequired, UnsupportedCompressionMethod};
    match failure {
        PasswordRequired => encrypted(),
        UnsupportedCompressionMethod(method) if method.contains("AES") => encrypted(),
        UnsupportedCompressionMethod(method) => {
            Error::unsupported(format!("it is compressed by {method}, which parapara does not read"))
                .advising("extract it first")
        }
        MaxMemLimited { .. } => explained(io::ErrorKind::OutOfMemory.into()),
        Io(failure, _) => explained(failure),
        other => Error::malformed(format!("the archive is damaged: {other}")),
    }
}

struct Blocks {
    blob: Blob,
    archive: Arc<Archive>,
    /// The number and the content of the last block that was asked for.
    recent: Mutex<Option<(usize, Arc<Stream>)>>,
}

impl Blocks {
    fn open(&self, place: Place, size: u64) -> Blob {
        let Some(block) = place.block.filter(|_| size > 0) else { return Vec::new().into() };
        let mut recent = locked(&self.recent);
        recent.take_if(|(number, _)| *number != block);
        let (blob, archive) = (self.blob.clone(), self.archive.clone());
        let start =
            || (block, Stream::new(limits::bundled_bytes(blob.size()), move || decoding(&blob, &archive, block)));
        let stream = recent.get_or_insert_with(start).1.clone();
        Blob::deferred(size, move |length| codec::content(stream.at(place.offset), length, size, place.crc))
    }
}

fn decoding(blob: &Blob, archive: &Archive, block: usize) -> Result<Reader> {
    if let Some((codec, data)) = single_codec(blob, archive, block) {
        return codec.decoding(data, u64::MAX);
    }
    // The crate decodes any chain of filters, but it cannot pause, so the block is held whole.
    limits::EXPANDED_BYTES.check(archive.blocks[block].get_unpack_size())?;
    let (mut content, mut source, password) =
        (Vec::new(), io::BufReader::new(blob.clone().into_reader()), Password::empty());
    BlockDecoder::new_with_memory_limit(1, MAX_KIB, block, archive, &password, &mut source)
        .for_each_entries(&mut |_, entry| Ok(entry.read_to_end(&mut content).map(|_| true)?))
        .map_err(explain)?;
    Ok(Box::new(io::Cursor::new(content)))
}

/// The codec and the data of a block that has no filters, as is usual for all but programs.
fn single_codec(blob: &Blob, archive: &Archive, number: usize) -> Option<(Codec, Blob)> {
    let block = archive.blocks.get(number)?;
    let ([coder], size) = (&block.coders[..], block.get_unpack_size()) else { return None };
    let codec = match (coder.encoder_method_id(), coder.properties()) {
        (EncoderMethod::ID_COPY, _) => Codec::Stored,
        (EncoderMethod::ID_LZMA, settings) => Codec::lzma(settings, size)?,
        (EncoderMethod::ID_LZMA2, &[bits @ ..40]) => {
            Codec::Lzma2 { dictionary: size.clamp(4096, u64::from(2 | bits & 1) << (bits / 2 + 11)) as u32 }
        }
        (EncoderMethod::ID_DEFLATE, _) => Codec::Deflate,
        (EncoderMethod::ID_DEFLATE64, _) => Codec::Deflate64,
        (EncoderMethod::ID_BZIP2, _) => Codec::Bzip2,
        (EncoderMethod::ID_ZSTD, _) => Codec::Zstd,
        _ => return None,
    };
    let packed = *archive.stream_map.block_first_pack_stream_index().get(number)?;
    let start = archive
        .pack_pos()
        .checked_add(HEADER_SIZE)?
        .checked_add(*archive.stream_map.pack_stream_offsets().get(packed)?)?;
    Some((codec, blob.slice(start..start.checked_add(*archive.pack_sizes().get(packed)?)?, "").ok()?))
}
