//! Choosing notes by what their headers and their card say.

use std::ops::RangeInclusive;

use jiff::{ToSpan, civil};
use parapara_core::{Error, Result};
use parapara_flipnote::card::Sticker;
use parapara_flipnote::{Author, Timestamp};

use super::record::person_id;
use super::{Record, RecordMaker};
use crate::model::{Found, Input, Kind};
use crate::text::{dates, fold};

/// What a note that a filter left out is reported as.
pub(crate) const UNSELECTED_NOTE: &str = "unselected note";

/// Which notes are wanted. A note must meet every field that is set, and any one value of a field. The default takes
/// all. Letter case, accents and the width of characters never count.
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
    /// Part of the name of the author who started the note.
    pub root_authors: Vec<String>,
    /// That author's ID.
    pub root_ids: Vec<String>,
    /// Part of the name of the author of the version that the note is based on.
    pub parent_authors: Vec<String>,
    /// That author's ID.
    pub parent_ids: Vec<String>,
}

impl Filter {
    /// Whether it takes every note.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it takes this note.
    pub fn accepts(&self, note: &Record) -> bool {
        let (authors, saved) = (&note.metadata.authors, note.metadata.modified);
        let is_folder = |wanted: &String| {
            let wanted = fold(wanted).replace('\\', "/");
            format!("{}/", fold(&note.folder)).starts_with(&format!("{}/", wanted.trim_matches('/')))
                || note.folder_kind.is_some_and(|kind| kind.name() == wanted)
        };
        is_among(&authors.current, &self.authors, &self.ids)
            && is_among(&authors.root, &self.root_authors, &self.root_ids)
            && is_among(&authors.parent, &self.parent_authors, &self.parent_ids)
            && self.since.is_none_or(|since| saved >= since)
            && self.until.is_none_or(|until| saved <= until)
            && any(&self.stickers, |sticker| note.stickers.contains(sticker))
            && any(&self.folders, is_folder)
    }

    /// `walk` with all but the notes that this filter takes passed over. An empty filter changes nothing. A note whose
    /// headers cannot be read stays, since it may be one of those that are wanted.
    pub fn choose(&self, walk: impl Iterator<Item = Found>) -> impl Iterator<Item = Found> {
        let mut recorder = RecordMaker::default();
        walk.map(move |found| match found {
            _ if self.is_empty() => found,
            Found::Input(input) if input.format().kind() != Kind::Note => {
                Found::PassedOver(input.path().into(), input.format().title())
            }
            Found::Input(input) if matches!(self.record_if_taken(&input, &mut recorder), Ok(None)) => {
                Found::PassedOver(input.path().into(), UNSELECTED_NOTE)
            }
            _ => found,
        })
    }

    /// The record of the note `input`, if this filter takes it. Sticker lists are read only if the filter needs them.
    pub(crate) fn record_if_taken(&self, input: &Input, recorder: &mut RecordMaker) -> Result<Option<Record>> {
        let mut note = recorder.record(input)?;
        if !self.stickers.is_empty() {
            recorder.add_stickers(&input.workspace, &mut note);
        }
        Ok(self.accepts(&note).then_some(note))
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

/// Whether one of `values` passes `test`, or there are none to choose by.
fn any<T>(values: &[T], test: impl Fn(&T) -> bool) -> bool {
    values.is_empty() || values.iter().any(test)
}

fn is_among(author: &Author, names: &[String], ids: &[String]) -> bool {
    // Authors spell with the console's button symbols, whose look-alikes fold to letters that anyone can type.
    let has_name =
        |part: &String| [&author.name, &author.display_name()].iter().any(|own| fold(own).contains(&fold(part)));
    let has_id = |wanted: &String| {
        [&author.id, &person_id(author)]
            .iter()
            .any(|own| own.replace('-', "").eq_ignore_ascii_case(&wanted.replace('-', "")))
    };
    any(names, has_name) && any(ids, has_id)
}
