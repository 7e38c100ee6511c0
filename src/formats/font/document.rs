//! All of a font but its pictures, as JSON. It is the manifest of an unpacked font, and lies beside a converted one's sheet.

use parapara_core::{Error, Result, Within};
use parapara_media::import::Bitmap;
use parapara_nitro::text::{Encoding, Font, Glyph, Layout, Widths};
use serde::{Deserialize, Serialize};

use super::measure::{self, Spacing};
use super::{named, sheet};
use crate::text::json::is_default;
use crate::text::listed;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Document {
    pub sheet: String,
    columns: u16,
    encoding: Encoding,
    cell_width: u8,
    cell_height: u8,
    depth: u8,
    baseline: u8,
    line_height: u8,
    fallback: u16,
    default_widths: Widths,
    glyphs: Vec<Row>,
    #[serde(default)]
    layout: Layout,
}

/// One glyph. A width that is left out is measured.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    /// Its place on the sheet, from 0.
    cell: u16,
    #[serde(default, alias = "char", skip_serializing_if = "is_default")]
    chars: String,
    /// Its codes that stand for no character.
    #[serde(default, skip_serializing_if = "is_default")]
    codes: Vec<u16>,
    #[serde(skip_serializing_if = "is_default")]
    left: Option<i8>,
    #[serde(skip_serializing_if = "is_default")]
    width: Option<u8>,
    #[serde(skip_serializing_if = "is_default")]
    advance: Option<u8>,
    #[serde(default, skip_serializing_if = "is_default")]
    default_widths: bool,
    /// Whether it had ink past its width already, so that this is no mistake of the user's.
    #[serde(default, skip_serializing_if = "is_default")]
    hides_ink: bool,
}

impl Row {
    fn stated_widths(&self, font: &Font) -> Option<Widths> {
        let (left, width) = (self.left?, self.width?);
        Some(Widths {
            left,
            width,
            advance: self.advance.or((!font.has_advances()).then(|| width.saturating_add_signed(left)))?,
        })
    }

    fn measured_widths(&self, font: &Font, spacing: &Spacing) -> Widths {
        let usual = spacing.widths(font, &font.glyphs[usize::from(self.cell)].levels, self.left);
        let width = self.width.unwrap_or(usual.width);
        let advance =
            self.advance.map_or(i32::from(usual.advance) + i32::from(width) - i32::from(usual.width), i32::from);
        measure::storable(font, usual.left.into(), width, advance)
    }

    fn add_codes(&self, font: &mut Font) -> Result<()> {
        let encoding = font.encoding;
        let code = |character: char| {
            let lacking =
                || Error::request(format!("a font in {} has no code for {}", encoding.name(), named(character)));
            encoding.code_of(character).ok_or_else(lacking)
        };
        for code in self.chars.chars().map(code).chain(self.codes.iter().copied().map(Ok)) {
            let code = code?;
            if let Some(other) = font.codes.insert(code, self.cell).filter(|&other| other != self.cell) {
                let what = encoding.character_of(code).map_or(format!("the code {code}"), named);
                return Err(Error::request(format!("cell {other} has {what} too")));
            }
        }
        Ok(())
    }
}

impl Document {
    pub fn of(font: &Font, sheet: &str) -> Self {
        let row = |(cell, glyph): (u16, &Glyph)| Row {
            cell,
            left: glyph.widths.map(|widths| widths.left),
            width: glyph.widths.map(|widths| widths.width),
            advance: glyph.widths.map(|widths| widths.advance).filter(|_| font.has_advances()),
            default_widths: glyph.widths.is_none(),
            hides_ink: measure::hides_ink(font, glyph),
            ..Row::default()
        };
        let mut glyphs: Vec<Row> = (0..=u16::MAX).zip(&font.glyphs).map(row).collect();
        for (&code, &glyph) in &font.codes {
            let row = &mut glyphs[usize::from(glyph)];
            font.encoding
                .character_of(code)
                .map_or_else(|| row.codes.push(code), |character| row.chars.push(character));
        }
        let Font { encoding, cell_width, cell_height, depth, baseline, line_height, fallback, default_widths, .. } =
            *font;
        let (sheet, columns, layout) = (sheet.into(), sheet::columns_for(glyphs.len()) as u16, font.layout.clone());
        Self {
            sheet,
            columns,
            encoding,
            cell_width,
            cell_height,
            depth,
            baseline,
            line_height,
            fallback,
            default_widths,
            glyphs,
            layout,
        }
    }

    /// The font whose pictures are on the sheet `picture`.
    pub fn into_font(self, picture: &Bitmap, warn: &dyn Fn(&Error)) -> Result<Font> {
        let Self {
            encoding,
            cell_width,
            cell_height,
            depth,
            baseline,
            line_height,
            fallback,
            default_widths,
            layout,
            ..
        } = self;
        let (glyphs, codes) = Default::default();
        let mut font = Font {
            encoding,
            cell_width,
            cell_height,
            depth,
            baseline,
            line_height,
            fallback,
            default_widths,
            glyphs,
            codes,
            layout,
        };
        font.check_cells()?;
        let mut cells = sheet::read(picture, &font, usize::from(self.columns).max(1), warn).within(&self.sheet)?;
        let count = self.glyphs.iter().map(|row| usize::from(row.cell) + 1).max().unwrap_or(0);
        if count > cells.len() {
            let error =
                Error::request(format!("the sheet has no cell {}: it has {}, counted from 0", count - 1, cells.len()));
            return Err(error.advising("make its canvas taller"));
        }
        if let Some(number) = (count..cells.len()).find(|&number| cells[number].iter().any(|&level| level > 0)) {
            let error = Error::request(format!("cell {number} of the sheet is painted, but no character has it"));
            return Err(error.advising(format!(r#"add {{"cell": {number}, "chars": "é"}} to the glyphs in the JSON"#)));
        }
        cells.truncate(count);
        font.glyphs = cells.into_iter().map(|levels| Glyph { levels, widths: None }).collect();
        let mut is_listed = vec![false; count];
        for row in &self.glyphs {
            let (number, widths) = (usize::from(row.cell), row.stated_widths(&font));
            if std::mem::replace(&mut is_listed[number], true) {
                return Err(
                    Error::request(format!("cell {number} is listed twice")).advising("one row can have several chars")
                );
            }
            if widths
                .is_some_and(|own| !font.has_advances() && own.advance != own.width.saturating_add_signed(own.left))
            {
                return Err(Error::request(format!(
                    "cell {number}: in a font of version 0.1, the advance is always left plus width"
                )));
            }
            font.glyphs[number].widths = widths;
            row.add_codes(&mut font).within(format_args!("cell {number}"))?;
        }
        let spacing = Spacing::of(&font);
        for row in self
            .glyphs
            .iter()
            .filter(|row| !row.default_widths || row.left.is_some() || row.width.or(row.advance).is_some())
        {
            if font.glyphs[usize::from(row.cell)].widths.is_none() {
                let widths = row.measured_widths(&font, &spacing);
                font.layout.widest = font.layout.widest.max(widths.width);
                font.glyphs[usize::from(row.cell)].widths = Some(widths);
            }
        }
        let hiding = self
            .glyphs
            .iter()
            .filter(|row| !row.hides_ink && measure::hides_ink(&font, &font.glyphs[usize::from(row.cell)]));
        let hiding: Vec<_> = hiding.map(|row| format!("{} {:?}", row.cell, row.chars)).collect();
        if !hiding.is_empty() {
            let error =
                Error::request(format!("ink past a glyph's width is not drawn, in the cells {}", listed(hiding)));
            warn(&error.advising("raise their width and advance in the JSON, or remove those to have them measured"));
        }
        Ok(font)
    }
}
