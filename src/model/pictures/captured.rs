//! Video and sound that a browser has decoded for us. `web/src/make/captured.js` writes these files, which last only as long
//! as the page: the magic, the size of the sound, that sound, and then for each picture its microseconds, its size and a
//! PNG or JPEG file.

use parapara_core::{Reader, Result};

pub(crate) const MAGIC: &[u8] = b"parapara\0captured\0";
/// The sound is mono, with 16 bits.
pub(crate) const SAMPLE_RATE: u32 = 32_768;

pub(crate) struct Captured<'a> {
    pub sound: &'a [u8],
    /// Each picture's seconds and file.
    pub pictures: Vec<(f64, &'a [u8])>,
}

impl<'a> Captured<'a> {
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let sized = |reader: &mut Reader<'a>, field| reader.size(field).and_then(|size| reader.bytes(size, field));
        let reader = &mut Reader::at(data, MAGIC.len());
        let (sound, mut pictures) = (sized(reader, "sound")?, Vec::new());
        while !reader.rest().is_empty() {
            pictures.push((f64::from(reader.u32("duration")?) / 1e6, sized(reader, "picture")?));
        }
        Ok(Self { sound, pictures })
    }
}
