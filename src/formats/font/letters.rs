//! Glyphs that are taken from TrueType, OpenType and BDF fonts.

use std::collections::{BTreeMap, BTreeSet};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_media::letters::{Letter, Size, draw_outlines, read_bdf};
use parapara_nitro::text::{Font, Glyph};
use unicode_normalization::UnicodeNormalization;

use super::measure::{self, Spacing, Style};
use super::named;
use crate::model::ImportOptions;
use crate::text::listed;

/// With one level of ink, an outline's pixel is set from this cover on. Half would break thin strokes.
const INK_FROM: u8 = 112;

/// The glyph `number` in black and white, as far as it is drawn.
pub(super) fn letter_of(font: &Font, number: usize, style: Style) -> Letter {
    let (glyph, widths) = (&font.glyphs[number], font.widths_of(&font.glyphs[number]));
    let width = usize::from(widths.width.min(font.cell_width));
    let levels = glyph.levels.chunks(font.cell_width.into()).flat_map(|row| &row[..width]);
    let cover = levels.map(|&level| if style.is_dark(level) { 0xFF } else { 0 }).collect();
    Letter {
        left: widths.left.into(),
        top: style.baseline,
        width,
        advance: widths.advance.into(),
        cover,
        is_squeezed: false,
    }
}

/// The characters that the user asks for; without those that the font has, unless they are to be redrawn.
fn wanted(font: &Font, text: &str, options: &ImportOptions, warn: &dyn Fn(Error)) -> Result<Vec<char>> {
    let all: BTreeSet<char> = text.nfc().filter(|character| !character.is_control()).collect();
    let (new, present): (Vec<char>, Vec<char>) =
        all.into_iter().partition(|&own| options.redraw || font.glyph_of(own).is_none());
    let codeless: Vec<_> = new.iter().copied().filter(|&own| font.encoding.code_of(own).is_none()).map(named).collect();
    if !codeless.is_empty() {
        let error = Error::request(format!("a font in {} has no code for {}", font.encoding.name(), listed(codeless)));
        return Err(
            error.advising("paint them over characters that the translation does not need, on the font's sheet")
        );
    }
    if !present.is_empty() {
        let kept = Error::request(format!(
            "the font keeps its own {}",
            listed(present.into_iter().map(|own| format!("{own:?}")))
        ));
        warn(kept.advising(phrase!("{} replaces them", Setting::Redraw)));
    }
    Ok(new)
}

/// Pairs `characters` with their `letters`, of which none may be missing.
fn all_of(characters: Vec<char>, letters: Vec<Option<Letter>>) -> Result<BTreeMap<char, Letter>> {
    let lacking: Vec<_> =
        characters.iter().zip(&letters).filter(|(_, letter)| letter.is_none()).map(|(&own, _)| named(own)).collect();
    match lacking.is_empty() {
        true => Ok(characters.into_iter().zip(letters.into_iter().flatten()).collect()),
        false => Err(Error::request(format!("it has no {}", listed(lacking)))),
    }
}

/// The cell with a letter's ink at its left edge, and how far from the pen that ink starts; `None` if it does not fit.
fn cell_of(font: &Font, letter: &Letter, style: Style) -> Option<(Vec<u8>, i32)> {
    let level = |cover: u8| match style.ink {
        1 => u8::from(cover >= INK_FROM),
        ink => ((u32::from(cover) * u32::from(ink) + 127) / 255) as u8,
    };
    let ink: Vec<_> =
        letter.pixels().map(|(place, cover)| (place, level(cover))).filter(|&(_, level)| level > 0).collect();
    let (left, mut levels) = (ink.iter().map(|([x, _], _)| *x).min().unwrap_or(0), vec![0; font.cell_pixels()]);
    for ([x, y], level) in ink {
        let (x, y) =
            (Some(x - left).filter(|&x| x < font.cell_width.into())?, usize::try_from(y + style.baseline).ok()?);
        *levels.get_mut(y * usize::from(font.cell_width) + x as usize)? = level;
    }
    Some((levels, left))
}

/// Gives `character` the `glyph`. An old one is overwritten only if nothing else has it.
fn set(font: &mut Font, character: char, glyph: Glyph) -> Result<()> {
    let Some(code) = font.encoding.code_of(character) else { return Ok(()) };
    let is_its_own =
        |&number: &u16| number != font.fallback && font.codes.values().filter(|&&other| other == number).count() == 1;
    font.layout.widest = font.layout.widest.max(font.widths_of(&glyph).width);
    match font.codes.get(&code).copied().filter(is_its_own) {
        Some(number) => font.glyphs[usize::from(number)] = glyph,
        None => {
            let number = u16::try_from(font.glyphs.len()).ok().filter(|&number| number < u16::MAX);
            font.codes.insert(code, number.ok_or_else(|| Error::over_limit("a font has at most 65535 glyphs"))?);
            font.glyphs.push(glyph);
        }
    }
    Ok(())
}

/// Puts `letters` into the font, with its own `spacing` or else with theirs.
fn set_all(
    font: &mut Font,
    letters: &BTreeMap<char, Letter>,
    spacing: Option<&Spacing>,
    warn: &dyn Fn(Error),
) -> Result<()> {
    if !letters.is_empty() && measure::is_outlined(font) {
        warn(
            Error::request("the font's own letters have an outline, and these have none")
                .advising("paint it on the font's sheet"),
        );
    }
    let style = Style::of(font);
    let cells: Vec<_> = letters.values().map(|letter| cell_of(font, letter, style)).collect();
    let too_large: Vec<_> =
        letters.keys().zip(&cells).filter(|(_, cell)| cell.is_none()).map(|(&own, _)| named(own)).collect();
    if !too_large.is_empty() {
        let size = format!("{}x{}, with {} rows above the baseline", font.cell_width, font.cell_height, style.baseline);
        return Err(Error::request(format!("too large for the font's cells of {size}: {}", listed(too_large))));
    }
    for ((&character, letter), (levels, left)) in letters.iter().zip(cells.into_iter().flatten()) {
        let ink = font.inked_columns(&levels);
        let widths = match spacing.filter(|_| ink > 0) {
            Some(spacing) => spacing.widths(font, &levels, None),
            None => measure::storable(font, left, ink, letter.advance),
        };
        set(font, character, Glyph { levels, widths: Some(widths) })?;
    }
    Ok(())
}

pub(super) fn take_outlines(font: &mut Font, data: &[u8], options: &ImportOptions, warn: &dyn Fn(Error)) -> Result<()> {
    let unsaid = || Error::request(phrase!("say which of its characters to take with {}", Setting::Text));
    let characters = wanted(font, options.text.as_deref().ok_or_else(unsaid)?, options, warn)?;
    if let Some(size) = options.font_size.filter(|size| !(1.0..=255.0).contains(size)) {
        return Err(Error::request(phrase!("{} is out of range", Setting::FontSize)).expected("1 to 255 pixels", size));
    }
    let style @ Style { baseline, .. } = Style::of(font);
    let [capital, small] =
        [style.capital(font), style.rows_of(font, 'x')].map(|rows| rows.map(|[top, bottom]| (bottom - top) as f32));
    let room = [baseline, i32::from(font.cell_height) - baseline, font.cell_width.into()].map(|pixels| pixels as f32);
    let size = Size { em: options.font_size, capital: capital.unwrap_or((0.8 * room[0]).round()), small, room };
    let drawn = draw_outlines(data, &characters, size)?;
    let letters = all_of(characters, drawn)?;
    let squeezed: Vec<_> =
        letters.iter().filter(|(_, letter)| letter.is_squeezed).map(|(own, _)| format!("{own:?}")).collect();
    if !squeezed.is_empty() {
        warn(Error::request(format!("squeezed or raised to fit the font's cells: {}", listed(squeezed))));
    }
    set_all(font, &letters, Some(&Spacing::of(font)), warn)
}

pub(super) fn take_bdf(font: &mut Font, text: &str, options: &ImportOptions, warn: &dyn Fn(Error)) -> Result<()> {
    let mut letters = read_bdf(text)?;
    if let Some(text) = &options.text {
        let characters = wanted(font, text, options, warn)?;
        let found = characters.iter().map(|character| letters.remove(character)).collect();
        letters = all_of(characters, found)?;
    }
    let codeless: Vec<_> =
        letters.extract_if(.., |&own, _| font.encoding.code_of(own).is_none()).map(|(own, _)| named(own)).collect();
    if !codeless.is_empty() {
        warn(Error::request(format!(
            "left out, as a font in {} has no code for them: {}",
            font.encoding.name(),
            listed(codeless)
        )));
    }
    let ink = |letter: &Letter| letter.pixels().filter(|&(_, cover)| cover > 0).collect::<Vec<_>>();
    let (style, mut redrawn, mut flattened) = (Style::of(font), BTreeMap::new(), Vec::new());
    for (character, letter) in letters {
        match font.glyph_of(character).map(|number| (font.glyphs[number].clone(), letter_of(font, number, style))) {
            // A glyph that looks as it was exported keeps its greys.
            Some((glyph, old)) if ink(&old) == ink(&letter) => {
                let widths = Some(measure::storable(font, old.left, font.widths_of(&glyph).width, letter.advance));
                (old.advance != letter.advance).then(|| set(font, character, Glyph { widths, ..glyph })).transpose()?;
            }
            old => {
                let has_greys =
                    |(glyph, _): &(Glyph, _)| glyph.levels.iter().any(|&level| level > 0 && level != style.ink);
                flattened.extend(old.filter(has_greys).map(|_| format!("{character:?}")));
                redrawn.insert(character, letter);
            }
        }
    }
    if !flattened.is_empty() {
        warn(Error::request(format!("BDF has no greys, so they are lost in {}", listed(flattened))));
    }
    set_all(font, &redrawn, None, warn)
}
