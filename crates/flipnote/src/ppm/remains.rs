//! Finds the length and the name of a note in raw data, such as a disk image, where nothing marks its end.

use parapara_core::{Reader, Source, limits};

use super::frames::TABLE_START;
use super::header::{self, Header};
use super::{SIGNATURE_SIZE, TRAILER_SIZE, sound};

/// The length that the note at the start of `data` gives itself, which may pass the end of `data`. `None` if no note
/// starts there.
pub fn stated_length(data: &dyn Source) -> Option<u64> {
    let head: [u8; TABLE_START] = padded(data, 0);
    let header = Header::parse(&head).ok()?;
    let table_size = usize::from(Reader::at(&head, header::SIZE).u16("").ok()?);
    let has_table = (4 * header.frame_count..header.animation_size).contains(&table_size);
    let has_name = header.current_filename.digits.iter().all(u8::is_ascii_hexdigit);
    if !has_table && !has_name {
        return None;
    }
    let sound_header = (header.stated_animation_end() + header.frame_count as u64).next_multiple_of(4);
    let stored: [u8; sound::HEADER_SIZE] = padded(data, sound_header);
    let tracks: u64 = stored[..16].as_chunks().0.iter().map(|&size| u64::from(u32::from_le_bytes(size))).sum();
    // Some programs get the total wrong, so the tracks' own sizes count, unless they have been overwritten.
    let is_sound_header = stored[18..] == [0; 14] && stored != [0; sound::HEADER_SIZE];
    let rest = sound_header + (sound::HEADER_SIZE + SIGNATURE_SIZE + TRAILER_SIZE) as u64;
    let sizes = is_sound_header.then_some(tracks).into_iter().chain([header.sound_size as u64]);
    sizes.map(|size| rest + size).find(|&length| length <= limits::RESCUED_BYTES.most)
}

/// The filename in the header at the start of `data`, however little of the note follows it.
pub fn stated_filename(data: &[u8]) -> Option<String> {
    Header::parse(&padded::<{ header::SIZE }>(&data, 0)).ok().map(|header| header.current_filename.to_string())
}

/// Whether `data` is exactly as long as its note, and ends with the zeros that follow a signature.
pub fn ends_as_a_note(data: &[u8]) -> bool {
    stated_length(&data) == Some(data.len() as u64) && data.ends_with(&[0; TRAILER_SIZE])
}

/// Zeros stand for whatever cannot be read.
fn padded<const N: usize>(data: &dyn Source, offset: u64) -> [u8; N] {
    let (mut bytes, length) = ([0; N], data.size().saturating_sub(offset).min(N as u64) as usize);
    data.read_at(offset, &mut bytes[..length]).map_or([0; N], |()| bytes)
}
