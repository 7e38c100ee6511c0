//! A handler for each format, and the table of them. Adding a format means one module and one entry here.

mod archive;
mod banner;
mod bundle;
mod checksum;
mod compressed;
mod disk;
mod font;
mod foreign;
mod graphics;
mod hatena;
mod list;
mod messages;
mod note;
mod options;
mod patch;
mod sound;
mod textures;

use crate::model::{FormatEntry, Registry};

pub(crate) static REGISTRY: Registry =
    Registry { entries: ENTRIES, lookalikes: foreign::LOOKALIKES, foreign: foreign::OTHERS, unread: foreign::UNREAD };

/// The table of formats. Its order matters: see [`Registry::entries`].
const ENTRIES: &[FormatEntry] = &[
    // These two come first, because each starts with a name, which could spell the magic number of any other format.
    archive::ROM,
    bundle::TAR,
    bundle::ZIP,
    bundle::SEVEN_ZIP,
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
    graphics::screen::NSCR,
    graphics::animations::NANR,
    graphics::cells::NCER,
    graphics::tiles::NCGR,
    graphics::palette::NCLR,
    sound::archive::SDAT,
    sound::sequence::SSEQ,
    sound::sequence::SSAR,
    sound::bank::SBNK,
    sound::waves::SWAR,
    sound::waves::SWAV,
    sound::waves::STRM,
    archive::NARC,
    archive::PAK201,
    hatena::TMB,
    hatena::NTFT,
    hatena::NPF,
    hatena::NBF,
    hatena::UGO,
    banner::BANNER,
    patch::XDELTA,
    patch::BPS,
    // A plain PAK has no magic number. It starts with a count, which no magic number of a later format could be.
    archive::PAK,
    graphics::screen::NTFS,
    graphics::tiles::NTFT,
    graphics::palette::NTFP,
    // New formats go here, so that no result of an older one loses its name to a namesake.
    graphics::multicells::NMAR,
    graphics::multicells::NMCR,
    textures::NSBMD,
    textures::NSBTX,
    font::NFTR,
    messages::BMG,
    compressed::LZ10,
    compressed::LZ11,
    compressed::LZ77,
    compressed::RLE,
    compressed::HUFF4,
    compressed::HUFF8,
    compressed::BLZ,
    compressed::LZSS,
    compressed::YAZ0,
];
