//! NFTR.

mod convert;
mod document;
mod import;
mod letters;
mod measure;
mod sheet;

use parapara_core::{Error, Faults, Result, limits};
use parapara_nitro::text::{Encoding, Font};
use serde::Serialize;

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Make, Packing, Report, Still,
    Target, Targets, Unpacking, Update,
};
use crate::storage::Sink;
use crate::text::{counted, listed};
use document::Document;

pub(super) const NFTR: FormatEntry = FormatEntry {
    name: "nftr",
    title: "DS font",
    extensions: &["nftr"],
    kind: Kind::Picture,
    recognises: |probe| Font::recognises(probe.head),
    handler: &Fonts,
};

struct Fonts;

#[derive(Serialize)]
struct Fields {
    glyph_count: usize,
    encoding: Encoding,
    cell_width: u8,
    cell_height: u8,
    depth: u8,
    baseline: u8,
    line_height: u8,
    characters: String,
}

/// Opens a font for looking at.
fn read(input: &Input) -> Result<Font> {
    Font::read(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

/// Opens a font for writing back.
fn parse(input: &Input) -> Result<Font> {
    Font::parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
}

/// A character as a message names it.
pub(super) fn named(character: char) -> String {
    format!("{character:?} (U+{:04X})", u32::from(character))
}

fn faults(font: &Font) -> Faults {
    let mut faults = Faults::default();
    let hiding: Vec<_> =
        (0..font.glyphs.len()).filter(|&number| measure::hides_ink(font, &font.glyphs[number])).collect();
    if !hiding.is_empty() {
        faults
            .warn(Error::malformed(format!("ink past a glyph's width is not drawn, in the cells {}", listed(hiding))));
    }
    if usize::from(font.fallback) >= font.glyphs.len() {
        faults.warn(Error::malformed(format!("its fallback is glyph {}, which it lacks", font.fallback)));
    }
    faults
}

impl Handler for Fonts {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let font = read(input)?;
        let Font { encoding, cell_width, cell_height, depth, baseline, line_height, .. } = font;
        let (glyph_count, characters) =
            (font.glyphs.len(), font.codes.keys().filter_map(|&code| encoding.character_of(code)).collect());
        let fields =
            Fields { glyph_count, encoding, cell_width, cell_height, depth, baseline, line_height, characters };
        let mut description = Description::new(&fields);
        description.line("Glyphs", format_args!("{glyph_count}, for {}", counted(font.codes.len(), "character")));
        description.line("Encoding", encoding.name());
        description.line("Cells", format_args!("{cell_width}x{cell_height}, {} a pixel", counted(depth.into(), "bit")));
        description.line("Lines", format_args!("{line_height} pixels apart, with the baseline at {baseline}"));
        description.line("Version", format_args!("{}.{}", font.layout.version >> 8, font.layout.version & 0xFF));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(read(input), |font| faults(&font)))
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets { usual: Target::Png, includes: |target| matches!(target, Target::Png | Target::Bdf) })
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        match (target, &options.text) {
            (Target::Bdf, _) => convert::to_bdf(input, &read(input)?, delivery),
            (_, Some(text)) => convert::to_line(&read(input)?, text, delivery),
            _ => convert::to_sheet(input, &parse(input)?, delivery),
        }
    }

    fn maker(&self) -> Option<Make> {
        Some(import::make)
    }

    fn updater(&self) -> Option<Update> {
        Some(import::put_back)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        const SHEET: &str = "glyphs.png";
        let font = parse(input)?;
        folder.file(SHEET, |out| sheet::write(out, &font, 1))?;
        folder.manifest(input.format(), &Document::of(&font, SHEET))
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let (document, warn) = (folder.manifest::<Document>()?, &|warning: &Error| folder.warn(warning));
        let picture = folder.read(&document.sheet, limits::IMPORTED_BYTES, |data| Still::decode(data, warn))?;
        let font = folder.in_manifest(document.into_font(&picture.bitmap, warn))?;
        Ok(out.write_all(&folder.in_manifest(font.to_bytes())?)?)
    }
}
