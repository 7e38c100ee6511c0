//! NMCR and NMAR: figures whose parts each play an animation of their own.

mod companions;
mod convert;
mod import;
mod neighbours;

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Result, limits};
use parapara_nitro::graphics::Animations;
use parapara_nitro::graphics::figure::{MultiCell, MultiCells};
use serde::Serialize;

use super::GraphicFile;
use crate::model::{
    CheckOptions, CompanionChoice, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Make, Offer,
    Packing, Paired, Report, Target, Targets, Unpacking, Update, Workspace,
};
use crate::storage::Sink;
use crate::text::counted;

pub(in crate::formats) const NMCR: FormatEntry = FormatEntry {
    name: "nmcr",
    title: "DS multi-cell bank",
    extensions: &["nmcr"],
    kind: Kind::Picture,
    recognises: |probe| MultiCells::recognises(probe.head),
    handler: &Figures::Bank,
};

pub(in crate::formats) const NMAR: FormatEntry = FormatEntry {
    name: "nmar",
    title: "DS multi-cell animation bank",
    extensions: &["nmar"],
    kind: Kind::Picture,
    recognises: |probe| Animations::recognises_nmar(probe.head),
    handler: &Figures::Animations,
};

#[derive(PartialEq)]
enum Figures {
    Bank,
    Animations,
}

#[derive(Serialize)]
struct Fields<'a> {
    multicells: &'a [MultiCell],
}

fn open_bank(input: &Input) -> Result<MultiCells> {
    MultiCells::parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

fn open_animations(input: &Input) -> Result<Animations> {
    Animations::parse_nmar(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

impl Handler for Figures {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        if *self == Self::Animations {
            return Ok(open_animations(input)?.describe());
        }
        let multicells = &open_bank(input)?.multicells;
        let mut description = Description::new(&Fields { multicells });
        for (number, multicell) in multicells.iter().enumerate() {
            description.line(format_args!("Multi-cell {number}"), counted(multicell.nodes.len(), "part"));
        }
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(match self {
            Self::Bank => Report::of_parsed(open_bank(input), |file| file.framing.faults()),
            Self::Animations => Report::of_parsed(open_animations(input), |file| file.faults()),
        })
    }

    fn part(&self) -> Option<Setting> {
        Some(if *self == Self::Bank { Setting::Cell } else { Setting::Animation })
    }

    fn targets(&self, options: &Conversion) -> Option<Targets> {
        Some(if *self == Self::Bank { Targets::PNG } else { Animations::targets(options) })
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::convert(input, target, &options.graphics, delivery)
    }

    fn companions(&self, workspace: &Workspace, input: &Input, options: &Conversion) -> Vec<PathBuf> {
        companions::find(workspace, input, &options.graphics.companions).map(|found| found.paths()).unwrap_or_default()
    }

    fn companion_choices(&self, input: &Input, options: &Conversion) -> Result<Vec<CompanionChoice>> {
        companions::choices(input, &options.graphics.companions)
    }

    fn pairing(&self, input: &Input, options: &Conversion) -> Result<Option<Paired>> {
        let found = companions::find(&input.workspace, input, &options.graphics.companions)?;
        Ok(found.require_all().is_ok().then(|| found.paired(input)))
    }

    fn offer(&self, _: &Input) -> Option<Offer> {
        (*self == Self::Bank).then_some(Offer::MultiCells)
    }

    fn maker(&self) -> Option<Make> {
        Some(import::make)
    }

    fn updater(&self) -> Option<Update> {
        Some(import::put_back)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        match self {
            Self::Bank => folder.manifest(input.format(), &open_bank(input)?),
            Self::Animations => folder.manifest(input.format(), &open_animations(input)?),
        }
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let bytes = match self {
            Self::Bank => folder.manifest::<MultiCells>()?.to_bytes(),
            Self::Animations => folder.manifest::<Animations>()?.to_nmar(),
        };
        Ok(out.write_all(&folder.in_manifest(bytes)?)?)
    }
}
