//! Corrects fields of a damaged file from other fields that say the same thing.

use parapara_core::{Error, Reader};

use super::frames::TABLE_START;
use super::header::{self, VERSION};
use super::sound::{self, speed_from_stored};
use super::{MAGIC, SIGNATURE_SIZE, TRAILER_SIZE};

const ANIMATION_SIZE: usize = 4;
const SOUND_SIZE: usize = 8;
const FRAME_COUNT: usize = 0xC;
/// Within the sound header.
const SPEEDS: usize = 16;

/// Mends `file` in place, and tells what it corrected. A whole file stays as it is.
pub(super) fn mend(file: &mut [u8]) -> Vec<Error> {
    let mut mender = Mender { file, corrections: Vec::new() };
    if mender.file.len() >= TABLE_START {
        mender.mend_header();
        mender.mend_sound_header();
    }
    mender.corrections
}

struct Mender<'a> {
    file: &'a mut [u8],
    corrections: Vec<Error>,
}

impl Mender<'_> {
    /// A little-endian number of `width` bytes; 0 past the end.
    fn get(&self, offset: usize, width: usize) -> usize {
        let bytes = Reader::at(self.file, offset).bytes(width, "").unwrap_or_default();
        bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }

    fn set(&mut self, field: &str, offset: usize, width: usize, value: usize) {
        let found = self.get(offset, width);
        if found != value {
            self.file[offset..][..width].copy_from_slice(&value.to_le_bytes()[..width]);
            self.corrections.push(Error::malformed("corrected").at(field, offset).expected(value, found));
        }
    }

    fn mend_header(&mut self) {
        let (count, table_size) = (self.get(FRAME_COUNT, 2) + 1, self.get(header::SIZE, 2));
        // With neither the magic nor two counts that agree, this is no note at all.
        if !self.file.starts_with(MAGIC) && table_size != 4 * count {
            return;
        }
        if !self.file.starts_with(MAGIC) {
            let found = self.file[..MAGIC.len()].escape_ascii().to_string();
            self.corrections.push(Error::malformed("corrected").at("magic", 0).expected("PARA", found));
            self.file[..MAGIC.len()].copy_from_slice(MAGIC);
        }
        self.set("version", 0xE, 2, VERSION.into());
        if table_size != 4 * count {
            let entries = self.table_entries();
            if entries == count {
                self.set("frame table size", header::SIZE, 2, 4 * count);
            } else if table_size > 0 && (4 * entries == table_size || table_size < 4 * count) && table_size % 4 == 0 {
                // A table may have spare entries, but then the sound is where the count says.
                if !self.is_sound_header(self.sound_header())
                    || !self.sound_header().is_multiple_of(4)
                    || table_size < 4 * count
                {
                    self.set("frame count", FRAME_COUNT, 2, table_size / 4 - 1);
                }
            }
        }
    }

    /// How many offsets follow one another. The first bytes of a frame are no plausible offset, as a rule.
    fn table_entries(&self) -> usize {
        let size = self.get(ANIMATION_SIZE, 4);
        let offsets = self.file[TABLE_START..].as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes) as usize);
        let mut seen_zero = false;
        let plausible = |&offset: &usize| offset < size && !(offset == 0 && std::mem::replace(&mut seen_zero, true));
        offsets.take(usize::from(u16::MAX) / 4).take_while(plausible).count()
    }

    fn flags_size(&self) -> usize {
        (self.get(FRAME_COUNT, 2) + 1).next_multiple_of(4)
    }

    fn sound_header(&self) -> usize {
        // Every place past the end is as wrong as another, and the sum must not wrap.
        let animation_size = self.get(ANIMATION_SIZE, 4).min(self.file.len());
        (header::SIZE + animation_size + self.get(FRAME_COUNT, 2) + 1).next_multiple_of(4)
    }

    fn track_sizes(&self, at: usize) -> [u64; 4] {
        [0, 4, 8, 12].map(|field| self.get(at + field, 4) as u64)
    }

    fn has_sound_padding(&self, at: usize) -> bool {
        self.file.get(at + SPEEDS + 2..at + sound::HEADER_SIZE).is_some_and(|padding| padding == [0; 14])
    }

    fn is_sound_header(&self, at: usize) -> bool {
        let total: u64 = self.track_sizes(at).iter().sum();
        let ends_the_file =
            (at + sound::HEADER_SIZE + SIGNATURE_SIZE + TRAILER_SIZE) as u64 + total == self.file.len() as u64;
        self.has_sound_padding(at) && (ends_the_file || total == self.get(SOUND_SIZE, 4) as u64)
    }

    fn mend_sound_header(&mut self) {
        if !self.file.starts_with(MAGIC) {
            return;
        }
        let total = self.get(SOUND_SIZE, 4);
        if !self.is_sound_header(self.sound_header()) {
            let first = TABLE_START + self.flags_size();
            // Blank lines look like the header of no sound, so that one is only looked for where a whole file has it.
            let found = if total > 0 {
                (first..self.file.len()).step_by(4).find(|&at| self.is_sound_header(at))
            } else {
                let at = self.file.len() - (sound::HEADER_SIZE + SIGNATURE_SIZE + TRAILER_SIZE);
                let signed = self.file[self.file.len() - TRAILER_SIZE - 4..].iter().any(|&byte| byte != 0);
                let ends_as_a_note = self.file.ends_with(&[0; TRAILER_SIZE]) && signed;
                (at >= first && ends_as_a_note && self.is_sound_header(at)).then_some(at)
            };
            match found {
                Some(at) => self.set("animation size", ANIMATION_SIZE, 4, at - self.flags_size() - header::SIZE),
                None => self.mend_track_size(total as u64),
            }
        }
        let speeds = self.sound_header() + SPEEDS;
        let valid = |at: usize| self.file.get(at).copied().filter(|&stored| speed_from_stored(stored).is_some());
        if let (None, Some(recorded), true) =
            (valid(speeds), valid(speeds + 1), self.has_sound_padding(speeds - SPEEDS))
        {
            self.set("speed", speeds, 1, recorded.into());
        }
    }

    /// One size that is larger than the total is the total less the others.
    fn mend_track_size(&mut self, total: u64) {
        let at = self.sound_header();
        let sizes = self.track_sizes(at);
        let Some(track) = sizes.iter().position(|&size| size > total && size > self.file.len() as u64) else { return };
        let others = sizes.iter().sum::<u64>() - sizes[track];
        if self.has_sound_padding(at) && others <= total {
            self.set("track size", at + 4 * track, 4, (total - others) as usize);
        }
    }
}
