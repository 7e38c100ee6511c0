//! NCER.

use parapara_core::{Faults, Result};
use parapara_nitro::graphics::{Cell, Cells, Mapping};
use serde::Serialize;

use super::import::{new, put_back};
use super::{GraphicFile, Graphics};
use crate::model::{Description, Format, FormatEntry, Graphic, Kind, Packing, Role, Unpacking};
use crate::text::{counted, json};

pub(in crate::formats) const NCER: FormatEntry = FormatEntry {
    name: "ncer",
    title: "DS cell bank",
    extensions: &["ncer"],
    kind: Kind::Picture,
    recognises: |probe| Cells::recognises(probe.head),
    handler: &Graphics::<Cells> {
        parse_raw: None,
        make: Some(|request| new::sprites(request, false)),
        update: Some(put_back::picture),
    },
};

#[derive(Serialize)]
struct Fields<'a> {
    mapping: Mapping,
    cells: &'a [Cell],
}

impl GraphicFile for Cells {
    const ROLE: Role = Role::Cells;
    const DRAWN_WITH: &[Role] = &[Role::Palette, Role::Tiles];

    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn into_graphic(self) -> Graphic {
        Graphic::Cells(self)
    }

    fn faults(&self) -> Faults {
        self.framing.faults()
    }

    fn describe(&self) -> Description {
        let mut description = Description::new(&Fields { mapping: self.mapping, cells: &self.cells });
        description.line("Mapping", json::name_of(&self.mapping));
        for (number, cell) in self.cells.iter().enumerate() {
            let area = cell.area().map(|[left, top, width, height]| format!(", {width}x{height} at {left}, {top}"));
            description
                .line(format_args!("Cell {number}"), counted(cell.objects.len(), "object") + &area.unwrap_or_default());
        }
        description
    }

    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()> {
        folder.manifest(format, &self)
    }

    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
        folder.in_manifest(folder.manifest::<Self>()?.to_bytes())
    }
}
