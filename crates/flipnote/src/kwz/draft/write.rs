//! Builds a file from a draft.

use parapara_core::{Error, Result, limits};
use sha2::{Digest, Sha256};

use super::Draft;
use super::layout::StoredSection;
use crate::kwz::container::{CRC, Section};
use crate::kwz::header::Header;
use crate::kwz::{HEIGHT, PALETTE, SIGNATURE_SIZE, WIDTH};
use crate::layout_file::thumbnail_fingerprint;
use crate::{NoteKind, PrivateKey};

/// Makes a baseline JPEG from a width, a height and RGB pixels. It is asked only if the thumbnail has changed.
pub type JpegEncoder = fn(usize, usize, &[u8]) -> Result<Vec<u8>>;

/// The picture is the top 60 rows, and the rest is black.
const THUMBNAIL: [usize; 2] = [80, 64];

/// Each section's content, with zeros for its CRC, in the order of [`Section::ALL`].
type Bodies = [Vec<u8>; 6];

impl Draft {
    /// The file. It keeps the signature and the CRCs that it was opened with only if nothing has changed; otherwise it
    /// is unsigned, and a console will refuse it. The console's limits are not checked: see [`Draft::over_limits`].
    pub fn to_bytes(&self, jpeg: JpegEncoder) -> Result<Vec<u8>> {
        let bodies = self.bodies(jpeg)?;
        match self.as_opened(&bodies) {
            Some(file) => Ok([&file[..], &self.layout.ending].concat()),
            None => Ok([&self.new_file(&bodies)?[..], &[0; SIGNATURE_SIZE]].concat()),
        }
    }

    /// Whether it was opened from a file, and would be written as the same bytes.
    pub fn is_unchanged(&self) -> bool {
        !self.layout.sections.is_empty()
            && self.bodies(|_, _, _| Ok(Vec::new())).is_ok_and(|bodies| self.as_opened(&bodies).is_some())
    }

    /// Refuses a key whose signatures do not fit a note.
    pub(crate) fn check_key(key: &PrivateKey) -> Result<()> {
        key.check_size(SIGNATURE_SIZE, "3DS")
    }

    /// The file, signed with a 2048-bit key. A console accepts only its own key's signature.
    pub fn to_signed_bytes(&self, key: &PrivateKey, jpeg: JpegEncoder) -> Result<Vec<u8>> {
        Self::check_key(key)?;
        let mut file = self.new_file(&self.bodies(jpeg)?)?;
        let signature = key.0.pkcs1v15_sign::<Sha256>(&file);
        file.extend(signature.map_err(|error| Error::request(format!("the key cannot sign: {error}")))?);
        Ok(file)
    }

    /// The sections with their old padding and CRCs, if that gives the file that was opened.
    fn as_opened(&self, bodies: &Bodies) -> Option<Vec<u8>> {
        let sections = &self.layout.sections;
        let file: Vec<u8> =
            sections.iter().flat_map(|stored| stored.around(&bodies[stored.section as usize])).collect();
        let loses_sound = self.has_sound() && !sections.iter().any(|stored| stored.section == Section::Sound);
        (!loses_sound && Sha256::digest(&file)[..] == self.layout.signed_digest).then_some(file)
    }

    fn has_sound(&self) -> bool {
        self.tracks.iter().any(|track| !track.samples.is_empty())
    }

    /// The sections with new padding and CRCs, and no signature.
    fn new_file(&self, bodies: &Bodies) -> Result<Vec<u8>> {
        if self.kind != NoteKind::Kwz && (self.frames.len() > 1 || self.has_sound()) {
            return Err(Error::request("a comment or a folder icon has one frame and no sound"));
        }
        let is_wanted = |section: &Section| match section {
            Section::Header => self.kind != NoteKind::Icon,
            Section::Icon => self.kind == NoteKind::Icon,
            Section::Thumbnail | Section::Sound => self.kind == NoteKind::Kwz,
            Section::Layers | Section::FrameInfos => true,
        };
        let write = |section: Section| {
            let body = &bodies[section as usize];
            let tail = vec![0; body.len().wrapping_neg() % 4];
            StoredSection { section, fourth_byte: section.magic()[3], crc: None, tail }.around(body)
        };
        let file: Vec<u8> = Section::ALL.into_iter().filter(is_wanted).flat_map(write).collect();
        limits::NOTE_BYTES.check(file.len() as u64).map(|()| file)
    }

    fn bodies(&self, jpeg: JpegEncoder) -> Result<Bodies> {
        if self.frames.is_empty() {
            return Err(Error::request("a note needs at least one frame"));
        }
        limits::EDITED_FRAMES.check(self.frames.len() as u64)?;
        let (frame_count, thumbnail_frame) = (self.frames.len() as u16, self.thumbnail_frame as u16);
        let header = Header { frame_count, thumbnail_frame, ..self.header.clone() };
        let pixels = self.thumbnail_pixels();
        let thumbnail = match &self.layout.thumbnail {
            Some((stored, shown)) if *shown == thumbnail_fingerprint(&pixels) => stored.clone(),
            _ if self.kind == NoteKind::Kwz => jpeg(THUMBNAIL[0], THUMBNAIL[1], &shrink(&pixels))?,
            _ => Vec::new(),
        };
        let (layers, infos) = self.layout.encode(&self.frames, self.header.ids[2])?;
        Ok([header.to_bytes()?, Vec::new(), [&[0; CRC], &thumbnail[..]].concat(), layers, infos, self.sound_body()])
    }

    /// The draft must have a frame.
    pub(super) fn thumbnail_pixels(&self) -> Vec<u8> {
        self.frames[self.thumbnail_frame.min(self.frames.len() - 1)].compose(self.layers_visible())
    }

    fn sound_body(&self) -> Vec<u8> {
        let tracks = self.tracks.each_ref().map(|track| track.codes(self.header.is_from_dsi()));
        let sizes = tracks.each_ref().map(|codes| (codes.len() as u32).to_le_bytes());
        [&self.stored_bgm_speed.to_le_bytes(), sizes.as_flattened(), &[0; CRC], &tracks.concat()].concat()
    }
}

impl StoredSection {
    /// The whole section. With no stored CRC it gets the right one.
    fn around(&self, content: &[u8]) -> Vec<u8> {
        let mut body = [content, &self.tail].concat();
        if let Some(at) = self.section.crc_offset() {
            let crc = self.crc.unwrap_or_else(|| crc32fast::hash(&body[at + CRC..]).to_le_bytes());
            body[at..at + CRC].copy_from_slice(&crc);
        }
        [&self.section.magic()[..3], &[self.fourth_byte], &(body.len() as u32).to_le_bytes(), &body].concat()
    }
}

/// The thumbnail as RGB: the mean of each 4x4 pixels.
fn shrink(pixels: &[u8]) -> Vec<u8> {
    let mut sums = vec![[0_u16; 3]; THUMBNAIL[0] * THUMBNAIL[1]];
    for (at, &index) in pixels[..WIDTH * HEIGHT].iter().enumerate() {
        let sum = &mut sums[at / WIDTH / 4 * THUMBNAIL[0] + at % WIDTH / 4];
        sum.iter_mut().zip(PALETTE[usize::from(index)]).for_each(|(sum, level)| *sum += u16::from(level));
    }
    sums.as_flattened().iter().map(|sum| (sum / 16) as u8).collect()
}
