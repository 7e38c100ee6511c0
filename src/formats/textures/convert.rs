//! Textures as PNG files.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_media::png;
use parapara_nitro::graphics::Colour;
use parapara_nitro::textures::{Basis, Drawn, TexelFormat, Texture, TextureFile};

use super::choosing;
use crate::model::{Delivery, Doubt, Input, Origin, Part, TextureOptions};
use crate::text::{counted, listed, safe_name};

/// With indices, the PNG has those very ones. Where a texel has an opacity too, the whole texel is the index.
pub(super) fn write(out: &mut dyn Write, texture: &Texture, colours: &[Colour], scale: usize) -> Result<()> {
    match texture.draw(colours) {
        Drawn::Indexed(picture) => png::write(out, &picture, scale),
        Drawn::Direct(pixels) => png::write_rgba(out, texture.width, &pixels, scale),
    }
}

pub(super) fn convert(
    input: &Input,
    file: &TextureFile,
    options: &TextureOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let Some(bank) = &file.bank else {
        return delivery.nothing("untextured model", "it holds no textures; the game takes them from an NSBTX");
    };
    delivery.uses(&[Setting::Scale, Setting::Texture]);
    let chosen = options.name.as_deref().map(|name| choosing::texture(bank, name)).transpose();
    let palette = options.palette.as_deref().map(|name| choosing::palette(bank, name)).transpose();
    let (chosen, palette) = match chosen.and_then(|chosen| Ok((chosen, palette?))) {
        Ok(both) => both,
        Err(error) => return delivery.pass_over("other texture file", error),
    };
    let mut numbers = Vec::from_iter(chosen.map_or(0..bank.textures.len(), |number| number..number + 1));
    numbers.retain(|&number| bank.textures[number].format != TexelFormat::None);
    if numbers.is_empty() {
        return delivery.nothing("empty texture file", "it holds no textures");
    }
    let ((mut pairs, model), table, stems) = (choosing::pairs(input, file), bank.colour_table(), choosing::stems(bank));
    let mut delivery = delivery.made_with(model.into_iter().collect()).of(Some(Origin::default()));
    let mut tag = None;
    if let Some(palette) = palette.filter(|_| numbers.iter().any(|&number| pairs[number].is_some())) {
        delivery.uses(&[Setting::TexturePalette]);
        pairs.iter_mut().flatten().for_each(|pair| *pair = palette);
        // The record of results has no place for this choice, so `import` has to be told it again.
        (delivery, tag) = (delivery.of(None), Some(safe_name(&bank.palettes[palette.palette].name.to_string())));
    }
    let tagged = |own: &str| tag.iter().fold(delivery.tagged(own), |delivery, tag| delivery.tagged(tag));
    let colours = |number: usize| table.from(pairs[number].map(|pair| pair.palette));
    let deliver = |number: usize, to: &Delivery<'_>| {
        let scale = to.options().picture_scale();
        to.of_part(Part::Number(number)).file("png", |out| write(out, &bank.textures[number], colours(number), scale))
    };
    let is_one_file = chosen.is_some() || delivery.asks_for_one_file("png");
    if is_one_file && numbers.len() > 1 {
        let advice = phrase!("choose one with {} NAME, or give {} a folder", Setting::Texture, Setting::Output);
        return Err(
            Error::request(format!("{} do not fit one file", counted(numbers.len(), "texture"))).advising(advice)
        );
    }
    let all = tagged("textures");
    let folder = (!is_one_file)
        .then(|| all.folder_of_parts(numbers.iter().map(|&number| stems[number].as_ref())))
        .transpose()?;

    // A doubt is about all results since the palettes were named, so the textures go out by how sure they are.
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for number in numbers {
        let is_guessed = pairs[number].is_some_and(|pair| pair.basis == Basis::Guess);
        let grey = bank.textures[number].lacks_colours(colours(number)).then_some(Doubt::Grey);
        groups.entry(grey.or(is_guessed.then_some(Doubt::Doubtful))).or_default().push((number, stems[number].clone()));
    }
    for (doubt, parts) in groups {
        let numbers = || parts.iter().map(|&(number, _)| number);
        let palettes: BTreeSet<_> = numbers().filter_map(|number| pairs[number]).map(|pair| pair.palette).collect();
        if doubt.is_some() || (is_one_file && !palettes.is_empty()) {
            delivery
                .chose(&listed(palettes.into_iter().map(|palette| format!("palette {}", bank.palettes[palette].name))));
        }
        match &folder {
            Some(folder) => {
                all.parts_in(folder, &parts, |(_, stem)| stem.as_ref(), |&(number, _), to| deliver(number, to))?
            }
            None => parts.iter().try_for_each(|(number, stem)| deliver(*number, &tagged(stem)))?,
        }
        if doubt == Some(Doubt::Grey) {
            let grey = listed(numbers().map(|number| bank.textures[number].name));
            let error = Error::request(format!("colours that the palette lacks are grey in {grey}"));
            delivery.warn(&error.advising(phrase!("{} names another", Setting::TexturePalette)));
        }
        doubt.into_iter().for_each(|doubt| delivery.doubt(doubt, choosing::doubt(bank, &pairs, numbers()).as_ref()));
    }
    Ok(())
}
