//! The 3DS's formats: notes (`.kwz`), comments (`.kwc`) and folder icons (`.ico`). `docs/formats/kwz.md` describes them.

mod check;
mod container;
mod decode;
mod draft;
mod encode;
mod frame;
mod frame_info;
mod header;
mod layer;
mod names;
mod remains;
mod sound;

use std::sync::LazyLock;

use parapara_core::{Error, Faults, Pcm, Picture, Result, Rgba, Source};
use sha2::Sha256;

use crate::document::Document;
use crate::playback::{Decoder, PaintOptions};
use crate::{ConsoleId, Metadata, NoteKind, PublicKey, Signature, Track};
pub(crate) use check::check;
use container::{Container, Section};
pub use draft::{Draft, JpegEncoder};
pub use frame::{Colour, Frame, Layer};
use frame_info::FrameTable;
use header::Header;
pub use names::Id;
#[doc(hidden)]
pub use remains::{stated_filename, stated_length};
use sound::SoundHeader;

/// The bytes that a note or a comment starts with.
pub const MAGIC: &[u8; 4] = b"KFH\x14";
/// The bytes that a folder icon starts with.
pub const ICON_MAGIC: &[u8; 4] = b"KIC\x03";
/// Pixels in a row.
pub const WIDTH: usize = 320;
/// Rows.
pub const HEIGHT: usize = 240;
/// Samples a second.
pub const SAMPLE_RATE: u32 = 16364;
/// White, black, red, yellow, green and blue.
pub const PALETTE: [Rgba; 6] = [
    [0xFF, 0xFF, 0xFF, 0xFF],
    [0x10, 0x10, 0x10, 0xFF],
    [0xFF, 0x10, 0x10, 0xFF],
    [0xFF, 0xE7, 0x00, 0xFF],
    [0x00, 0x86, 0x31, 0xFF],
    [0x00, 0x38, 0xCE, 0xFF],
];

const SIGNATURE_SIZE: usize = 256;
/// The public half of the key with which every 3DS signs.
const MODULUS: [u8; SIGNATURE_SIZE] = hex_literal::hex!(
    "baffb31c05d7bdb6ed46ac400c378902b5f66fd44cc63dd3faaa51837167204f"
    "e3794ded8fb7a80f3b0c76e63e0ff513f424a73fe407618fef7f49f996a5fdb3"
    "a963a19026c94babbb28f57b9060f9f90312eff23c43d08ea85bcb2c02c982f8"
    "4c400e26f7a8a54071f5f750c5427a278279a0213f226d6416b9465bea6e0118"
    "879adde6994c8dccef1b23f271ddc1927e8387246d5fa04690b08e5a68aa80a4"
    "1ab1b73bf0a8c86e75c66d0164b244c04c96776f9119d54c33537d35cb398747"
    "4a10888272942c24c7f3bb8b0483ff9ec9abe3f6e7433f2adaba7f1f254efb4c"
    "a347a995af4357e403c943eeab889986837b7754e95d84a3fb6931c3516fa191"
);
static CONSOLE_KEY: LazyLock<PublicKey> =
    LazyLock::new(|| PublicKey::from_modulus(&MODULUS).expect("the built-in modulus is a valid key"));

/// What a file that starts with `head` is, if it is one of the 3DS's.
pub fn kind_of(head: &[u8]) -> Option<NoteKind> {
    const AFTER_HEADER: usize = 8 + header::SIZE;
    match head.first_chunk()? {
        ICON_MAGIC => Some(NoteKind::Icon),
        b"KFH\x14" if head.get(AFTER_HEADER..AFTER_HEADER + 3) == Some(b"KMC") => Some(NoteKind::Comment),
        b"KFH\x14" => Some(NoteKind::Kwz),
        _ => None,
    }
}

/// What a note says about itself, which takes none of its frames and tracks.
struct Outline {
    container: Container,
    kind: NoteKind,
    header: Header,
    sound: Option<SoundHeader>,
}

impl Outline {
    fn read(source: &dyn Source, container: Container) -> Result<Self> {
        let kind = match (
            container.find(Section::Icon),
            container.find(Section::Thumbnail).or(container.find(Section::Sound)),
        ) {
            (Some(_), _) => NoteKind::Icon,
            (_, None) => NoteKind::Comment,
            _ => NoteKind::Kwz,
        };
        let header = if kind == NoteKind::Icon {
            Header::of_icon()
        } else {
            Header::read(source, container.require(Section::Header)?)?
        };
        let sound = container.find(Section::Sound).map(|body| SoundHeader::read(source, body)).transpose()?;
        Ok(Self { container, kind, header, sound })
    }

    fn metadata(&self) -> Metadata {
        let mut metadata = self.header.metadata(self.kind);
        if let Some(sound) = &self.sound {
            metadata.bgm_speed = sound.bgm_speed().unwrap_or(metadata.speed);
            metadata.tracks = Track::ALL
                .into_iter()
                .zip(sound.tracks.iter().map(|range| range.len()))
                .filter(|&(_, size)| size > 0)
                .collect();
        }
        metadata
    }
}

pub(crate) fn read_metadata(source: &dyn Source) -> Result<Metadata> {
    Outline::read(source, Container::read(source)?.whole()?).map(|outline| outline.metadata())
}

/// A parsed file, borrowing its frames and tracks.
pub(crate) struct Kwz<'a> {
    data: &'a [u8],
    outline: Outline,
    frames: FrameTable<'a>,
}

impl<'a> Kwz<'a> {
    /// Gives `None` only after adding a fatal fault.
    pub fn parse(data: &'a [u8], faults: &mut Faults) -> Option<Self> {
        let container = faults.require(Container::read(&data).and_then(Container::whole))?;
        let outline = faults.require(Outline::read(&data, container))?;
        let frames = faults.require(FrameTable::read(data, &outline.container, outline.header.frame_count.into()))?;
        outline.container.check_crcs(data, faults);
        Some(Self { data, outline, frames })
    }
}

impl Document for Kwz<'_> {
    fn metadata(&self) -> Metadata {
        self.outline.metadata()
    }

    fn palette(&self) -> &'static [Rgba] {
        &PALETTE
    }

    fn decoder(&self) -> Box<dyn Decoder + '_> {
        Box::new(decode::FrameDecoder::new(&self.frames))
    }

    /// Every fourth pixel of its frame, or of as much as decodes.
    fn thumbnail(&self) -> Picture {
        let (metadata, mut decoder, mut pixels) = (self.metadata(), self.decoder(), vec![0; WIDTH * HEIGHT]);
        let _ = (0..=metadata.thumbnail_frame.min(metadata.frame_count - 1))
            .try_for_each(|index| decoder.decode(index).map(drop));
        decoder.paint(&PaintOptions { layers_visible: metadata.layers_visible, paper: None }, &mut pixels);
        let pixels = pixels.chunks(WIDTH).step_by(4).flat_map(|row| row.iter().step_by(4).copied()).collect();
        Picture { width: WIDTH / 4, height: HEIGHT / 4, pixels, palette: PALETTE.into() }
    }

    fn thumbnail_jpeg(&self) -> Option<&[u8]> {
        self.data[self.outline.container.find(Section::Thumbnail)?].get(container::CRC..)
    }

    fn track(&self, track: Track, as_stored: bool) -> Option<Pcm> {
        let codes = Some(&self.data[self.outline.sound.as_ref()?.tracks[track as usize].clone()])
            .filter(|codes| !codes.is_empty())?;
        let needs_repair = !as_stored && self.outline.header.is_from_dsi();
        let index = if needs_repair { sound::quietest_start(codes) } else { sound::FIRST_INDEX };
        Some(Pcm { rate: SAMPLE_RATE, channels: 1, samples: sound::decode(codes, index) })
    }

    fn effects(&self, frame: usize) -> u8 {
        self.frames.infos[frame].effects & 0xF
    }

    fn signature(&self, key: Option<&PublicKey>) -> Signature {
        let (signed, rest) = self.data.split_at(self.outline.container.end);
        Signature::of(rest.get(..SIGNATURE_SIZE), |stored| {
            key.unwrap_or_else(|| &CONSOLE_KEY).0.pkcs1v15_verify::<Sha256>(signed, stored).is_ok()
        })
    }

    fn objections(&self, name_on_disk: Option<&str>, _: Option<ConsoleId>) -> Vec<Error> {
        check::objections(self, name_on_disk)
    }
}
