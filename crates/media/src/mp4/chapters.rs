//! Chapters, as a QuickTime text track and as Nero's list.

use std::io::{Seek, Write};

use parapara_core::Result;

use super::{
    boxes::Atom,
    file::File,
    index::{IDENTITY, Kind, Media, TIMESCALE, description},
    track::{CHUNK_BYTES, SIZE_BYTES, Track},
};

/// Nero's list has one byte for the length of a title.
const MAX_TITLE_BYTES: usize = 255;

pub(super) struct Chapters<'a> {
    /// Each title, and how long its chapter lasts.
    chapters: Vec<(&'a str, u32)>,
    track: Track,
}

impl<'a> Chapters<'a> {
    pub fn new(mut chapters: Vec<(&'a str, u32)>) -> Self {
        for (title, _) in &mut chapters {
            *title = (0..=title.len().min(MAX_TITLE_BYTES)).rev().find_map(|end| title.get(..end)).unwrap_or("");
        }
        Self { track: Track::new(TIMESCALE, 0, chapters.iter().map(|&(_, duration)| duration)), chapters }
    }

    /// How much the track's tables grow when it is written.
    pub fn growth(&self) -> usize {
        self.chapters.len() * SIZE_BYTES + CHUNK_BYTES
    }

    /// Writes all of them as one chunk.
    pub fn write(&mut self, file: &mut File<impl Write + Seek>) -> Result<()> {
        /// A box that tells Apple's players that the text is UTF-8.
        const ENCODING: &[u8] = b"\0\0\0\x0Cencd\0\0\x01\0";
        self.chapters.iter().try_for_each(|(title, _)| {
            file.put(&mut self.track, &[&(title.len() as u16).to_be_bytes(), title.as_bytes(), ENCODING].concat())
        })
    }

    pub fn media(&self) -> Media<'_> {
        const DITHER_COPY: u16 = 0x40;
        const GREY: u16 = 0x8000;
        let header = Atom::new(b"gmhd")
            .with(Atom::full(b"gmin", 0, 0).halves(&[DITHER_COPY, GREY, GREY, GREY, 0, 0]))
            .with(Atom::new(b"text").words(&IDENTITY));
        // The text is never drawn: it has no colour and no area, and its one font has no name.
        let fonts = Atom::new(b"ftab").halves(&[1, 1]).bytes(&[0]);
        let style = description(b"text").words(&[1]).bytes(&[0; 18]).halves(&[1, 0, 0, 0]).with(fonts);
        Media { kind: Kind::Chapters, track: &self.track, header, tables: self.track.tables(style, None) }
    }

    /// Nero's list holds 255 chapters. With more there is none, because a player that prefers it would lose the rest.
    pub fn nero_list(&self) -> Option<Atom<'a>> {
        const UNITS_PER_SECOND: u64 = 10_000_000;
        let mut list = Atom::full(b"chpl", 1, 0).words(&[0]).bytes(&[self.chapters.len().try_into().ok()?]);
        let mut start = 0;
        for &(title, duration) in &self.chapters {
            let time = start * UNITS_PER_SECOND / u64::from(TIMESCALE);
            list = list.bytes(&time.to_be_bytes()).bytes(&[title.len() as u8]).bytes(title.as_bytes());
            start += u64::from(duration);
        }
        Some(list)
    }
}
