//! `.ugo` menus: rows of fields, and the icons and previews of their items.

use base64ct::{Base64, Encoding};
use parapara_core::{Error, Result, words};

use super::{Preview, container};
use crate::ppm;

/// 32x32 pixels of 16 bits.
const ICON_SIZE: usize = 2048;

/// One field of a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Field {
    /// A number, an address or anything unknown. Each byte is one character, as in Latin-1.
    Plain(String),
    /// Text that the console shows, which is stored as UTF-16 in base 64.
    Label(String),
}

impl Field {
    /// Its text.
    pub fn text(&self) -> &str {
        let (Self::Plain(text) | Self::Label(text)) = self;
        text
    }

    fn stored(&self) -> Result<Vec<u8>> {
        match self {
            Self::Label(text) => {
                Ok(Base64::encode_string(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).into())
            }
            Self::Plain(text) => {
                let bytes: Option<_> =
                    text.chars().map(|glyph| u8::try_from(glyph).ok().filter(|byte| !b"\t\n".contains(byte))).collect();
                bytes.ok_or_else(|| {
                    Error::request(format!("{text:?} has a tab, a line end or a character outside Latin-1"))
                })
            }
        }
    }

    /// It counts as a label only if it would be written back the same.
    fn read(stored: &[u8], is_label: bool) -> Self {
        let plain: String = stored.iter().copied().map(char::from).collect();
        let label = is_label.then(|| {
            let bytes = Base64::decode_vec(&plain).ok()?;
            String::from_utf16(&words(&bytes).collect::<Vec<_>>()).ok().map(Self::Label)
        });
        label.flatten().filter(|label| label.stored().is_ok_and(|again| again == stored)).unwrap_or(Self::Plain(plain))
    }
}

/// One row. Its first field is its kind: 0 the layout, 1 the titles, 2 a choice, 3 a button, 4 an item.
pub type Row = Vec<Field>;

/// A file inside a menu.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Embedded {
    /// `tmb`, `ntft`, or `bin` for what is left over.
    pub extension: &'static str,
    /// Its bytes.
    pub bytes: Vec<u8>,
}

/// A page of Flipnote Hatena.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Menu {
    /// Its rows.
    pub rows: Vec<Row>,
    /// The files that items with an icon below 100 take in order; `None` if it has no such section.
    pub files: Option<Vec<Embedded>>,
    /// What follows the rows and the files. It is empty if that is zeros up to a multiple of 4 bytes, as is usual.
    pub padding: Vec<Vec<u8>>,
}

impl Menu {
    /// Reads a menu.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let sections = container::read(data)?;
        let row = |line: &[u8]| {
            let fields: Vec<_> = line.split(|&byte| byte == b'\t').collect();
            let is_label = |at: usize| {
                matches!((&fields[..], at), ([b"1", b"0", ..], 2..) | ([b"2" | b"3", ..], 2) | ([b"4", ..], 3))
            };
            fields.iter().enumerate().map(|(at, field)| Field::read(field, is_label(at))).collect()
        };
        Ok(Self {
            rows: sections[0].split(|&byte| byte == b'\n').map(row).collect(),
            files: sections.get(1).copied().map(files),
            padding: container::odd_padding(data, &sections),
        })
    }

    /// The file.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let line =
            |row: &Row| row.iter().map(Field::stored).collect::<Result<Vec<_>>>().map(|fields| fields.join(&b'\t'));
        let text = self.rows.iter().map(line).collect::<Result<Vec<_>>>()?.join(&b'\n');
        let files =
            self.files.as_ref().map(|files| files.iter().flat_map(|file| &file.bytes).copied().collect::<Vec<_>>());
        let sections: Vec<_> = [Some(&text[..]), files.as_deref()].into_iter().flatten().collect();
        Ok(container::write(&sections, &self.padding))
    }

    /// The rows of one kind, without that field.
    pub fn rows_of(&self, kind: u8) -> impl Iterator<Item = &[Field]> {
        self.rows.iter().filter_map(move |row| {
            row.split_first().filter(|(first, _)| first.text().parse() == Ok(kind)).map(|(_, rest)| rest)
        })
    }
}

fn files(mut rest: &[u8]) -> Vec<Embedded> {
    let mut files = Vec::new();
    while !rest.is_empty() {
        let (extension, size) = if rest.starts_with(ppm::MAGIC) { ("tmb", Preview::SIZE) } else { ("ntft", ICON_SIZE) };
        let (extension, size) = if size <= rest.len() { (extension, size) } else { ("bin", rest.len()) };
        files.push(Embedded { extension, bytes: rest[..size].into() });
        rest = &rest[size..];
    }
    files
}
