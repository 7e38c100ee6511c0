//! The encrypted lists of notes: `.lst` and `.pls`.

use std::{fmt, str::FromStr};

use md5::{Digest, Md5};
use parapara_core::{Error, Faults, Result, Severity, limits, names};

use crate::ppm::MODULUS;

/// A mark that a console's user puts on a note.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named for its picture")]
pub enum Sticker {
    Heart,
    Crown,
    Music,
    Skull,
}

impl Sticker {
    /// All four, in the order of their lists.
    pub const ALL: [Self; 4] = [Self::Heart, Self::Crown, Self::Music, Self::Skull];

    /// `heart`, `crown`, `music` or `skull`.
    pub fn name(self) -> &'static str {
        ["heart", "crown", "music", "skull"][self as usize]
    }
}

impl FromStr for Sticker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(text, "no such sticker", Self::ALL.map(|sticker| (sticker.name(), sticker)))
    }
}

/// What a list is for, which only its file name tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListKind {
    /// The notes of one folder, by bare name. All other lists hold whole paths.
    Folder,
    /// The notes that have a sticker.
    Sticker(Sticker),
    /// The notes that were saved last.
    Recent,
    /// Every note in the console's own memory.
    Console,
}

impl ListKind {
    /// Every kind.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Folder, Self::Recent, Self::Console].into_iter().chain(Sticker::ALL.map(Self::Sticker))
    }

    /// The kind that has this file name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|kind| kind.file_name().eq_ignore_ascii_case(name))
    }

    /// The name of its file.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Folder => "dirmemo2.lst",
            Self::Sticker(sticker) => ["mark0.pls", "mark1.pls", "mark2.pls", "mark3.pls"][sticker as usize],
            Self::Recent => "recent10.pls",
            Self::Console => "nand.pls",
        }
    }

    /// The size of its file.
    pub fn size(self) -> usize {
        match self {
            Self::Folder | Self::Console => 160_000,
            Self::Sticker(_) => 8000,
            Self::Recent => 4000,
        }
    }
}

impl fmt::Display for ListKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder => f.write_str("the notes of a folder"),
            Self::Sticker(sticker) => write!(f, "the notes with a {} sticker", sticker.name()),
            Self::Recent => f.write_str("the notes saved last"),
            Self::Console => f.write_str("the notes in the console's memory"),
        }
    }
}

/// One name or path in a list.
///
/// It displays as, and is parsed from, one line of text that loses nothing: `\xNN` stands for a byte that an editor
/// might not keep, and `\-` for an empty entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry(Vec<u8>);

const EMPTY_ENTRY: &str = r"\-";

impl Entry {
    /// An entry of these bytes, which may not hold a zero or a line feed.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.into();
        if bytes.contains(&0) || bytes.contains(&b'\n') {
            return Err(Error::request("an entry cannot hold a zero byte or a line feed"));
        }
        Ok(Self(bytes))
    }

    /// Its text, with U+FFFD for what is not UTF-8.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0).into()
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped = |bytes: &[u8]| bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect::<String>();
        let mut line = String::new();
        for chunk in self.0.utf8_chunks() {
            for glyph in chunk.valid().chars() {
                if glyph.is_control() || glyph.is_whitespace() || matches!(glyph, '\\' | '\u{FEFF}') {
                    line += &escaped(glyph.to_string().as_bytes());
                } else {
                    line.push(glyph);
                }
            }
            line += &escaped(chunk.invalid());
        }
        f.write_str(if line.is_empty() { EMPTY_ENTRY } else { &line })
    }
}

impl FromStr for Entry {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut parts = if line == EMPTY_ENTRY { "" } else { line }.split('\\');
        let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
        for part in parts {
            let digits = part.strip_prefix('x').and_then(|rest| rest.get(..2));
            let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
            bytes.push(byte.ok_or_else(|| Error::malformed(r"a \ must start \xNN; paths are written with /"))?);
            bytes.extend(&part.as_bytes()[3..]);
        }
        Self::new(bytes)
    }
}

/// A list, with all that is needed to write the same bytes again.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// The names or paths.
    pub entries: Vec<Entry>,
    /// The size of the file.
    pub size: usize,
    /// Whether the last entry lacks its line feed.
    pub open_ended: bool,
    /// The stored checksum, if it is not the right one.
    pub wrong_checksum: Option<u16>,
    /// The end of the file, from the first byte after the checksum that is not zero.
    pub padding: Vec<u8>,
}

/// Encrypts or decrypts.
fn crypt(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let key = [19..51, 99..115, 51..67].into_iter().flat_map(|range| &MODULUS[range]);
    bytes.iter().zip(key.cycle()).map(|(byte, key)| byte ^ key)
}

impl List {
    /// An empty list.
    pub fn new(kind: ListKind) -> Self {
        Self { entries: Vec::new(), size: kind.size(), open_ended: false, wrong_checksum: None, padding: Vec::new() }
    }

    /// Decrypts a list. A wrong checksum is no error.
    pub fn parse(data: &[u8]) -> Result<Self> {
        limits::LIST_BYTES.check(data.len() as u64)?;
        let text: Vec<u8> = crypt(data).take_while(|&byte| byte != 0).collect();
        let Some((&stored, rest)) = data.get(text.len() + 1..).and_then(<[u8]>::split_first_chunk) else {
            let problem = "the list has no end mark and checksum: it is blank, cut short or no list";
            return Err(Error::malformed(problem).at("entries", 0));
        };
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let mut list = Self {
            entries: lines.map(|line| Entry(line.strip_suffix(b"\n").unwrap_or(line).into())).collect(),
            size: data.len(),
            open_ended: text.last().is_some_and(|&last| last != b'\n'),
            wrong_checksum: None,
            padding: rest.iter().copied().skip_while(|&byte| byte == 0).collect(),
        };
        list.wrong_checksum = Some(u16::from_be_bytes(stored)).filter(|&stored| stored != list.checksum());
        Ok(list)
    }

    fn plain_text(&self) -> Vec<u8> {
        let mut text: Vec<u8> = self.entries.iter().flat_map(|entry| entry.0.iter().chain(b"\n")).copied().collect();
        if self.open_ended {
            text.pop();
        }
        text.push(0);
        text
    }

    /// The right checksum: bytes 6 and 8 of the MD5 of the plain text, the first as the high byte.
    pub fn checksum(&self) -> u16 {
        let digest = Md5::digest(self.plain_text());
        u16::from_be_bytes([digest[6], digest[8]])
    }

    /// What is wrong with it, as a list of `kind` if that is known.
    pub fn faults(&self, kind: Option<ListKind>) -> Faults {
        let mut faults = Faults::default();
        let end = self.plain_text().len();
        if let Some(stored) = self.wrong_checksum {
            let error = Error::malformed("it does not match the entries").at("checksum", end);
            faults.add(Severity::Damage, error.expected(format!("{:04X}", self.checksum()), format!("{stored:04X}")));
        }
        if self.open_ended {
            faults.warn(Error::malformed("the last entry has no line feed").at("entries", end - 1));
        }
        if !self.padding.is_empty() {
            faults.warn(Error::malformed("not empty").at("padding", self.size.saturating_sub(self.padding.len())));
        }
        if let Some(kind) = kind.filter(|kind| kind.size() != self.size) {
            faults.warn(Error::malformed("the file has an unusual size").expected(kind.size(), self.size));
        }
        faults
    }

    /// The file. It fails if the entries do not fit its size.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        limits::LIST_BYTES.check(self.size as u64)?;
        let mut bytes: Vec<u8> = crypt(&self.plain_text()).collect();
        bytes.extend(self.wrong_checksum.unwrap_or_else(|| self.checksum()).to_be_bytes());
        let Some(room) = self.size.checked_sub(bytes.len()) else {
            let error = Error::over_limit(format!("the list cannot hold {} entries", self.entries.len()));
            return Err(error.expected(format_args!("at most {} bytes", self.size), bytes.len()));
        };
        let padding = &self.padding[self.padding.len().saturating_sub(room)..];
        bytes.resize(self.size - padding.len(), 0);
        bytes.extend(padding);
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn an_empty_list_is_the_three_published_bytes() {
        let bytes = List::new(ListKind::Recent).to_bytes().unwrap();
        assert_eq!((&bytes[..4], bytes.len()), (&[0xF7, 0xA0, 0xCD, 0][..], 4000));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_list_comes_back_through_its_text(
            text in prop::collection::vec(prop_oneof![1..=255u8, Just(b'\n'), Just(b'\\')], 0..150),
            rest in prop::collection::vec(prop_oneof![any::<u8>(), Just(0)], 2..9),
        ) {
            let file: Vec<u8> = crypt(&[&text[..], &[0]].concat()).chain(rest).collect();
            let mut list = List::parse(&file).unwrap();
            list.entries = list.entries.iter().map(|entry| entry.to_string().trim().parse().unwrap()).collect();
            prop_assert_eq!(list.to_bytes().unwrap(), file);
        }
    }
}
