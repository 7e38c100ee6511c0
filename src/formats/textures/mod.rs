//! NSBTX, and the textures of an NSBMD.

mod choosing;
mod convert;
mod describe;
mod import;
mod unpack;

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Result, limits};
use parapara_nitro::textures::TextureFile;

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Make, Packing, Report, Target,
    Targets, Unpacking, Update, Workspace,
};
use crate::storage::Sink;

pub(super) const NSBTX: FormatEntry = FormatEntry {
    name: "nsbtx",
    title: "DS texture file",
    extensions: &["nsbtx"],
    kind: Kind::Picture,
    recognises: |probe| TextureFile::recognises(probe.head, false),
    handler: &Textures { make: Some(import::make) },
};

pub(super) const NSBMD: FormatEntry = FormatEntry {
    name: "nsbmd",
    title: "DS model",
    extensions: &["nsbmd"],
    kind: Kind::Picture,
    recognises: |probe| TextureFile::recognises(probe.head, true),
    handler: &Textures { make: None },
};

struct Textures {
    make: Option<Make>,
}

/// Opens a file for looking at.
fn read(input: &Input) -> Result<TextureFile> {
    TextureFile::read(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

/// Opens a file for writing back.
fn parse(input: &Input) -> Result<TextureFile> {
    TextureFile::parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

impl Handler for Textures {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(describe::describe(input, &read(input)?))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(read(input), |file| describe::faults(input, &file)))
    }

    fn part(&self) -> Option<Setting> {
        Some(Setting::Texture)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets::PNG)
    }

    fn convert(&self, input: &Input, _: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::convert(input, &read(input)?, &options.texture, delivery)
    }

    fn companions(&self, _: &Workspace, input: &Input, _: &Conversion) -> Vec<PathBuf> {
        read(input).ok().and_then(|file| choosing::pairs(input, &file).1).into_iter().collect()
    }

    fn maker(&self) -> Option<Make> {
        self.make
    }

    fn updater(&self) -> Option<Update> {
        Some(import::put_back)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack::unpack(input, parse(input)?, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack::pack(folder, folder.format().is(&NSBMD))?)?)
    }
}
