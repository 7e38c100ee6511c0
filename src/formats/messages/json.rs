//! Messages as JSON, whose texts are edited in place.

use parapara_core::{Error, Result};
use parapara_nitro::Hex;
use parapara_nitro::text::{Encoding, Messages};
use serde::{Deserialize, Serialize};

use super::Entry;
use crate::model::manifest::unknown_version;
use crate::text::json::{self, is_default};

const VERSION: u32 = 1;

/// Other keys are allowed, so that translators can keep notes in it.
#[derive(Serialize, Deserialize)]
struct Document {
    version: Option<u32>,
    #[serde(default)]
    encoding: Encoding,
    #[serde(default, skip_serializing_if = "is_default")]
    big_endian: bool,
    /// How many the file had that it was exported from.
    exported_count: Option<usize>,
    messages: Vec<Row>,
}

#[derive(Serialize, Deserialize)]
struct Row {
    /// By default, the one after that of the row before.
    number: Option<u16>,
    #[serde(skip_deserializing, skip_serializing_if = "is_default")]
    id: Option<u32>,
    text: String,
    #[serde(skip_serializing_if = "is_default")]
    attributes: Option<Hex>,
}

pub(super) fn write(file: &Messages, texts: &[String]) -> Result<String> {
    let ids = file.ids().unwrap_or_default();
    let row = |(number, text): (usize, &String)| {
        let attributes = Some(Hex(file.messages[number].attributes.clone())).filter(|bytes| !bytes.is_empty());
        Row { number: Some(number as u16), id: ids.get(number).copied(), text: text.clone(), attributes }
    };
    let messages = texts.iter().enumerate().map(row).collect();
    json::readable(&Document {
        version: Some(VERSION),
        encoding: file.encoding,
        big_endian: file.is_big_endian,
        exported_count: Some(texts.len()),
        messages,
    })
}

/// The entries, and an empty file in the encoding that they state. `count` is that of the file that they are to go into.
pub(super) fn read(text: &str, count: Option<usize>, warn: &dyn Fn(Error)) -> Result<(Vec<Entry>, Messages)> {
    let Document { version, encoding, big_endian, exported_count, messages } = json::parse(text)?;
    if let Some(version) = version.filter(|&version| version != VERSION) {
        return Err(unknown_version(VERSION, version));
    }
    if let Some((exported, count)) = exported_count.zip(count).filter(|(exported, count)| exported != count) {
        let error =
            Error::request(format!("it was exported from a file of {exported} messages, and this one has {count}"));
        warn(error.advising("check that it is for this file"));
    }
    let mut next = 0;
    let entry = |Row { number, text, attributes, .. }| {
        let number = number.map_or(next, usize::from);
        next = number + 1;
        Entry { number, text: Some(text), attributes: attributes.map(|bytes| bytes.0), ..Entry::default() }
    };
    Ok((
        messages.into_iter().map(entry).collect(),
        Messages { encoding, is_big_endian: big_endian, ..Messages::default() },
    ))
}
