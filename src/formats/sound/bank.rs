//! SBNK, an instrument bank. When it is unpacked, the manifest holds all of it.

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::sound::{Bank, Program};
use serde::Serialize;

use super::{bytes_of, choices, score, songs};
use crate::model::{
    CheckOptions, CompanionChoice, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Offer,
    Packing, Target, Targets, Unpacking, Workspace,
};
use crate::storage::Sink;
use crate::text::{counted, json};

pub(in crate::formats) const SBNK: FormatEntry = FormatEntry {
    name: "sbnk",
    title: "DS instrument bank",
    extensions: &["sbnk"],
    kind: Kind::Sound,
    recognises: |probe| Bank::recognises(probe.head),
    handler: &Banks,
};

#[derive(Serialize)]
struct Fields<'a> {
    programs: &'a [Option<Program>],
}

struct Banks;

impl Handler for Banks {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let programs = &Bank::parse(&bytes_of(input)?)?.programs;
        let mut description = Description::new(&Fields { programs });
        for (number, program) in programs.iter().enumerate() {
            let line = match program {
                Some(Program::Single(instrument)) => json::name_of(&instrument.tone),
                Some(Program::Drums { keys, .. }) => format!("drum set of {}", counted(keys.len(), "key")),
                Some(Program::Split(regions)) => format!("split into {}", counted(regions.len(), "region")),
                None => continue,
            };
            description.line(format_args!("Program {number}"), line);
        }
        Ok(description)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets { usual: Target::Sf2, includes: |target| target == Target::Sf2 })
    }

    fn refusal(&self, _: &Input) -> Option<(&'static str, Error)> {
        let advice = phrase!("give it to a sequence with {}, or use {} sf2", Setting::Bank, Setting::To);
        Some(("instrument bank", Error::request("a bank is no sound by itself").advising(advice)))
    }

    fn convert(&self, input: &Input, _: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        let delivery = &delivery.made_with(self.companions(delivery.workspace(), input, options));
        score::deliver_bank(input, Bank::parse(&bytes_of(input)?)?, &options.sound, delivery)
    }

    fn companions(&self, _: &Workspace, input: &Input, options: &Conversion) -> Vec<PathBuf> {
        songs::bank_files(input.path(), Some(input), &options.sound)
    }

    fn companion_choices(&self, input: &Input, _: &Conversion) -> Result<Vec<CompanionChoice>> {
        Ok(choices::of_bank(input).into_iter().collect())
    }

    fn offer(&self, input: &Input) -> Option<Offer> {
        let programs = Bank::parse(&bytes_of(input).ok()?).ok()?.programs;
        Some(Offer::Bank(
            (0..=u16::MAX).zip(programs).filter_map(|(number, program)| program.map(|_| number)).collect(),
        ))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        folder.manifest(input.format(), &Bank::parse(&bytes_of(input)?)?)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&folder.in_manifest(folder.manifest::<Bank>()?.to_bytes())?)?)
    }
}
