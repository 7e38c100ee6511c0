//! NCLR, and palettes with no header.

use parapara_core::{Faults, Result};
use parapara_nitro::graphics::raw::SmallHeader;
use parapara_nitro::graphics::{Colour, Depth, Palette};
use serde::Serialize;

use super::{GraphicFile, Graphics, has_ending, is_from_grit, small_header};
use crate::model::{
    Conversion, Description, Format, FormatEntry, Graphic, Kind, Packing, Role, Target, Targets, Unpacking,
};

pub(in crate::formats) const NCLR: FormatEntry = FormatEntry {
    name: "nclr",
    title: "DS palette",
    extensions: &["nclr", "ncpr"],
    kind: Kind::Picture,
    recognises: |probe| Palette::recognises(probe.head),
    handler: &Graphics::<Palette> { parse_raw: None, make: None, update: None },
};

pub(in crate::formats) const NTFP: FormatEntry = FormatEntry {
    name: "ntfp",
    title: "raw DS palette",
    extensions: &["ntfp", "nbfp"],
    kind: Kind::Picture,
    recognises: |probe| {
        has_ending(probe, &[".ntfp", ".nbfp", "_ncl.bin"])
            || is_from_grit(probe, ".pal", 2, 4096)
            || small_header(probe) == Some(SmallHeader::Palette)
    },
    handler: &Graphics::<Palette> {
        parse_raw: Some(|data, _| Ok(Palette::from_raw(SmallHeader::split(data).1))),
        make: None,
        update: None,
    },
};

#[derive(Serialize)]
struct Fields<'a> {
    depth: Depth,
    extended: bool,
    slots: Option<&'a [u16]>,
    colours: &'a [Colour],
}

impl GraphicFile for Palette {
    const ROLE: Role = Role::Palette;
    const DRAWN_WITH: &[Role] = &[];

    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn into_graphic(self) -> Graphic {
        Graphic::Palette(self)
    }

    fn faults(&self) -> Faults {
        self.framing.faults()
    }

    fn describe(&self) -> Description {
        let (depth, extended, slots, colours) = (self.depth, self.extended, self.slots.as_deref(), &self.colours[..]);
        let mut description = Description::new(&Fields { depth, extended, slots, colours });
        let extended = if extended { ", extended" } else { "" };
        description.line("Colours", format_args!("{}, for {} bits a pixel{extended}", colours.len(), depth as u8));
        slots.inspect(|slots| description.line("Slots", format_args!("{slots:?}")));
        description
    }

    fn targets(_: &Conversion) -> Targets {
        Targets { usual: Target::Png, includes: |target| matches!(target, Target::Png | Target::Pal | Target::Gpl) }
    }

    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()> {
        folder.manifest(format, &self)
    }

    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
        folder.in_manifest(folder.manifest::<Self>()?.to_bytes())
    }
}
