//! What a font's own glyphs show of its proportions, so that new ones can match.

use std::collections::BTreeMap;

use parapara_nitro::text::{Font, Glyph, Widths};

/// Whether some of a glyph's ink lies past its width.
pub(super) fn hides_ink(font: &Font, glyph: &Glyph) -> bool {
    font.inked_columns(&glyph.levels) > font.widths_of(glyph).width
}

/// Its Latin letters, or else all its glyphs.
fn typical_glyphs(font: &Font) -> Vec<&Glyph> {
    let latin: Vec<_> = ('A'..='Z').chain('a'..='z').filter_map(|letter| font.glyph_of(letter)).collect();
    if latin.is_empty() { font.glyphs.iter().collect() } else { latin.into_iter().map(|at| &font.glyphs[at]).collect() }
}

/// How a font's letters are drawn.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The level of their ink. A game gives each level a colour, so it need not be the highest that the font could have.
    pub ink: u8,
    /// The row below the capitals. Fonts often state another.
    pub baseline: i32,
}

impl Style {
    pub fn of(font: &Font) -> Self {
        let highest = typical_glyphs(font).into_iter().flat_map(|glyph| &glyph.levels).copied().max();
        let ink = highest.filter(|&level| level > 0).unwrap_or(font.solid());
        let stated = Self { ink, baseline: font.baseline.min(font.cell_height).into() };
        stated.capital(font).map_or(stated, |[_, baseline]| Self { ink, baseline })
    }

    /// The rows of a capital letter, or in a font of numbers those of a digit.
    pub fn capital(self, font: &Font) -> Option<[i32; 2]> {
        self.rows_of(font, 'H').or_else(|| self.rows_of(font, '1'))
    }

    /// Whether a level is more than half of its ink.
    pub fn is_dark(self, level: u8) -> bool {
        level > self.ink / 2
    }

    /// The first row of a letter's ink and the row after its last. A full-width letter stands in for one that is missing.
    pub fn rows_of(self, font: &Font, letter: char) -> Option<[i32; 2]> {
        let number = font.glyph_of(letter).or_else(|| font.glyph_of(char::from_u32(u32::from(letter) + 0xFEE0)?))?;
        let mut rows = font.glyphs[number].levels.chunks(font.cell_width.into());
        let has_ink = |row: &[u8]| row.iter().any(|&level| self.is_dark(level));
        Some([rows.clone().position(has_ink)? as i32, rows.rposition(has_ink)? as i32 + 1])
    }
}

/// Whether its letters have higher levels at their edges than inside, as letters with an outline have.
pub(super) fn is_outlined(font: &Font) -> bool {
    let [mut edge, mut inside] = [(0, 0); 2];
    for run in typical_glyphs(font)
        .into_iter()
        .flat_map(|glyph| glyph.levels.chunks(font.cell_width.into()))
        .flat_map(|row| row.windows(3))
    {
        let (sum, count) = if run.contains(&0) { &mut edge } else { &mut inside };
        (*sum, *count) = (*sum + u64::from(run[1]), *count + u64::from(run[1] > 0));
    }
    edge.0 * inside.1 > inside.0 * edge.1
}

/// The room that a font usually leaves before a letter's ink and after it.
pub(super) struct Spacing {
    left: i8,
    right: i32,
}

impl Spacing {
    /// That of most of its Latin letters, or else of most of its glyphs.
    pub fn of(font: &Font) -> Self {
        let mut counts = BTreeMap::new();
        for glyph in typical_glyphs(font) {
            let ink = font.inked_columns(&glyph.levels);
            if let Some(Widths { left, advance, .. }) = glyph.widths.filter(|_| ink > 0) {
                *counts.entry((left, i32::from(advance) - i32::from(left) - i32::from(ink))).or_insert(0) += 1;
            }
        }
        let (left, right) = counts.into_iter().max_by_key(|&(_, count)| count).map_or((0, 1), |(usual, _)| usual);
        Self { left, right }
    }

    /// The widths for `levels`, whose ink starts at the cell's left edge. `left` overrides the usual one.
    pub fn widths(&self, font: &Font, levels: &[u8], left: Option<i8>) -> Widths {
        let (left, ink) = (left.unwrap_or(self.left), font.inked_columns(levels));
        if ink == 0 {
            return Widths { left, width: 0, advance: font.cell_width.div_ceil(3) };
        }
        storable(font, left.into(), ink, i32::from(left) + i32::from(ink) + self.right)
    }
}

/// Widths that `font` can store. Where it has no advances, the width takes in the room after the ink.
pub(super) fn storable(font: &Font, left: i32, ink: u8, advance: i32) -> Widths {
    let (left, byte) = (left.clamp(-128, 127), |value: i32| value.clamp(0, 255) as u8);
    match font.has_advances() {
        true => Widths { left: left as i8, width: ink, advance: byte(advance) },
        false => {
            let width = byte(advance - left).max(ink);
            Widths { left: left as i8, width, advance: byte(left + i32::from(width)) }
        }
    }
}
