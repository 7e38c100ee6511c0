//! The lists of notes on a card or in a save.

use parapara_core::limits::{LIST_BYTES, TEXT_BYTES};
use parapara_core::{Result, Within};
use parapara_flipnote::card::{self, List, ListKind};
use serde::{Deserialize, Serialize};

use super::checksum::{self, WrongChecksum};
use crate::model::{CheckOptions, Description, FormatEntry, Handler, Input, Kind, Packing, Probe, Report, Unpacking};
use crate::storage::Sink;
use crate::text::encoding;

pub(super) const LST: FormatEntry = FormatEntry {
    name: "lst",
    title: "Flipnote folder list",
    extensions: &["lst"],
    kind: Kind::Other,
    recognises: |probe| probe.extension == "lst" && is_list(probe),
    handler: &Lists,
};

pub(super) const PLS: FormatEntry = FormatEntry {
    name: "pls",
    title: "Flipnote path list",
    extensions: &["pls"],
    kind: Kind::Other,
    recognises: |probe| probe.extension == "pls" && !has_unknown_layout(probe.name) && is_list(probe),
    handler: &Lists,
};

pub(super) const UNDESCRIBED: FormatEntry = FormatEntry {
    name: "pls-raw",
    title: "Flipnote list of unknown layout",
    extensions: &["pls"],
    kind: Kind::Other,
    recognises: |probe| has_unknown_layout(probe.name),
    handler: &Undescribed,
};

/// Whether this is the name of a list in a save whose layout is not known.
fn has_unknown_layout(name: &str) -> bool {
    ["friend.pls", "remind.pls", "latest1.pls"].iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a file is a list of notes. If it does not have one of the console's names, only a right checksum tells it
/// from a music playlist.
fn is_list(probe: &Probe<'_>) -> bool {
    let parse = || List::parse(&probe.blob.bytes(LIST_BYTES)?);
    ListKind::named(probe.name).is_some() || parse().is_ok_and(|list| list.wrong_checksum.is_none())
}

fn read(input: &Input) -> Result<List> {
    List::parse(&input.blob.bytes(LIST_BYTES)?)
}

fn kind_of(input: &Input) -> Option<ListKind> {
    ListKind::named(&input.file_name()?)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    entries: String,
    size: usize,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    open_ended: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrong_checksum: Option<WrongChecksum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    padding: Option<String>,
}

#[derive(Serialize)]
struct Fields<'a> {
    entries: &'a [String],
    checksum_valid: bool,
}

struct Lists;

impl Handler for Lists {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let list = read(input)?;
        let entries: Vec<_> = list.entries.iter().map(card::Entry::text).collect();
        let mut description =
            Description::new(&Fields { entries: &entries, checksum_valid: list.wrong_checksum.is_none() });
        kind_of(input).inspect(|kind| description.line("Holds", kind));
        description.line("Checksum", checksum::verdict(list.wrong_checksum));
        description.line("Entries", entries.len());
        entries.iter().enumerate().for_each(|(number, entry)| description.line(number, entry));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(read(input), |list| list.faults(kind_of(input))))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let list = read(input)?;
        list.faults(kind_of(input)).iter().for_each(|fault| folder.warn(&fault.error));
        let manifest = Manifest {
            entries: "entries.txt".into(),
            size: list.size,
            open_ended: list.open_ended,
            wrong_checksum: list.wrong_checksum.map(|stored| WrongChecksum { stored, right: list.checksum() }),
            padding: (!list.padding.is_empty()).then(|| "padding.bin".into()),
        };
        let lines: String = list.entries.iter().map(|entry| format!("{entry}\n")).collect();
        folder.bytes(&manifest.entries, lines.as_bytes())?;
        manifest.padding.iter().try_for_each(|name| folder.bytes(name, &list.padding))?;
        folder.manifest(input.format(), &manifest)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let manifest: Manifest = folder.manifest()?;
        let mut list = List::new(ListKind::Folder);
        (list.size, list.open_ended) = (manifest.size, manifest.open_ended);
        list.entries = folder.read(&manifest.entries, TEXT_BYTES, parse_entries)?;
        if let Some(name) = &manifest.padding {
            list.padding = folder.read(name, LIST_BYTES, |bytes| Ok(bytes.into()))?;
        }
        list.wrong_checksum = manifest.wrong_checksum.and_then(|wrong| wrong.kept_for(list.checksum()));
        let bytes = folder.in_manifest(list.to_bytes())?;
        list.faults(None).iter().for_each(|fault| folder.warn(&fault.error));
        Ok(out.write_all(&bytes)?)
    }
}

fn parse_entries(file: &[u8]) -> Result<Vec<card::Entry>> {
    let text = encoding::decode(file)?.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']).map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    lines.map(|(line, number)| line.parse::<card::Entry>().within(format_args!("line {number}"))).collect()
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RawManifest {
    data: String,
}

#[derive(Serialize)]
struct RawFields {
    bytes: u64,
}

struct Undescribed;

impl Handler for Undescribed {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let mut description = Description::new(&RawFields { bytes: input.size() });
        description.line("Size", format_args!("{} bytes, which are kept as they are", input.size()));
        Ok(description)
    }

    /// The layout is not known, so the only check is that the file can be read.
    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        input.blob.bytes(LIST_BYTES).map(|_| Report::default())
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let manifest = RawManifest { data: "data.bin".into() };
        folder.bytes(&manifest.data, &input.blob.bytes(LIST_BYTES)?)?;
        folder.manifest(input.format(), &manifest)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let manifest: RawManifest = folder.manifest()?;
        Ok(out.write_all(&folder.read(&manifest.data, LIST_BYTES, |bytes| Ok(bytes.to_vec()))?)?)
    }
}
