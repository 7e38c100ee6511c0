//! `.ugo` menus.

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, limits, phrase};
use parapara_flipnote::hatena::{Embedded, Field, Menu};
use serde::{Deserialize, Serialize};

use crate::model::{CheckOptions, Description, Handler, Input, Member, MemberFile, Packing, Unpacking};
use crate::storage::Sink;

// The numbers that start the rows of a menu.
const TITLES: u8 = 1;
const CHOICE: u8 = 2;
const BUTTON: u8 = 3;
const ITEM: u8 = 4;

pub(super) struct Menus;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    rows: Vec<Vec<FieldEntry>>,
    files: Option<Vec<MemberFile>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    padding: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected text, a whole number, or {\"label\": text}")]
enum FieldEntry {
    Number(u32),
    Plain(String),
    Label { label: String },
}

impl From<Field> for FieldEntry {
    fn from(field: Field) -> Self {
        match field {
            Field::Label(label) => Self::Label { label },
            Field::Plain(text) => text
                .parse()
                .ok()
                .filter(|number: &u32| number.to_string() == text)
                .map_or(Self::Plain(text), Self::Number),
        }
    }
}

impl From<FieldEntry> for Field {
    fn from(entry: FieldEntry) -> Self {
        match entry {
            FieldEntry::Number(number) => Self::Plain(number.to_string()),
            FieldEntry::Plain(text) => Self::Plain(text),
            FieldEntry::Label { label } => Self::Label(label),
        }
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    titles: &'a [&'a str],
    choices: Vec<Link<'a>>,
    buttons: Vec<Link<'a>>,
    items: Vec<Link<'a>>,
}

#[derive(Serialize)]
struct Link<'a> {
    url: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    icon: Option<&'a str>,
    label: &'a str,
}

fn open(input: &Input) -> Result<Menu> {
    Menu::parse(&input.blob.bytes(limits::TEXT_BYTES)?)
}

fn text(row: &[Field], at: usize) -> &str {
    row.get(at).map_or("", Field::text)
}

impl Handler for Menus {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let menu = open(input)?;
        let titles: Vec<_> = menu.rows_of(TITLES).flat_map(|row| row.iter().skip(1).map(Field::text)).collect();
        let links =
            |kind| menu.rows_of(kind).map(|row| Link { url: text(row, 0), icon: None, label: text(row, 1) }).collect();
        let items =
            menu.rows_of(ITEM).map(|row| Link { url: text(row, 0), icon: Some(text(row, 1)), label: text(row, 2) });
        let mut description = Description::new(&Fields {
            titles: &titles,
            choices: links(CHOICE),
            buttons: links(BUTTON),
            items: items.collect(),
        });
        description.line("Titles", titles.join(" | "));
        for (kind, name, label) in [(CHOICE, "Choice", 1), (BUTTON, "Button", 1), (ITEM, "Item", 2)] {
            menu.rows_of(kind).for_each(|row| {
                description.line(name, format!("{} <{}>", text(row, label), text(row, 0)).trim_start())
            });
        }
        Ok(description)
    }

    fn refusal(&self, input: &Input) -> Option<(&'static str, Error)> {
        let advice = phrase!("{} gives a menu as JSON, with its icons and previews", Operation::Unpack);
        Some((input.format().title(), Error::request("a menu is no picture").advising(advice)))
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        let files = open(input)?.files.into_iter().flatten().enumerate();
        let member = |(number, file): (usize, Embedded)| Member {
            number: Some(number),
            ..Member::named(format!("{number:03}.{}", file.extension).into(), Ok(file.bytes.into()))
        };
        Ok(files.map(member).collect())
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let (Menu { rows, files, padding }, written) = (open(input)?, folder.members(input, self.members(input)?)?);
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        let names: Vec<_> = (0..padding.len()).map(|number| format!("padding{number}.bin")).collect();
        names.iter().zip(&padding).try_for_each(|(name, bytes)| folder.bytes(name, bytes))?;
        let files = files.map(|_| written.into_iter().flatten().collect());
        folder.manifest(input.format(), &Manifest { rows, files, padding: names })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let Manifest { rows, files, padding } = folder.manifest()?;
        let embed = |file: &MemberFile| {
            Ok(Embedded { extension: "bin", bytes: folder.member(file)?.bytes(limits::GRAPHICS_BYTES)?.into() })
        };
        let files = files.map(|files| files.iter().map(embed).collect::<Result<_>>()).transpose()?;
        let padding =
            padding.iter().take(2).map(|name| folder.read(name, limits::TEXT_BYTES, |bytes| Ok(bytes.into())));
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        let menu = Menu { rows, files, padding: padding.collect::<Result<_>>()? };
        Ok(out.write_all(&folder.in_manifest(menu.to_bytes())?)?)
    }
}
