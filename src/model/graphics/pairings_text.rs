//! The text of a pairings file, which `docs/pairings.md` describes.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use parapara_core::wording::{Setting, Vocabulary};
use parapara_core::{Error, Result, Within};
use parapara_nitro::graphics::Depth;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::model::Companions;
use crate::text::{json, natural_key};

const VERSION: u32 = 1;

/// All that a picture is drawn with.
#[derive(Debug, Clone, Default)]
pub(crate) struct Paired {
    pub choices: Companions,
    /// Whether any of it is a weak guess.
    pub is_doubtful: bool,
    /// Set for animations that are drawn as their cells are, with whether those cells are a weak guess. Only the cells
    /// are then stored, so that correcting them corrects the animations too.
    pub follows_cells: Option<bool>,
}

/// What is stored for one picture.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct PairingEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    multicells: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    animations: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tiles: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bpp: Option<Depth>,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_row: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_at: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_tile: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    doubtful: bool,
}

impl PairingEntry {
    pub fn of(Paired { choices, is_doubtful, follows_cells }: &Paired, name: impl Fn(&Path) -> String) -> Self {
        let &Companions { depth: bpp, width, palette_row, palette_at, first_tile, .. } = choices;
        let [multicells, animations, cells, tiles, palette] =
            [&choices.multicells, &choices.animations, &choices.cells, &choices.tiles, &choices.palette]
                .map(|path| path.as_deref().map(&name));
        match *follows_cells {
            Some(doubtful) => Self { cells, doubtful, ..Self::default() },
            None => Self {
                multicells,
                animations,
                cells,
                tiles,
                palette,
                bpp,
                width,
                palette_row,
                palette_at,
                first_tile,
                doubtful: *is_doubtful,
            },
        }
    }

    pub fn paired(&self, path: impl Fn(&str) -> PathBuf) -> Paired {
        let &Self { bpp: depth, width, palette_row, palette_at, first_tile, doubtful, .. } = self;
        let [multicells, animations, cells, tiles, palette] = self.companions().map(|name| name.as_deref().map(&path));
        let choices = Companions {
            palette,
            tiles,
            cells,
            depth,
            width,
            palette_row,
            palette_at,
            first_tile,
            pairings: None,
            multicells,
            animations,
        };
        Paired { choices, is_doubtful: doubtful, follows_cells: None }
    }

    /// The paths of its companions.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.companions().into_iter().filter_map(Option::as_deref)
    }

    fn companions(&self) -> [&Option<String>; 5] {
        [&self.multicells, &self.animations, &self.cells, &self.tiles, &self.palette]
    }

    /// Refuses numbers that no picture can have, and calls them by their keys.
    pub fn check(&self) -> Result<()> {
        struct Keys;
        impl Vocabulary for Keys {
            fn setting(&self, setting: Setting) -> String {
                setting.name().into()
            }
        }
        let Paired { choices, .. } = self.paired(|name| name.into());
        choices.check().and(choices.columns().map(drop)).map_err(|error| Error::request(error.worded(&Keys)))
    }
}

/// A picture's path as it is compared: letter case, the kind of slash and a number's leading zeros do not count.
pub(super) type Key = Vec<String>;

/// Each with its path as it was written.
pub(super) type Entries = BTreeMap<Key, (String, PairingEntry)>;

pub(super) fn key_of(path: &str) -> Key {
    let part = |name: &str| name.parse::<u64>().map_or_else(|_| name.to_lowercase(), |number| number.to_string());
    path.split(['/', '\\']).filter(|name| !["", "."].contains(name)).map(part).collect()
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Content {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(deserialize_with = "every_entry")]
    pictures: Vec<(String, PairingEntry)>,
}

/// A map would keep only the last of two entries with one name.
fn every_entry<'a, D: Deserializer<'a>>(text: D) -> Result<Vec<(String, PairingEntry)>, D::Error> {
    struct Pairs;
    impl<'a> Visitor<'a> for Pairs {
        type Value = Vec<(String, PairingEntry)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an entry for each picture")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    text.deserialize_map(Pairs)
}

pub(super) fn parse(text: &str) -> Result<Entries> {
    let Versioned { version } = json::parse(text).within("not a pairings file")?;
    if version != VERSION {
        return Err(Error::unsupported("a pairings file of another version of parapara").expected(VERSION, version));
    }
    let mut entries = Entries::new();
    for (name, entry) in json::parse::<Content>(text)?.pictures {
        entry.check().within(&name)?;
        if let Some((earlier, _)) = entries.insert(key_of(&name), (name.clone(), entry)) {
            return Err(
                Error::request(format!("{earlier} and {name} are the same picture")).advising("delete one of them")
            );
        }
    }
    Ok(entries)
}

/// One line for each picture.
pub(super) fn write(entries: &Entries) -> String {
    let line = |(name, entry): &(String, PairingEntry)| {
        let fields = json::to_object(entry).into_iter().map(|(field, value)| format!("\"{field}\": {value}"));
        format!("\n    {}: {{{}}}", json::compact(name), fields.collect::<Vec<_>>().join(", "))
    };
    let mut entries: Vec<_> = entries.values().collect();
    entries.sort_by_cached_key(|(name, _)| natural_key(name.as_ref()));
    let lines: Vec<String> = entries.into_iter().map(line).collect();
    format!("{{\n  \"version\": {VERSION},\n  \"pictures\": {{{}\n  }}\n}}\n", lines.join(","))
}
