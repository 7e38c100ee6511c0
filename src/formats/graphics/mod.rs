//! The DS's 2D graphics. Each kind of file has a module, and shares the handler here.

pub(super) mod animations;
pub(super) mod cells;
mod companions;
mod convert;
mod import;
pub(super) mod multicells;
pub(super) mod palette;
pub(super) mod screen;
pub(super) mod tiles;

use std::path::PathBuf;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Faults, Result, limits, phrase};
use parapara_nitro::graphics::raw::SmallHeader;

use crate::model::{
    CheckOptions, CompanionChoice, Companions, Conversion, Delivery, Description, Format, Graphic, GraphicFormat,
    Handler, Input, Make, Offer, Packing, Paired, Probe, Profile, Report, Role, Target, Targets, Unpacking, Update,
    Workspace, setting_of,
};
use crate::storage::Sink;
use crate::text::encoding;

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

/// Whether a file is named as grit names its results, with `ending` and perhaps `.bin`. Other programs use these endings
/// too, so it must also be whole `unit`s, no more than `most` of them, and neither text nor a disk.
fn is_from_grit(probe: &Probe<'_>, ending: &str, unit: u64, most: u64) -> bool {
    let (size, has_bin) = (probe.blob.size(), has_ending(probe, &[&format!("{ending}.bin")]));
    let is_text =
        probe.head.iter().all(|&byte| byte >= b' ' || byte.is_ascii_whitespace()) && str::from_utf8(probe.head).is_ok();
    let is_for_editors = probe.head.starts_with(b"RIFF") || encoding::starts_with(probe.head, "JASC-PAL");
    let is_a_disk = probe.head.get(510..512) == Some(&[0x55, 0xAA]);
    let fits = size.is_multiple_of(unit) && size <= unit * most;
    has_bin || (has_ending(probe, &[ending]) && fits && !is_text && !is_for_editors && !is_a_disk)
}

fn small_header(probe: &Probe<'_>) -> Option<SmallHeader> {
    SmallHeader::of(probe.head, probe.blob.size())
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

    fn part(&self) -> Option<Setting> {
        match F::ROLE {
            Role::Cells => Some(Setting::Cell),
            Role::Animations => Some(Setting::Animation),
            _ => None,
        }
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

    fn pairing(&self, input: &Input, options: &Conversion) -> Result<Option<Paired>> {
        let found = companions::find(&input.workspace, input, &options.graphics.companions)?;
        Ok(found.tiles.is_some().then(|| found.paired(input)))
    }

    fn offer(&self, input: &Input) -> Option<Offer> {
        setting_of(F::ROLE)?;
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
