//! Output names that are made of what a note says about itself.

use std::path::PathBuf;
use std::str::FromStr;

use parapara_core::{Error, Result};
use parapara_flipnote::Region;

use super::Record;
use crate::text::{dates, safe_name};

/// Gives a field's text, from the note and the hash of its file.
type Field = fn(&Record, &str) -> String;

const FIELDS: &[(&str, Field)] = &[
    ("author", |note, _| note.metadata.authors.current.display_name()),
    ("id", |note, _| note.metadata.authors.current.id.clone()),
    ("root_author", |note, _| note.metadata.authors.root.display_name()),
    ("root_id", |note, _| note.metadata.authors.root.id.clone()),
    ("parent_author", |note, _| note.metadata.authors.parent.display_name()),
    ("parent_id", |note, _| note.metadata.authors.parent.id.clone()),
    ("date", |note, _| saved(note, "%Y-%m-%d")),
    ("time", |note, _| saved(note, "%H-%M-%S")),
    ("year", |note, _| saved(note, "%Y")),
    ("month", |note, _| saved(note, "%m")),
    ("day", |note, _| saved(note, "%d")),
    ("name", |note, _| note.path.file_stem().unwrap_or_default().to_string_lossy().into()),
    ("filename", |note, _| note.metadata.authors.current.filename.clone()),
    ("folder", |note, _| note.folder.clone()),
    ("region", |note, _| note.region.or(note.metadata.authors.current.region).map_or("", Region::name).into()),
    ("hash", |_, hash| hash.into()),
];

fn saved(note: &Record, format: &str) -> String {
    dates::wall_time(note.metadata.modified).strftime(format).to_string()
}

#[derive(Debug, Clone)]
enum Piece {
    Text(String),
    Field(&'static str, Field),
}

/// A pattern for the names of results, such as `{author}/{date}_{name}`. `docs/cards.md` lists the fields.
#[derive(Debug, Clone)]
pub struct Template {
    /// The folders, and then the name.
    parts: Vec<Vec<Piece>>,
}

impl Template {
    /// `{date}_{time}_{author}`, without the spaces and dots around the author's name, or the `_` before a blank one.
    pub(crate) fn tidy() -> Self {
        let name: Field = |note, _| {
            let (time, author) = (saved(note, "%Y-%m-%d_%H-%M-%S"), note.metadata.authors.current.display_name());
            match author.trim_matches(|character: char| character.is_whitespace() || character == '.') {
                "" => time,
                author => format!("{time}_{author}"),
            }
        };
        Self { parts: vec![vec![Piece::Field("tidy", name)]] }
    }

    /// A relative path that is safe on any system, whatever the note holds.
    pub(crate) fn render(&self, note: &Record, hash: &str) -> PathBuf {
        let text = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Field(_, field) => field(note, hash),
        };
        self.parts.iter().map(|part| safe_name(&part.iter().map(text).collect::<String>())).collect()
    }

    pub(crate) fn has_hash(&self) -> bool {
        self.parts.iter().flatten().any(|piece| matches!(piece, Piece::Field("hash", _)))
    }
}

impl FromStr for Template {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { parts: text.split(['/', '\\']).map(parse_part).collect::<Result<_>>()? })
    }
}

fn parse_part(mut rest: &str) -> Result<Vec<Piece>> {
    if matches!(rest, "" | "." | "..") {
        return Err(Error::request("a name is a path inside the output folder, with no empty part, . or .."));
    }
    let mut pieces = Vec::new();
    while let Some((text, after)) = rest.split_once('{') {
        let key;
        (key, rest) = after.split_once('}').ok_or_else(|| Error::request("a { is not closed"))?;
        let &(key, field) = FIELDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).ok_or_else(|| {
            let keys: Vec<_> = FIELDS.iter().map(|(key, _)| *key).collect();
            Error::request("no such field").expected(format_args!("one of {}", keys.join(", ")), key)
        })?;
        pieces.extend([Piece::Text(text.into()), Piece::Field(key, field)]);
    }
    pieces.push(Piece::Text(rest.into()));
    Ok(pieces)
}
