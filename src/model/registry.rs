//! The table of formats as data, and how a file is matched to one of them.

use std::path::Path;

use parapara_core::wording::{Phrase, Setting};
use parapara_core::{Error, Result, phrase};
use parapara_nitro::compression::Codec;

use crate::model::{Format, FormatEntry, Kind, Probe};
use crate::storage::Blob;
use crate::text::counted;

pub(crate) type Recognises = fn(&Probe<'_>) -> bool;

pub(crate) struct Registry {
    /// The first entry that recognises a file decides its format. When two inputs would get the same output name, the
    /// one whose extension is listed first keeps it.
    pub entries: &'static [FormatEntry],
    /// Files that an entry would wrongly take for its own, and that are therefore looked for first.
    pub lookalikes: &'static [(Recognises, Foreign)],
    /// Other kinds of file that users are likely to try, so that a message can name them.
    pub foreign: &'static [(Recognises, Foreign)],
    /// Files of games that have no handler, by their magic numbers.
    pub unread: &'static [(&'static [u8], Foreign)],
}

/// What a file turned out to be.
pub(crate) enum Identity {
    Ours(Format),
    Foreign(&'static Foreign),
    /// The file is named or compressed like one of ours, but its content cannot be read. It is reported as an error,
    /// since passing over it would hide a loss.
    Damaged(Error),
}

impl Registry {
    pub fn all(&self) -> impl Iterator<Item = Format> + Clone + use<> {
        self.entries.iter().map(Format)
    }

    /// The extensions of the formats that are not bundles.
    pub fn extensions(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.all().filter(|format| !format.is_ordinary_archive()).flat_map(|format| format.0.extensions).copied()
    }

    pub fn named(&self, name: &str) -> Result<Format> {
        parapara_core::names::choose(name, "no such format", self.all().map(|format| (format.name(), format)))
    }

    /// The format for a stream of `codec` whose content is of no known format.
    pub fn of_codec(&self, codec: Codec) -> Result<Format> {
        let format = self.all().find(|format| format.handler().codec() == Some(codec));
        format.ok_or_else(|| Error::unsupported(format!("{codec} streams are not read")))
    }

    /// What a game's file that starts with `head` is, if it is of a kind that is named and not read.
    pub fn unread(&self, head: &[u8]) -> Option<&'static Foreign> {
        self.unread.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, foreign)| foreign)
    }

    pub fn identify(&self, path: &Path, blob: &Blob) -> Result<Identity> {
        let head = blob.head(Blob::HEAD)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let extension = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        let probe = Probe { head: &head, blob, name: &name, extension };
        let among = |files: &'static [(Recognises, Foreign)]| {
            files.iter().find(|(recognises, _)| recognises(&probe)).map(|(_, foreign)| Identity::Foreign(foreign))
        };
        let ours = || self.all().find(|format| (format.0.recognises)(&probe)).map(Identity::Ours);
        Ok(among(self.lookalikes)
            .or_else(ours)
            .or_else(|| among(self.foreign))
            .or_else(|| self.unread(&head).map(Identity::Foreign))
            .unwrap_or_else(|| {
                match self.all().find(|format| format.kind() == Kind::Note && format.has_extension(extension)) {
                    Some(format) => Identity::Damaged(explain_damage(format.title(), &head)),
                    None => Identity::Foreign(if head.is_empty() { &EMPTY } else { &UNKNOWN }),
                }
            }))
    }
}

/// A kind of file that parapara recognises but does not read.
pub(crate) struct Foreign {
    /// A noun that takes an `s` in the plural.
    pub name: &'static str,
    /// What the user is told after naming such a file.
    explanation: &'static str,
    advice: Option<fn() -> Phrase>,
}

impl Foreign {
    pub const fn new(name: &'static str, explanation: &'static str) -> Self {
        Self { name, explanation, advice: None }
    }

    pub const fn advising(self, advice: fn() -> Phrase) -> Self {
        Self { advice: Some(advice), ..self }
    }

    pub fn error(&self) -> Error {
        self.advice.into_iter().fold(Error::unsupported(self.explanation), |error, advice| error.advising(advice()))
    }
}

static EMPTY: Foreign = Foreign::new("empty file", "the file is empty");
static UNKNOWN: Foreign = Foreign::new("other file", "not a format that parapara knows")
    .advising(|| phrase!("if it is raw data, {} FORMAT names its format", Setting::From));

/// Describes the damage to a file that has the extension of the format `title`, but starts with `head`.
fn explain_damage(title: &str, head: &[u8]) -> Error {
    let start = head.trim_ascii_start().to_ascii_lowercase();
    Error::malformed(match head {
        [] => EMPTY.explanation.into(),
        [blank @ (0x00 | 0xFF), ..] if head.iter().all(|byte| byte == blank) => {
            format!("named like a {title}, but it starts with only {blank:#04X} bytes, as a wiped file does")
        }
        [_] | [_, _] | [_, _, _] => format!("the file is cut short, to {}", counted(head.len(), "byte")),
        _ if start.starts_with(b"<!doctype html") || start.starts_with(b"<html") => {
            format!("named like a {title}, but it is a web page; download it again")
        }
        _ => format!("named like a {title}, but it starts with \"{}\"", head[..head.len().min(4)].escape_ascii()),
    })
}
