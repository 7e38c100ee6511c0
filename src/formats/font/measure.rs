//! What a font's own glyphs show of its proportions, so that new ones can match.

use std::collections::BTreeMap;

use parapara_nitro::text::{Font, Glyph, Widths};

/// Whether some of a glyph's ink lies past its width.
pub(super) fn hides_ink(font: &Font, glyph: &Glyph) -> bool {
    font.inked_columns(&glyph.levels) > font.widths_of(glyph).width
}

/// Whether a level is at least half of solid ink.
pub(super) fn is_dark(font: &Font, level: u8) -> bool {
    level > font.solid() / 2
}

/// The first row of a character's ink and the row after its last. Full-width letters stand in for those that are missing.
pub(super) fn rows_of(font: &Font, letter: char) -> Option<[i32; 2]> {
    let number = font.glyph_of(letter).or_else(|| font.glyph_of(char::from_u32(u32::from(letter) + 0xFEE0)?))?;
    let mut rows = font.glyphs[number].levels.chunks(font.cell_width.into());
    let has_ink = |row: &[u8]| row.iter().any(|&level| is_dark(font, level));
    Some([rows.clone().position(has_ink)? as i32, rows.rposition(has_ink)? as i32 + 1])
}

/// The row below the capitals. Fonts often state another.
pub(super) fn baseline(font: &Font) -> i32 {
    rows_of(font, 'H').map_or(font.baseline.min(font.cell_height).into(), |[_, bottom]| bottom)
}

/// The room that a font usually leaves before a letter's ink and after it.
pub(super) struct Spacing {
    left: i8,
    right: i32,
}

impl Spacing {
    /// That of most of its Latin letters, or else of most of its glyphs.
    pub fn of(font: &Font) -> Self {
        let latin: Vec<_> = ('A'..='Z').chain('a'..='z').filter_map(|letter| font.glyph_of(letter)).collect();
        let numbers = if latin.is_empty() { (0..font.glyphs.len()).collect() } else { latin };
        let mut counts = BTreeMap::new();
        for glyph in numbers.into_iter().map(|number| &font.glyphs[number]) {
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
