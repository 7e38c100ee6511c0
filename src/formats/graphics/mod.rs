//! The DS's 2D graphics.

pub(crate) mod companions;
mod convert;
mod describe;
pub(super) mod raw;
mod unpack;

use std::path::{Path, PathBuf};

use parapara_core::{Faults, Result, limits};
use parapara_nitro::Framing;
use parapara_nitro::graphics::{Animations, Cells, Palette, Screen, Tiles};

use crate::model::{
    CheckOptions, CompanionChoice, Companions, Conversion, Delivery, Description, Entry, Handler, Input, Kind, Packing,
    Probe, Report, Role, Unpacking, Workspace,
};
use crate::storage::Sink;

pub(super) const NCLR: Entry = entry("nclr", "DS palette", &["nclr", "ncpr"], |probe| Palette::recognises(probe.head));
pub(super) const NCGR: Entry = entry("ncgr", "DS tile sheet", &["ncgr", "ncbr"], |probe| Tiles::recognises(probe.head));
pub(super) const NSCR: Entry = entry("nscr", "DS screen", &["nscr"], |probe| Screen::recognises(probe.head));
pub(super) const NCER: Entry = entry("ncer", "DS cell bank", &["ncer"], |probe| Cells::recognises(probe.head));
pub(super) const NANR: Entry =
    entry("nanr", "DS animation bank", &["nanr"], |probe| Animations::recognises(probe.head));

const fn entry(
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
    recognises: fn(&Probe<'_>) -> bool,
) -> Entry {
    Entry { name, title, extensions, kind: Kind::Picture, recognises, handler: &Graphics { is_raw: false } }
}

/// Any graphics file, parsed.
#[derive(Debug, Clone)]
pub(crate) enum Graphic {
    Palette(Palette),
    Tiles(Tiles),
    Screen(Screen),
    Cells(Cells),
    Animations(Animations),
}

impl Graphic {
    pub fn open(input: &Input) -> Result<Self> {
        Self::open_with(input, &Companions::default())
    }

    /// `choices` say what raw data does not.
    pub fn open_with(input: &Input, choices: &Companions) -> Result<Self> {
        let data = input.blob.bytes(limits::GRAPHICS_BYTES)?;
        match input.format().name() {
            "nclr" => Palette::parse(&data).map(Self::Palette),
            "ncgr" => Tiles::parse(&data).map(Self::Tiles),
            "nscr" => Screen::parse(&data).map(Self::Screen),
            "ncer" => Cells::parse(&data).map(Self::Cells),
            "nanr" => Animations::parse(&data).map(Self::Animations),
            "ntfp" => Ok(Self::Palette(Palette::from_raw(&data))),
            "ntft" => Ok(Self::Tiles(raw::tiles(&data, choices))),
            "ntfs" => raw::screen(&data, choices).map(Self::Screen),
            _ => Err(parapara_core::Error::request(format!("a {}, and not a graphics file", input.format().title()))),
        }
    }

    fn framing(&self) -> &Framing {
        match self {
            Self::Palette(file) => &file.framing,
            Self::Tiles(file) => &file.framing,
            Self::Screen(file) => &file.framing,
            Self::Cells(file) => &file.framing,
            Self::Animations(file) => &file.framing,
        }
    }
}

struct Graphics {
    is_raw: bool,
}

impl Handler for Graphics {
    fn is_headerless(&self) -> bool {
        self.is_raw
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        if self.is_raw {
            return Err(parapara_core::Error::unsupported("raw data has no parts to unpack").advising("try convert"));
        }
        unpack::unpack(input, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack::pack(folder)?)?)
    }

    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(describe::describe(&Graphic::open(input)?))
    }

    fn convert(&self, input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::convert(input, options, delivery)
    }

    fn companions(&self, workspace: &Workspace, input: &Input, options: &Conversion) -> Vec<PathBuf> {
        companions::find(workspace, input, &options.graphics.companions).unwrap_or_default().paths()
    }

    fn companion_choices(&self, input: &Input) -> Result<Vec<CompanionChoice>> {
        let roles: &[Role] = match Role::of(input) {
            Some(Role::Tiles) => &[Role::Palette],
            Some(Role::Screen | Role::Cells) => &[Role::Palette, Role::Tiles],
            Some(Role::Animations) => &[Role::Palette, Role::Tiles, Role::Cells],
            _ => return Ok(Vec::new()),
        };
        let found = companions::find(&input.workspace, input, &Companions::default())?;
        let choice = |&role: &Role| CompanionChoice {
            role,
            chosen: found.path_of(role).map(Path::to_owned),
            candidates: companions::candidates(input, role).iter().map(|file| file.path().into()).collect(),
        };
        Ok(roles.iter().map(choice).collect())
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        Ok(faults.require(Graphic::open(input)).map_or(faults, |graphic| graphic.framing().faults()).into())
    }
}
