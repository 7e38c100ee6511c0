//! The DSi's format, `.ppm`: a header, a thumbnail, frames, sound and a signature. `docs/formats/ppm.md` describes it.

mod check;
mod decode;
mod draft;
mod encode;
mod filename;
mod frame;
mod frames;
pub(crate) mod header;
mod layer;
mod line;
mod mend;
mod motion;
mod outline;
mod remains;
mod sound;
mod thrift;
pub(crate) mod thumbnail;

use std::sync::LazyLock;

use parapara_core::{Error, Faults, Pcm, Picture, Rgba};
use sha1::Sha1;

use crate::document::Document;
use crate::playback::Decoder;
use crate::{ConsoleId, Metadata, PublicKey, Signature, Track};
pub(crate) use check::check;
pub use draft::Draft;
pub(crate) use filename::Filename;
pub use frame::{Frame, Paper, Pen};
use frames::FrameTable;
use header::Header;
pub use layer::Layer;
pub(crate) use outline::read_metadata;
#[doc(hidden)]
pub use remains::{ends_as_a_note, stated_filename, stated_length};
use sound::SoundSection;
#[doc(hidden)]
pub use thrift::{Firmness, Thrift};

/// The bytes that a note starts with.
pub const MAGIC: &[u8; 4] = b"PARA";
/// Pixels in a row.
pub const WIDTH: usize = 256;
/// Rows.
pub const HEIGHT: usize = 192;
/// Samples a second. The often quoted 8192 does not fit the track sizes of real notes.
pub const SAMPLE_RATE: u32 = 8180;
/// White, black, red and blue.
pub const PALETTE: [Rgba; 4] =
    [[0xFF, 0xFF, 0xFF, 0xFF], [0x0E, 0x0E, 0x0E, 0xFF], [0xFF, 0x2A, 0x2A, 0xFF], [0x0A, 0x39, 0xFF, 0xFF]];

const SIGNATURE_SIZE: usize = 128;
/// The zeros after the signature.
const TRAILER_SIZE: usize = 16;

/// The public half of the key with which every DSi signs.
pub(crate) const MODULUS: [u8; SIGNATURE_SIZE] = hex_literal::hex!(
    "c23cbc132faa127e5bfe823cb08bfb0cd13501f74c6a3afb82a6376e1138cfa0"
    "dd85c0c79bc4d8dd288a875320eee00beb43a04325cea02946d9d44dbb046668"
    "08f1f8f734116fecc033a33d1231f043a04006bd2ed93705ef11a0dae43d3015"
    "b3f407db550f753637eb356a347fb50f99f7efd55be2c664e4d410ad6af67107"
);
static CONSOLE_KEY: LazyLock<PublicKey> =
    LazyLock::new(|| PublicKey::from_modulus(&MODULUS).expect("the built-in modulus is a valid key"));

/// A name as the header packs it, as text.
pub(crate) fn filename_text(packed: [u8; 18]) -> String {
    filename::Filename::from_bytes(packed).to_string()
}

/// A parsed file, borrowing its frames and tracks.
pub(crate) struct Ppm<'a> {
    data: &'a [u8],
    header: Header,
    frames: FrameTable<'a>,
    sound: SoundSection<'a>,
}

impl<'a> Ppm<'a> {
    /// Gives `None` only after adding a fatal fault.
    pub fn parse(data: &'a [u8], faults: &mut Faults) -> Option<Self> {
        let header = faults.require(Header::parse(data))?;
        header.note_oddities(faults);
        let frames = FrameTable::parse(data, &header, faults)?;
        let sound = SoundSection::parse(data, &header, faults)?;
        Some(Self { data, header, frames, sound })
    }

    fn stored_signature(&self) -> Option<&'a [u8]> {
        self.data[self.sound.end..].get(..SIGNATURE_SIZE)
    }
}

impl Document for Ppm<'_> {
    fn metadata(&self) -> Metadata {
        outline::metadata(&self.header, self.frames.flags, &self.sound, self.sound.tracks.map(<[u8]>::len))
    }

    fn palette(&self) -> &'static [Rgba] {
        &PALETTE
    }

    fn decoder(&self) -> Box<dyn Decoder + '_> {
        Box::new(decode::FrameDecoder::new(&self.frames))
    }

    fn thumbnail(&self) -> Picture {
        thumbnail::decode(&self.header.thumbnail)
    }

    fn track(&self, track: Track, _as_stored: bool) -> Option<Pcm> {
        sound::decode(self.sound.tracks.get(track as usize)?)
    }

    fn effects(&self, frame: usize) -> u8 {
        self.sound.effect_flags[frame] & sound::EFFECT_BITS
    }

    fn signature(&self, key: Option<&PublicKey>) -> Signature {
        Signature::of(self.stored_signature(), |stored| {
            key.unwrap_or_else(|| &CONSOLE_KEY).0.pkcs1v15_verify::<Sha1>(&self.data[..self.sound.end], stored).is_ok()
        })
    }

    fn objections(&self, name_on_disk: Option<&str>, console: Option<ConsoleId>) -> Vec<Error> {
        check::objections(self, name_on_disk, console)
    }
}
