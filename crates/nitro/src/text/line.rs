//! Text in a font.

use parapara_core::{Result, limits};

use super::{Font, Glyph, Widths};

/// Drawn text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    pub levels: Vec<u8>,
}

impl Font {
    /// The number of the character's own glyph.
    pub fn glyph_of(&self, character: char) -> Option<usize> {
        self.codes.get(&self.encoding.code_of(character)?).map(|&glyph| glyph.into())
    }

    pub fn widths_of(&self, glyph: &Glyph) -> Widths {
        glyph.widths.unwrap_or(self.default_widths)
    }

    /// The glyph that is drawn for a character, which may be the fallback.
    fn shown(&self, character: char) -> Option<&Glyph> {
        self.glyphs.get(self.glyph_of(character).unwrap_or(self.fallback.into()))
    }

    /// How far the pen moves over `characters`.
    pub fn advance(&self, characters: impl Iterator<Item = char>) -> usize {
        characters.filter_map(|own| self.shown(own)).map(|glyph| usize::from(self.widths_of(glyph).advance)).sum()
    }

    /// Draws `text`. The picture reaches from the pen's first place to its last, and holds all that sticks out.
    pub fn draw(&self, text: &str) -> Result<Line> {
        let (cell_width, mut placed) = (usize::from(self.cell_width), Vec::new());
        let (mut left, mut right, mut top) = (0, 0, 0);
        for (number, line) in text.lines().enumerate() {
            let mut pen = 0;
            top = number * usize::from(self.line_height);
            for glyph in line.chars().filter_map(|character| self.shown(character)) {
                let widths = self.widths_of(glyph);
                let (x, columns) = (pen + i64::from(widths.left), widths.width.min(self.cell_width));
                if columns > 0 {
                    (left, right) = (x.min(left), (x + i64::from(columns)).max(right));
                    placed.push((x, top, usize::from(columns), glyph));
                }
                pen += i64::from(widths.advance);
            }
            right = right.max(pen);
        }
        let (width, height) = ((right - left).max(1) as u64, top + usize::from(self.cell_height));
        limits::OUTPUT_PIXELS.check(width * height as u64)?;
        let (width, mut levels) = (width as usize, vec![0; width as usize * height]);
        for (x, top, columns, glyph) in placed {
            for (row, own) in levels.chunks_mut(width).skip(top).zip(glyph.levels.chunks(cell_width)) {
                let span = row[(x - left) as usize..].iter_mut().zip(&own[..columns]);
                span.for_each(|(level, &own)| *level = own.max(*level));
            }
        }
        Ok(Line { width, height, levels })
    }

    /// How many columns of its cell a glyph's ink reaches into.
    pub fn inked_columns(&self, levels: &[u8]) -> u8 {
        let ends = levels.chunks(self.cell_width.into()).filter_map(|row| row.iter().rposition(|&level| level > 0));
        ends.max().map_or(0, |last| last as u8 + 1)
    }
}
