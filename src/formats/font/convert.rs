//! A font as a sheet, as a line of text, or as BDF.

use std::collections::{BTreeMap, BTreeSet};

use parapara_core::wording::Setting;
use parapara_core::{Error, Picture, Result};
use parapara_media::letters::write_bdf;
use parapara_media::png;
use parapara_nitro::text::{Font, Line};

use super::document::Document;
use super::measure::Style;
use super::{letters, named, sheet};
use crate::model::{Delivery, Input, Origin, Part, manifest};
use crate::text::{counted, listed};

fn origin() -> Origin {
    Origin { is_shared: true, is_complete: true, ..Origin::default() }
}

pub(super) fn to_sheet(input: &Input, font: &Font, delivery: &Delivery<'_>) -> Result<()> {
    delivery.uses(&[Setting::Scale]);
    let scale = delivery.options().picture_scale();
    // With one number, the two files are imported together.
    let delivery = delivery.of(Some(Origin { part: Part::Number(0), ..origin() }));
    if delivery.is_one_stream() {
        return delivery.file("png", |out| sheet::write(out, font, scale));
    }
    let document = |sheet: &str| manifest::to_text(input.format(), None, &Document::of(font, sheet));
    delivery.file_with_sidecar(["png", "json"], |out| sheet::write(out, font, scale), document)
}

pub(super) fn to_line(font: &Font, text: &str, delivery: &Delivery<'_>) -> Result<()> {
    delivery.uses(&[Setting::Scale, Setting::Text]);
    let Line { width, height, levels } = font.draw(text)?;
    let palette = (0..=font.solid()).map(|level| [0, 0, 0, sheet::cover_of(font, level)]).collect();
    let picture = Picture { width, height, pixels: levels, palette };
    delivery.tagged("text").file("png", |out| png::write(out, &picture, delivery.options().picture_scale()))?;
    let lacking: BTreeSet<_> =
        text.lines().flat_map(str::chars).filter(|&character| font.glyph_of(character).is_none()).collect();
    if !lacking.is_empty() {
        delivery.warn(&Error::request(format!(
            "its fallback glyph stands in for {}",
            listed(lacking.into_iter().map(named))
        )));
    }
    Ok(())
}

pub(super) fn to_bdf(input: &Input, font: &Font, delivery: &Delivery<'_>) -> Result<()> {
    let style @ Style { baseline, .. } = Style::of(font);
    let known = font.codes.iter().filter_map(|(&code, &glyph)| Some((font.encoding.character_of(code)?, glyph)));
    let fallback = known.clone().find(|&(_, glyph)| glyph == font.fallback).map(|(character, _)| character);
    let letters: BTreeMap<_, _> =
        known.map(|(character, glyph)| (character, letters::letter_of(font, glyph.into(), style))).collect();
    let (name, heights) = (
        input.path().file_stem().unwrap_or_default().to_string_lossy(),
        [baseline, i32::from(font.cell_height) - baseline],
    );
    delivery.of(Some(origin())).file("bdf", |out| write_bdf(out, &name, heights, fallback, &letters))?;
    if font.depth > 1 {
        delivery.warn(&Error::request("BDF has no greys, so each pixel becomes black or white"));
    }
    if let lost @ 1.. = font.codes.len() - letters.len() {
        delivery.warn(&Error::request(format!("left out, as they stand for no character: {}", counted(lost, "code"))));
    }
    Ok(())
}
