//! BMG.

mod fit;
mod import;
mod json;
mod po;
mod table;
mod unpack;

use parapara_core::{Error, Faults, Result, limits};
use parapara_nitro::text::{Encoding, Messages};
use serde::Serialize;

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Make, Origin, Packing, Report,
    Target, Targets, Unpacking, Update,
};
use crate::storage::Sink;
use crate::text::listed;

pub(super) const BMG: FormatEntry = FormatEntry {
    name: "bmg",
    title: "DS message file",
    extensions: &["bmg"],
    kind: Kind::Text,
    recognises: |probe| Messages::recognises(probe.head),
    handler: &MessageFiles,
};

struct MessageFiles;

#[derive(Serialize)]
struct Fields {
    message_count: usize,
    encoding: Encoding,
    big_endian: bool,
    blocks: Vec<String>,
}

/// One message of an edited file.
#[derive(Default)]
struct Entry {
    number: usize,
    /// The text that it was exported with, if the format keeps that.
    source: Option<String>,
    /// `None` if it is not translated yet.
    text: Option<String>,
    attributes: Option<Vec<u8>>,
    /// Whether the translation is marked as needing work.
    is_fuzzy: bool,
}

fn open(input: &Input) -> Result<Messages> {
    Messages::parse(&input.blob.bytes(limits::MESSAGE_BYTES)?)
}

/// `message 3` or `messages 3, 7`.
fn named(numbers: &[usize]) -> String {
    format!("message{} {}", if numbers.len() == 1 { "" } else { "s" }, listed(numbers))
}

/// A warning about the messages that their `texts` do not give back, if there are any.
fn undecodable(file: &Messages, texts: &[String]) -> Option<Error> {
    let is_lossy = |&number: &usize| {
        texts[number].contains(char::REPLACEMENT_CHARACTER)
            && file.encode(&texts[number]).ok() != file.messages[number].text
    };
    let numbers: Vec<_> = (0..texts.len()).filter(is_lossy).collect();
    let problem = format!("U+FFFD stands for what is not {} in {}", file.encoding.name(), named(&numbers));
    (!numbers.is_empty()).then(|| Error::malformed(problem).advising("a message keeps its bytes until it is edited"))
}

impl Handler for MessageFiles {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let file = open(input)?;
        let blocks = file.other_blocks.iter().map(|(magic, _)| magic.escape_ascii().to_string()).collect();
        let fields = Fields {
            message_count: file.messages.len(),
            encoding: file.encoding,
            big_endian: file.is_big_endian,
            blocks,
        };
        let mut description = Description::new(&fields);
        description.line("Messages", fields.message_count);
        description.line(
            "Encoding",
            format_args!("{}{}", file.encoding.name(), if file.is_big_endian { ", big-endian" } else { "" }),
        );
        if !fields.blocks.is_empty() {
            description.line("Other blocks", listed(&fields.blocks));
        }
        Ok(description)
    }

    fn check(&self, input: &Input, options: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        if let Some((texts, file)) = faults.require(open(input).and_then(|file| Ok((file.texts()?, file)))) {
            undecodable(&file, &texts)
                .into_iter()
                .chain(fit::check(input, &texts, options)?)
                .for_each(|error| faults.warn(error));
        }
        Ok(faults.into())
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets {
            usual: Target::Json,
            includes: |target| matches!(target, Target::Json | Target::Po | Target::Csv),
        })
    }

    fn convert(&self, input: &Input, target: Target, _: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        let (file, delivery) = (open(input)?, delivery.of(Some(Origin { is_complete: true, ..Origin::default() })));
        let texts = file.texts()?;
        let text = match target {
            Target::Po => po::write(&file, &texts),
            Target::Csv => table::write(&file, &texts)?,
            _ => json::write(&file, &texts)?,
        };
        delivery.file(target.extension(), |out| Ok(out.write_all(text.as_bytes())?))?;
        undecodable(&file, &texts).iter().for_each(|warning| delivery.warn(warning));
        Ok(())
    }

    fn maker(&self) -> Option<Make> {
        Some(import::make)
    }

    fn updater(&self) -> Option<Update> {
        Some(import::put_back)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack::unpack(input, open(input)?, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack::pack(folder)?)?)
    }
}
