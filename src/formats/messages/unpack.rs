//! Messages as a folder: the texts in the manifest, and a file for each other block.

use parapara_core::{Error, Result, Within, limits};
use parapara_nitro::text::{Encoding, Message, Messages};
use parapara_nitro::{Hex, Residue};
use serde::{Deserialize, Serialize};

use crate::model::{Input, Packing, Unpacking};
use crate::text::json::is_default;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    encoding: Encoding,
    #[serde(default, skip_serializing_if = "is_default")]
    big_endian: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    file_number: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    reserved: [u8; 15],
    messages: Vec<Row>,
    /// Each file holds a block's magic and its body.
    #[serde(default, skip_serializing_if = "is_default")]
    blocks: Vec<String>,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    /// `None` is no message at all.
    text: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    attributes: Hex,
    /// Its bytes, if its text does not give them back. They count until that is edited.
    #[serde(default, skip_serializing_if = "is_default")]
    stored: Option<Hex>,
    #[serde(default, skip_serializing_if = "is_default")]
    slack: usize,
}

pub(super) fn unpack(input: &Input, file: Messages, folder: &Unpacking<'_>) -> Result<()> {
    let row = |(Message { text: stored, attributes, slack }, text): (Message, String)| Row {
        stored: stored.clone().filter(|stored| file.encode(&text).as_ref() != Ok(stored)).map(Hex),
        text: stored.map(|_| text),
        attributes: Hex(attributes),
        slack,
    };
    let (messages, mut blocks) = (file.messages.iter().cloned().zip(file.texts()?).map(row).collect(), Vec::new());
    for (number, (magic, body)) in file.other_blocks.iter().enumerate() {
        let name: String =
            magic.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(|&byte| char::from(byte)).collect();
        blocks.push(format!("block{number}-{name}.bin"));
        folder.bytes(&blocks[number], &[magic, &body[..]].concat())?;
    }
    let Messages { encoding, is_big_endian: big_endian, file_number, reserved, residue, .. } = file;
    folder
        .manifest(input.format(), &Manifest { encoding, big_endian, file_number, reserved, messages, blocks, residue })
}

pub(super) fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
    let Manifest { encoding, big_endian, file_number, reserved, messages, blocks, residue } = folder.manifest()?;
    let mut file =
        Messages { encoding, is_big_endian: big_endian, file_number, reserved, residue, ..Messages::default() };
    for name in &blocks {
        let split = |data: &[u8]| {
            data.split_first_chunk()
                .map(|(magic, body)| (*magic, body.into()))
                .ok_or_else(|| Error::malformed("it has no magic"))
        };
        file.other_blocks.push(folder.read(name, limits::MESSAGE_BYTES, split)?);
    }
    for (number, Row { text, attributes, stored, slack }) in messages.into_iter().enumerate() {
        let stored = stored.map(|bytes| bytes.0).filter(|stored| file.decode(stored).ok() == text);
        let encode =
            |text: String| stored.map_or_else(|| file.encode(&text), Ok).within(format_args!("message {number}"));
        let text = folder.in_manifest(text.map(encode).transpose())?;
        file.messages.push(Message { text, attributes: attributes.0, slack });
    }
    if let Some(ids) = file.ids().filter(|ids| ids.len() != file.messages.len()) {
        folder.warn(&Error::request(format!(
            "its MID1 block has {} ids, for {} messages",
            ids.len(),
            file.messages.len()
        )));
    }
    folder.in_manifest(file.to_bytes())
}
