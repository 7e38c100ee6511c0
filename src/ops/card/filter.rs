//! Choosing notes by what their headers and their card say.

use std::ops::RangeInclusive;

use jiff::{ToSpan, civil};
use parapara_core::{Error, Result};
use parapara_flipnote::Timestamp;
use parapara_flipnote::card::Sticker;

use super::Record;
use crate::text::dates;

/// Which notes are wanted. A note must meet every field that is set, and any one value of a field. The default takes
/// all. Letter case never counts.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filter {
    /// Part of the current author's name.
    pub authors: Vec<String>,
    /// The current author's ID. For a note converted from a DSi, the author's DSi ID matches too.
    pub ids: Vec<String>,
    /// The earliest time of saving.
    pub since: Option<Timestamp>,
    /// The latest time of saving.
    pub until: Option<Timestamp>,
    /// A sticker that the note has.
    pub stickers: Vec<Sticker>,
    /// The note's [`folder`](Record::folder), a folder above that, or the name of a kind of folder, such as `backup`.
    pub folders: Vec<String>,
}

impl Filter {
    /// Whether it takes every note.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it takes this note.
    pub fn accepts(&self, note: &Record) -> bool {
        fn any<T>(values: &[T], test: impl Fn(&T) -> bool) -> bool {
            values.is_empty() || values.iter().any(test)
        }
        let (author, saved) = (&note.metadata.authors.current, note.metadata.modified);
        let is_author = |part: &String| {
            [&author.name, &author.display_name(), &author.display_name().chars().map(uncircled).collect()]
                .iter()
                .any(|name| name.to_lowercase().contains(&part.to_lowercase()))
        };
        let is_id = |wanted: &String| {
            let on_dsi = note.metadata.dsi_authors.iter().map(|authors| &authors.current);
            on_dsi.chain([author]).any(|own| own.id.replace('-', "").eq_ignore_ascii_case(&wanted.replace('-', "")))
        };
        let is_folder = |wanted: &String| {
            let wanted = wanted.to_lowercase().replace('\\', "/");
            format!("{}/", note.folder.to_lowercase()).starts_with(&format!("{}/", wanted.trim_matches('/')))
                || note.folder_kind.is_some_and(|kind| kind.name() == wanted)
        };
        any(&self.authors, is_author)
            && any(&self.ids, is_id)
            && self.since.is_none_or(|since| saved >= since)
            && self.until.is_none_or(|until| saved <= until)
            && any(&self.stickers, |sticker| note.stickers.contains(sticker))
            && any(&self.folders, is_folder)
    }

    /// The first and the last second of `2015`, `2015-05`, `2015-05-10` or `2015-05-10T20:02:36`.
    pub fn period(text: &str) -> Result<RangeInclusive<Timestamp>> {
        let text = text.trim();
        let (rest, length) = match text.len() {
            4 => ("-01-01", 1.year()),
            7 => ("-01", 1.month()),
            10 => ("", 1.day()),
            16 => ("", 1.minute()),
            _ => ("", 1.second()),
        };
        let unreadable = |_| Error::request("not a date").expected("2015, 2015-05, 2015-05-10 or with T20:02:36", text);
        let first: civil::DateTime = format!("{text}{rest}").parse().map_err(unreadable)?;
        let last = first.saturating_add(length).saturating_sub(1.second());
        let nearest = |time: civil::DateTime| {
            dates::stamp(time).unwrap_or(Timestamp(if time.year() < 2000 { 0 } else { u32::MAX }))
        };
        Ok(nearest(first)..=nearest(last))
    }
}

/// Turns a circled letter into a plain one. Authors spell their names with the console's button symbols, which nobody
/// can type in a search.
fn uncircled(character: char) -> char {
    match character {
        'Ⓐ'..='Ⓩ' => char::from(b'A' + (u32::from(character) - u32::from('Ⓐ')) as u8),
        other => other,
    }
}
