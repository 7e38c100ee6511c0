//! The DS's 2D graphics. Each kind of file has a module, and shares the handler here.

pub(super) mod animations;
pub(super) mod cells;
mod companions;
mod convert;
mod import;
pub(super) mod palette;
pub(super) mod screen;
pub(super) mod tiles;

use std::path::PathBuf;

use parapara_core::wording::Operation;
use parapara_core::{Error, Faults, Result, limits, phrase};

use crate::model::{
    CheckOptions, CompanionChoice, Companions, Conversion, Delivery, Description, Format, Graphic, GraphicFormat,
    Handler, Input, Make, Offer, Packing, Probe, Profile, Report, Role, Target, Targets, Unpacking, Update, Workspace,
};
use crate::storage::Sink;

/// What differs between the kinds of graphics file.
trait GraphicFile: Sized + 'static {
    const ROLE: Role;
    /// The roles of the companions that a user can choose for this kind of file.
    const DRAWN_WITH: &[Role];

    fn parse(data: &[u8]) -> Result<Self>;
    fn into_graphic(self) -> Graphic;
    fn faults(&self) -> Faults;
    fn describe(&self) -> Description;
    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()>;
    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>>;

    fn targets(_options: &Conversion) -> Targets {
        Targets::PNG
    }
}

type ParseRaw<F> = fn(&[u8], &Companions) -> Result<F>;

struct Graphics<F> {
    /// The parser for a format without a header, which is recognised only by a file's name.
    parse_raw: Option<ParseRaw<F>>,
    make: Option<Make>,
    update: Option<Update>,
}

/// Whether a raw file has one of these endings, before any `.lz`.
fn has_ending(probe: &Probe<'_>, endings: &[&str]) -> bool {
    let name = probe.name.trim_end_matches(".lz");
    !probe.head.is_empty() && endings.iter().any(|ending| name.ends_with(ending))
}

impl<F: GraphicFile> Graphics<F> {
    fn parse_file(&self, data: &[u8], choices: &Companions) -> Result<F> {
        self.parse_raw.map_or_else(|| F::parse(data), |parse_raw| parse_raw(data, choices))
    }

    fn open(&self, input: &Input) -> Result<F> {
        self.parse_file(&input.blob.bytes(limits::GRAPHICS_BYTES)?, &Companions::default())
    }
}

impl<F: GraphicFile> GraphicFormat for Graphics<F> {
    fn role(&self) -> Role {
        F::ROLE
    }

    fn parse(&self, data: &[u8], choices: &Companions) -> Result<Graphic> {
        self.parse_file(data, choices).map(F::into_graphic)
    }
}

impl<F: GraphicFile> Handler for Graphics<F> {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(self.open(input)?.describe())
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(self.open(input), |file| file.faults()))
    }

    fn is_headerless(&self) -> bool {
        self.parse_raw.is_some()
    }

    fn graphic(&self) -> Option<&dyn GraphicFormat> {
        Some(self)
    }

    fn targets(&self, options: &Conversion) -> Option<Targets> {
        Some(F::targets(options))
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::convert(input, F::ROLE, target, &options.graphics, delivery)
    }

    fn companions(&self, workspace: &Workspace, input: &Input, options: &Conversion) -> Vec<PathBuf> {
        companions::find(workspace, input, &options.graphics.companions).unwrap_or_default().paths()
    }

    fn companion_choices(&self, input: &Input, options: &Conversion) -> Result<Vec<CompanionChoice>> {
        companions::choices(input, F::DRAWN_WITH, &options.graphics.companions)
    }

    fn offer(&self, input: &Input) -> Option<Offer> {
        F::ROLE.setting()?;
        Some(Offer::Graphic(Profile::of(&self.open(input).ok()?.into_graphic(), self.is_headerless())))
    }

    fn maker(&self) -> Option<Make> {
        self.make
    }

    fn updater(&self) -> Option<Update> {
        self.update
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        if self.is_headerless() {
            return Err(
                Error::unsupported("raw data has no parts to unpack").advising(phrase!("try {}", Operation::Convert))
            );
        }
        self.open(input)?.unpack(input.format(), folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&F::pack(folder)?)?)
    }
}
