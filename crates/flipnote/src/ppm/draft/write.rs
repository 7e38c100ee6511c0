//! Builds a file from a draft.

use parapara_core::{Error, Result, limits};
use sha1::{Digest, Sha1};

use super::Draft;
use crate::PrivateKey;
use crate::layout_file::thumbnail_fingerprint;
use crate::ppm::header::{self, Header};
use crate::ppm::{SIGNATURE_SIZE, TRAILER_SIZE, sound, thumbnail};

/// The table's size is a 16-bit count of bytes.
const MAX_STORED_FRAMES: usize = u16::MAX as usize / 4;

impl Draft {
    /// The file. It keeps the signature that it was opened with only if every signed byte is the same; otherwise it is
    /// unsigned, and a console will refuse it. The console's limits are not checked: see [`Draft::over_limits`].
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut file = self.signed_part()?;
        if Sha1::digest(&file)[..] == self.layout.signed_digest {
            file.extend(&self.layout.ending);
        } else {
            self.finish(&mut file, &[0; SIGNATURE_SIZE]);
        }
        Ok(file)
    }

    /// Whether it was opened from a file, and would be written as the same bytes.
    pub fn is_unchanged(&self) -> bool {
        self.signed_part().is_ok_and(|file| Sha1::digest(&file)[..] == self.layout.signed_digest)
    }

    /// Refuses a key whose signatures do not fit a note.
    pub(crate) fn check_key(key: &PrivateKey) -> Result<()> {
        key.check_size(SIGNATURE_SIZE, "DSi")
    }

    /// The file, signed with a 1024-bit key. A console accepts only its own key's signature.
    pub fn to_signed_bytes(&self, key: &PrivateKey) -> Result<Vec<u8>> {
        Self::check_key(key)?;
        let mut file = self.signed_part()?;
        let signature = key.0.pkcs1v15_sign::<Sha1>(&file);
        self.finish(&mut file, &signature.map_err(|error| Error::request(format!("the key cannot sign: {error}")))?);
        Ok(file)
    }

    fn finish(&self, file: &mut Vec<u8>, signature: &[u8]) {
        let after = self.layout.ending.get(SIGNATURE_SIZE..).filter(|after| after.len() >= TRAILER_SIZE);
        file.extend(signature);
        file.extend(after.unwrap_or(&[0; TRAILER_SIZE]));
    }

    fn signed_part(&self) -> Result<Vec<u8>> {
        let frame_count = self.frames.len();
        if frame_count == 0 {
            return Err(Error::request("a note needs at least one frame"));
        }
        if frame_count > MAX_STORED_FRAMES {
            return Err(Error::over_limit("too many frames for one file; split the note")
                .expected(format_args!("at most {MAX_STORED_FRAMES}"), frame_count));
        }
        let animation = self.animation_section();
        let track_total = self.tracks.iter().map(Vec::len).sum();
        let derived = self.derive_thumbnail();
        let thumbnail_stands = self.layout.thumbnail_of == Some(thumbnail_fingerprint(&derived));
        let header = Header {
            animation_size: animation.len(),
            sound_size: if track_total == self.layout.track_total { self.header.sound_size } else { track_total },
            frame_count,
            thumbnail_frame: self.thumbnail_frame as u16,
            thumbnail: if thumbnail_stands { self.header.thumbnail } else { derived },
            ..self.header.clone()
        };
        let sound = self.sound_section(header::SIZE + animation.len())?;
        let file = [header.to_bytes(), animation, sound].concat();
        limits::NOTE_BYTES.check(file.len() as u64)?;
        Ok(file)
    }

    /// The draft must have a frame.
    pub(super) fn derive_thumbnail(&self) -> [u8; thumbnail::SIZE] {
        thumbnail::encode(&self.frames[self.thumbnail_frame.min(self.frames.len() - 1)], self.layers_visible())
    }

    /// The offset table and the frames.
    pub(super) fn table_and_frames(&self) -> (Vec<u8>, Vec<u8>) {
        let encoded: Vec<Vec<u8>> = self.layout.encode(&self.frames).collect();
        let entry = |offset: usize| (offset as u32).to_le_bytes();
        if let Some(area) = self.layout.arrange(&encoded) {
            let entries = self.layout.frames.iter().flat_map(|frame| entry(frame.offset));
            return (entries.chain(self.layout.spare_table.iter().copied()).collect(), area);
        }
        let (mut table, mut area) = (Vec::new(), Vec::new());
        for frame in encoded {
            table.extend(entry(area.len()));
            area.extend(frame);
        }
        area.resize(area.len().next_multiple_of(4), 0);
        (table, area)
    }

    fn animation_section(&self) -> Vec<u8> {
        let (table, area) = self.table_and_frames();
        let table_size = (table.len() as u16).to_le_bytes();
        [&table_size[..], &self.layout.animation_padding.to_le_bytes(), &self.flags.to_le_bytes(), &table, &area]
            .concat()
    }

    fn sound_section(&self, start: usize) -> Result<Vec<u8>> {
        let mut section: Vec<u8> = self.frames.iter().map(|frame| frame.effect_flags()).collect();
        let mut padding = vec![0; (start + section.len()).wrapping_neg() % 4];
        if section.len() == self.layout.frames.len() {
            section.iter_mut().zip(&self.layout.frames).for_each(|(flags, old)| *flags |= old.unknown_effect_bits);
            padding.iter_mut().zip(&self.layout.flag_padding).for_each(|(byte, old)| *byte = *old);
        }
        section.extend(padding);
        section.extend(self.tracks.iter().flat_map(|track| (track.len() as u32).to_le_bytes()));
        section.extend([sound::speed_to_stored(self.speed)?, self.stored_bgm_speed]);
        section.extend(self.layout.sound_padding);
        self.tracks.iter().for_each(|track| section.extend(track));
        Ok(section)
    }
}
