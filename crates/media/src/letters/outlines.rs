//! Draws the letters of TrueType and OpenType fonts.

use ab_glyph::{Font, FontRef, GlyphId, OutlinedGlyph, PxScaleFactor, point};
use parapara_core::{Error, Result};

use super::{Letter, Size};

/// The height of `H` in a font that has none, as a part of the em.
const USUAL_CAPITAL: f32 = 0.72;
/// Round letters reach a little past the lines, which is no reason to squeeze them.
const OVERSHOOT: f32 = 0.3;
/// Nothing hints the outlines, so each letter is tried at so many offsets within a pixel, and the sharpest is taken.
const OFFSETS: u8 = 4;

/// The letter of each of `characters`; `None` for one that the font lacks.
pub fn draw_outlines(font: &[u8], characters: &[char], size: Size) -> Result<Vec<Option<Letter>>> {
    let damaged = || Error::malformed("not a whole TrueType or OpenType font");
    let font = FontRef::try_from_slice(font).map_err(|_| damaged())?;
    let em = font.units_per_em().ok_or_else(damaged)?;
    let id = |character: char| Some(font.glyph_id(character)).filter(|id| id.0 != 0);
    // The `min` of an outline's bounds is its top left corner, whose y is the greater.
    let height = |character: char| Some(font.outline(id(character)?)?.bounds.min.y).filter(|&height| height > 0.0);
    let scale = size.em.map_or_else(|| size.capital / height('H').unwrap_or(USUAL_CAPITAL * em), |pixels| pixels / em);
    let small =
        size.small.filter(|_| size.em.is_none()).zip(height('x')).map_or(scale, |(pixels, units)| pixels / units);
    let letter =
        |&own: &char| Some(draw(&font, id(own)?, [scale, if own.is_lowercase() { small } else { scale }], size.room));
    Ok(characters.iter().map(letter).collect())
}

fn draw(font: &FontRef<'_>, id: GlyphId, scale: [f32; 2], [above, below, across]: [f32; 3]) -> Letter {
    let advance = |scale: f32| (font.h_advance_unscaled(id) * scale).round() as i32;
    let Some(outline) = font.outline(id) else { return Letter { advance: advance(scale[0]), ..Letter::default() } };
    let (first, last) = (outline.bounds.min, outline.bounds.max);
    let fitting = |room: f32, units: f32| if units > 0.0 { (room + OVERSHOOT) / units } else { f32::INFINITY };
    let horizontal = scale[0].min(fitting(across - 1.0, last.x - first.x));
    let vertical = scale[1].min(fitting(above, first.y)).min(fitting(above + below, first.y - last.y));
    // Where a cell has little room below the baseline, a raised letter is more legible than a flat one.
    let raised = (-last.y * vertical - below - OVERSHOOT).round().max(0.0);
    let at_offset = |offset: u8| {
        let glyph = id.with_scale_and_position(1.0, point(f32::from(offset) / f32::from(OFFSETS), -raised));
        let placed = OutlinedGlyph::new(glyph, outline.clone(), PxScaleFactor { horizontal, vertical });
        let bounds = placed.px_bounds();
        let (width, mut cover) = (bounds.width() as usize, vec![0; (bounds.width() * bounds.height()) as usize]);
        placed.draw(|x, y, part| {
            let y_from_baseline = bounds.min.y + y as f32;
            if (-above..below).contains(&y_from_baseline) {
                cover[y as usize * width + x as usize] = (part * 255.0).round() as u8;
            }
        });
        let (left, top, is_squeezed) =
            (bounds.min.x as i32, -bounds.min.y as i32, [horizontal, vertical] != scale || raised > 0.0);
        Letter { left, top, width, advance: advance(horizontal), cover, is_squeezed }
    };
    let sharpness = |letter: &Letter| letter.cover.iter().map(|&cover| u32::from(cover).pow(2)).sum::<u32>();
    (0..OFFSETS).map(at_offset).max_by_key(sharpness).unwrap_or_default()
}
