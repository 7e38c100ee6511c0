//! The boxes that come before the samples. Their order, versions and constants are those that FFmpeg writes, which is
//! what players meet most.

use parapara_core::TICKS_PER_SECOND;

use super::{boxes::Atom, options::Options, track::Track};
use crate::Tags;

pub(super) const UNITS_PER_TICK: u32 = 100;
/// Time units in a second, for the picture and the movie as a whole. Milliseconds would not hold a frame's length.
pub(super) const TIMESCALE: u32 = TICKS_PER_SECOND * UNITS_PER_TICK;
/// 1.0 with 16 bits after the point.
pub(super) const ONE: u32 = 1 << 16;
pub(super) const IDENTITY: [u32; 9] = [ONE, 0, 0, 0, ONE, 0, 0, 0, 1 << 30];

const SECONDS_FROM_1904_TO_1970: i64 = 2_082_844_800;
const FULL_VOLUME: u16 = 1 << 8;
/// `und`, in five bits a letter.
const NO_LANGUAGE: u16 = 0x55C4;
const ENABLED: u32 = 1;
const IN_MOVIE: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// With its width and height.
    Video(u16, u16),
    Sound,
    Chapters,
}

/// A track, with the boxes that only its kind has.
pub(super) struct Media<'a> {
    pub kind: Kind,
    pub track: &'a Track,
    /// Such as `vmhd`.
    pub header: Atom<'a>,
    pub tables: Atom<'a>,
}

impl Media<'_> {
    /// How long it plays, in the movie's units. The limit on an output's length keeps that within 32 bits.
    fn duration(&self) -> u32 {
        let (Track { played, .. }, timescale) = (self.track, u64::from(self.track.timescale));
        (((played.end - played.start) * u64::from(TIMESCALE) + timescale / 2) / timescale) as u32
    }
}

/// The start of a sample description, which refers to the first and only data reference.
pub(super) fn description<'a>(kind: &[u8; 4]) -> Atom<'a> {
    Atom::new(kind).halves(&[0, 0, 0, 1])
}

/// The `ftyp` and `moov` boxes. Tracks are numbered from 1 in the order of `tracks`.
pub(super) fn build<'a>(tracks: Vec<Media<'a>>, chapter_list: Option<Atom<'a>>, options: &Options) -> [Atom<'a>; 2] {
    let time = options.created.and_then(|unix| unix.checked_add(SECONDS_FROM_1904_TO_1970)?.try_into().ok());
    let time = time.unwrap_or(0);
    let has_video = tracks.iter().any(|media| matches!(media.kind, Kind::Video(..)));
    let brands: &[u8] = if has_video { b"isomiso2avc1mp41" } else { b"M4A isomiso2" };
    let chapters = (1..).zip(&tracks).find(|(_, media)| media.kind == Kind::Chapters).map(|(id, _)| id);
    let duration = tracks.iter().map(Media::duration).max().unwrap_or(0);
    let header = dated(b"mvhd", 0, time, &[TIMESCALE], duration)
        .words(&[ONE])
        .halves(&[FULL_VOLUME, 0, 0, 0, 0, 0])
        .words(&IDENTITY)
        .words(&[0, 0, 0, 0, 0, 0, tracks.len() as u32 + 1]);
    let user_data = Atom::new(b"udta").with_all(tag_list(&options.tags)).with_all(chapter_list);
    let movie = Atom::new(b"moov")
        .with(header)
        .with_all((1..).zip(tracks).map(|(id, media)| track_box(media, id, chapters, time)))
        .with_all(Some(user_data).filter(Atom::has_children));
    [Atom::new(b"ftyp").bytes(&brands[..4]).words(&[0x200]).bytes(brands), movie]
}

/// A box that starts with the times of creation and change, the fields `between` and a duration. Some readers know
/// only version 0, so version 1 is kept for the times after 2040 that need it.
fn dated<'a>(kind: &[u8; 4], flags: u32, time: u64, between: &[u32], duration: u32) -> Atom<'a> {
    match u32::try_from(time) {
        Ok(time) => Atom::full(kind, 0, flags).words(&[time; 2]).words(between).words(&[duration]),
        Err(_) => Atom::full(kind, 1, flags).bytes(&time.to_be_bytes().repeat(2)).words(between).words(&[0, duration]),
    }
}

fn track_box(media: Media<'_>, id: u32, chapters: Option<u32>, time: u64) -> Atom<'_> {
    let (duration, Media { kind, track, header, tables }) = (media.duration(), media);
    // The chapters' track is not enabled, or players would show it as subtitles.
    let (flags, handler_kind, name) = match kind {
        Kind::Video(..) => (ENABLED | IN_MOVIE, b"vide", "VideoHandler"),
        Kind::Sound => (ENABLED | IN_MOVIE, b"soun", "SoundHandler"),
        Kind::Chapters => (IN_MOVIE, b"text", "SubtitleHandler"),
    };
    let (alternate_group, volume) = if kind == Kind::Sound { (1, FULL_VOLUME) } else { (0, 0) };
    let (width, height) = if let Kind::Video(width, height) = kind { (width, height) } else { (0, 0) };
    let track_header = dated(b"tkhd", flags, time, &[id, 0], duration)
        .words(&[0, 0])
        .halves(&[0, alternate_group, volume, 0])
        .words(&IDENTITY)
        .halves(&[width, 0, height, 0]);
    let edits = Atom::full(b"elst", 0, 0).words(&[1, duration, track.played.start as u32, ONE]);
    let reference = |chapters| Atom::new(b"tref").with(Atom::new(b"chap").words(&[chapters]));
    // The flag says that the samples are in this same file.
    let location = Atom::new(b"dinf").with(Atom::full(b"dref", 0, 0).words(&[1]).with(Atom::full(b"url ", 0, 1)));
    let media = Atom::new(b"mdia")
        .with(dated(b"mdhd", 0, time, &[track.timescale], track.played.end as u32).halves(&[NO_LANGUAGE, 0]))
        .with(handler(handler_kind, &[0; 4], name))
        .with(Atom::new(b"minf").with_all([header, location, tables]));
    Atom::new(b"trak")
        .with(track_header)
        .with(Atom::new(b"edts").with(edits))
        .with_all(chapters.filter(|&chapters| chapters != id).map(reference))
        .with(media)
}

fn handler<'a>(kind: &[u8; 4], maker: &[u8; 4], name: &str) -> Atom<'a> {
    Atom::full(b"hdlr", 0, 0).words(&[0]).bytes(kind).bytes(maker).words(&[0, 0]).bytes(name.as_bytes()).bytes(&[0])
}

/// The tags as iTunes writes them.
fn tag_list<'a>(tags: &Tags) -> Option<Atom<'a>> {
    const UTF_8: u32 = 1;
    let item =
        |(name, text): (_, &str)| Atom::new(name).with(Atom::new(b"data").words(&[UTF_8, 0]).bytes(text.as_bytes()));
    let list = Atom::new(b"ilst").with_all(tags.named([b"\xA9nam", b"\xA9ART", b"\xA9day", b"\xA9cmt"]).map(item));
    list.has_children().then(|| Atom::full(b"meta", 0, 0).with(handler(b"mdir", b"appl", "")).with(list))
}
