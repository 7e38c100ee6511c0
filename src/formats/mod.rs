//! The table of formats, and how a file is matched to one. Adding a format means one module and one entry here.

mod archive;
mod banner;
mod checksum;
mod compressed;
mod disk;
mod foreign;
pub(crate) mod graphics;
mod handler;
mod hatena;
mod list;
mod note;
mod options;
pub(crate) mod sound;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use parapara_core::{Error, Result, names};

use crate::input::{Blob, Input};
pub(crate) use compressed::Wrapper;
pub(crate) use foreign::is_zip_like;
use foreign::{Foreign, extension_by_magic};
pub(crate) use handler::{Entry, Handler, Kind, Probe};

/// The first entry that recognises a file has it. Earlier extensions also have the better right to an output name.
static FORMATS: &[Entry] = &[
    // It starts with a title, which may spell any magic.
    archive::ROM,
    note::PPM,
    note::KWZ,
    note::KWC,
    note::ICON,
    list::LST,
    list::PLS,
    list::UNDESCRIBED,
    options::OPTIONS,
    disk::SAVE,
    disk::CARD_IMAGE,
    graphics::NSCR,
    graphics::NANR,
    graphics::NCER,
    graphics::NCGR,
    graphics::NCLR,
    sound::SDAT,
    sound::SSEQ,
    sound::SSAR,
    sound::SBNK,
    sound::SWAR,
    sound::SWAV,
    sound::STRM,
    archive::NARC,
    archive::PAK201,
    hatena::TMB,
    hatena::NTFT,
    hatena::NPF,
    hatena::NBF,
    hatena::UGO,
    banner::BANNER,
    // It has no magic, so all that has one comes first.
    archive::PAK,
    graphics::raw::NTFS,
    graphics::raw::NTFT,
    graphics::raw::NTFP,
    compressed::LZ10,
    compressed::LZ11,
    compressed::LZ77,
    compressed::RLE,
    compressed::HUFF4,
    compressed::HUFF8,
    compressed::BLZ,
    compressed::LZSS,
];

/// A format that parapara reads.
#[derive(Clone, Copy)]
pub struct Format(&'static Entry);

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(Self)
    }

    /// Its short name, such as `ppm`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What people call it, such as `DSi Flipnote`.
    pub fn title(self) -> &'static str {
        self.0.title
    }

    pub(crate) fn extension(self) -> &'static str {
        self.0.extensions.first().unwrap_or(&"bin")
    }

    pub(crate) fn has_extension(self, extension: &str) -> bool {
        self.0.extensions.iter().any(|ours| ours.eq_ignore_ascii_case(extension))
    }

    pub(crate) fn is_headerless(self) -> bool {
        self.handler().is_headerless()
    }

    pub(crate) fn kind(self) -> Kind {
        self.0.kind
    }

    pub(crate) fn handler(self) -> &'static dyn Handler {
        self.0.handler
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(text, "no such format", Self::all().map(|format| (format.name(), format)))
    }
}

pub(crate) fn extensions() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().flat_map(|entry| entry.extensions).copied()
}

pub(crate) enum Identity {
    Ours(Format),
    Foreign(&'static Foreign),
    /// Named like one of ours, but its content is not: passing over it would hide a loss.
    Ruined(Error),
}

pub(crate) fn identify(path: &Path, blob: &Blob) -> Result<Identity> {
    let head = blob.head(Probe::HEAD)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let probe =
        Probe { head: &head, blob, name: &name, extension: name.rsplit_once('.').map_or("", |(_, ending)| ending) };
    if archive::is_lone_header(&probe) {
        return Ok(Identity::Foreign(&foreign::ROM_HEADER));
    }
    if let Some(entry) = FORMATS.iter().find(|entry| (entry.recognises)(&probe)) {
        return Ok(Identity::Ours(Format(entry)));
    }
    if let Some(foreign) = foreign::recognise(&probe) {
        return Ok(Identity::Foreign(foreign));
    }
    Ok(match FORMATS.iter().find(|entry| entry.kind == Kind::Note && entry.extensions.contains(&probe.extension)) {
        Some(entry) => Identity::Ruined(foreign::explain_ruin(entry.title, &head)),
        None => Identity::Foreign(if head.is_empty() { &foreign::EMPTY } else { &foreign::UNKNOWN }),
    })
}

/// The extension for a member that has no name: that of its format, or else one that its first bytes suggest.
pub(crate) fn extension_of(input: Option<&Input>, stored: &Blob) -> Result<&'static str> {
    match input.and_then(|input| input.format().0.extensions.first()) {
        Some(extension) => Ok(extension),
        None => Ok(extension_by_magic(&input.map_or(stored, |input| &input.blob).head(4)?)),
    }
}
