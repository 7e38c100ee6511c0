//! `option.bin`, the settings in a console's save.

use parapara_core::limits::LIST_BYTES;
use parapara_core::{Error, Result};
use parapara_flipnote::card::{self, Options};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::checksum::{self, WrongChecksum};
use crate::model::{
    CheckOptions, Description, FormatEntry, Handler, Input, Kind, Packing, Report, SetValues, Unpacking,
};
use crate::storage::Sink;

pub(super) const OPTIONS: FormatEntry = FormatEntry {
    name: "options",
    title: "Flipnote option file",
    extensions: &["bin"],
    kind: Kind::Other,
    recognises: |probe| {
        probe.name == Options::FILE_NAME
            || (probe.extension == "bin"
                && Options::parse(probe.head).is_ok_and(|found| found.wrong_checksum.is_none()))
    },
    handler: &OptionFiles,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    options: Map<String, Value>,
    unknown: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrong_checksum: Option<WrongChecksum>,
}

fn read(input: &Input) -> Result<Options> {
    Options::parse(&input.blob.bytes(LIST_BYTES)?)
}

fn fields(options: &Options) -> Map<String, Value> {
    let value = |setting| match setting {
        card::Setting::Switch(on) => on.into(),
        card::Setting::Number(number) => number.into(),
        other => Value::from(other.to_string()),
    };
    options.settings().map(|(key, setting)| (key.into(), value(setting))).collect()
}

#[derive(Serialize)]
struct Fields {
    #[serde(flatten)]
    settings: Map<String, Value>,
    checksum_valid: bool,
}

struct OptionFiles;

impl Handler for OptionFiles {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let options = read(input)?;
        let mut description =
            Description::new(&Fields { settings: fields(&options), checksum_valid: options.wrong_checksum.is_none() });
        options.settings().for_each(|(key, setting)| description.line(key, setting));
        description.line("checksum", checksum::verdict(options.wrong_checksum));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(read(input), |options| options.faults()))
    }

    fn setter(&self) -> Option<SetValues> {
        Some(|input, values, warn| {
            let mut options = read(input)?;
            options.faults().iter().for_each(|fault| warn(&fault.error));
            values.iter().try_for_each(|(key, value)| options.set(key, value))?;
            Ok(options.to_bytes())
        })
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let options = read(input)?;
        options.faults().iter().for_each(|fault| folder.warn(&fault.error));
        let wrong_checksum = options.wrong_checksum.map(|stored| WrongChecksum { stored, right: options.checksum() });
        let manifest = Manifest { options: fields(&options), unknown: "unknown.bin".into(), wrong_checksum };
        folder.bytes(&manifest.unknown, &options.unknown_bytes())?;
        folder.manifest(input.format(), &manifest)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let manifest: Manifest = folder.manifest()?;
        let mut options = folder.read(&manifest.unknown, LIST_BYTES, Options::parse)?;
        for (key, value) in &manifest.options {
            folder.in_manifest(options.set(key, &value.as_str().map_or_else(|| value.to_string(), Into::into)))?;
        }
        if let Some((key, _)) = options.settings().find(|(key, _)| !manifest.options.contains_key(*key)) {
            return folder.in_manifest(Err(Error::malformed(format!("options: {key} is missing"))));
        }
        options.wrong_checksum = manifest.wrong_checksum.and_then(|wrong| wrong.kept_for(options.checksum()));
        options.faults().iter().for_each(|fault| folder.warn(&fault.error));
        Ok(out.write_all(&options.to_bytes())?)
    }
}
