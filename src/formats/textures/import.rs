//! Pictures put back into their textures, or made into new ones.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Rgba, Within, phrase};
use parapara_media::import::Bitmap;
use parapara_nitro::graphics::Colour;
use parapara_nitro::textures::{
    Bank, Basis, Name, NamedPalette, Pair, Repaint, Repainted, Shortage, TexelFormat, Texture, TextureFile,
};

use super::{choosing, parse};
use crate::model::{Changed, Import, Input, NewContent, NewFiles, Still};
use crate::text::{counted, listed};

const SIDES: std::ops::RangeInclusive<usize> = 8..=1024;

/// The texture that the picture `path` shows: the chosen one, or the one that it is named after, or else the only one.
fn texture_for(request: &Import<'_>, bank: &Bank, path: &Path) -> Result<usize> {
    if let Some(name) = &request.options.texture {
        return request.only_input().and_then(|_| choosing::texture(bank, name));
    }
    // `convert` names a single texture's picture `file.texture.png`.
    let own = format!(".{}", path.file_stem().unwrap_or_default().to_string_lossy());
    let stems = choosing::stems(bank).into_iter().enumerate();
    let named = stems.filter(|(_, stem)| own.ends_with(&format!(".{stem}"))).max_by_key(|(_, stem)| stem.len());
    named.map(|(number, _)| number).or((bank.textures.len() == 1).then_some(0)).ok_or_else(|| {
        let names = listed(bank.textures.iter().map(|texture| texture.name));
        Error::request(format!("{} is named after none of its textures: {names}", path.display()))
            .advising(phrase!("say which with {} NAME", Setting::Texture))
    })
}

/// Repaints one texture, and warns of all that its picture loses.
pub(super) fn repaint(bank: &mut Bank, edit: Repaint<'_>, warn: &dyn Fn(Error)) -> Result<Repainted> {
    let result = bank.repaint(edit).map_err(|error| {
        let others: Vec<_> = bank.sharing_palette(edit.texture, edit.pairs).map(|other| other.name).collect();
        if others.is_empty() {
            error
        } else {
            error.advising(format!("the colours of {} have to stay", listed(others)))
        }
    })?;
    let format = bank.textures[edit.texture].format;
    if result.changed_pixels == 0 {
        return Ok(result);
    }
    if result.approximated > 0 {
        let count = counted(result.approximated, "pixel");
        warn(Error::request(format!(
            "{} cannot hold it exactly, so the colour is only close in {count}",
            format.name()
        )));
    }
    if result.hardened > 0 {
        let count = counted(result.hardened, "translucent pixel");
        let error =
            Error::request(format!("{} has no degrees of opacity, so {count} became opaque or clear", format.name()));
        warn(error.advising(phrase!("{} a3i5 or a5i3 keeps them", Setting::TextureFormat)));
    }
    if result.lost_transparency && edit.format.is_none() {
        warn(Error::request("the texture had transparency, and the picture has none"));
    }
    Ok(result)
}

pub(super) fn put_back(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let (options, mut file) = (request.options, parse(target).within(target.path().display())?);
    let (pairs, model) = choosing::pairs(target, &file);
    request.sources.add(model);
    let none = || Error::request("it holds no textures; the game takes them from an NSBTX");
    let bank =
        file.bank.as_mut().filter(|bank| !bank.textures.is_empty()).ok_or_else(none).within(target.path().display())?;
    let palette = options.texture_palette.as_deref().map(|name| choosing::palette(bank, name)).transpose();
    let (palette, before, mut remarks) = (palette.within(target.path().display())?, bank.memory(), Vec::new());
    for (at, path) in request.inputs.iter().enumerate() {
        let recorded = request.numbers.get(at).copied().flatten().filter(|_| request.is_from_folder);
        let number = recorded
            .map_or_else(|| texture_for(request, bank, path), |number| choosing::texture(bank, &format!("#{number}")));
        let (number, mut pairs) = (number.within(target.path().display())?, pairs.clone());
        let (still, Texture { name, width, height, format, .. }) =
            (Still::open(request.workspace, path, request.warn)?, &bank.textures[number]);
        still.check_size(*width, *height).within(path.display())?;
        let (name, format) =
            (*name, options.texture_format.filter(|own| own != format || options.most_colours.is_some()));
        // A material names no palette for direct colours, so such a texture cannot get one.
        pairs[number] = pairs[number].map(|own| palette.unwrap_or(own));
        let warn = |warning: Error| (request.warn)(&warning.within(path.display()));
        choosing::doubt(bank, &pairs, [number]).map(warn);
        let shortage = if options.nearest || format.is_some() { Shortage::Reduce } else { Shortage::Refuse };
        let (pixels, most_colours) = (&still.bitmap.pixels, options.most_colours);
        let advise = |error: Error| match error.kind() {
            ErrorKind::OverLimit => error.also_advising(phrase!(
                "{} takes close ones, and {} palette256 makes room",
                Setting::Nearest,
                Setting::TextureFormat
            )),
            _ => error,
        };
        let edit = Repaint { texture: number, pairs: &pairs, pixels, format, shortage, most_colours };
        let result = repaint(bank, edit, &warn).map_err(advise).within(path.display())?;
        let colours =
            Some(result.new_colours).filter(|&count| count > 0).map(|count| format!("; new colours: {count}"));
        remarks.push(format!(
            "texture {name}: pixels changed: {}{}",
            result.changed_pixels,
            colours.unwrap_or_default()
        ));
    }
    for (what, (old, new)) in ["texels", "colours"].into_iter().zip(before.into_iter().zip(bank.memory())) {
        let warning = format!("its {what} grow from {old} to {new} bytes, and the game's video memory may be tight");
        (new > old).then(|| (request.warn)(&Error::request(warning).within(target.path().display())));
    }
    Ok(Changed { remarks, ..Changed::new(target, file.to_bytes().within(target.path().display())?) })
}

/// `picture` on a canvas of a size that a texture can have. Its last row and column are repeated, so that no edge bleeds.
fn padded(picture: &Bitmap) -> Result<(usize, usize, Vec<Rgba>)> {
    let [width, height] = [picture.width, picture.height].map(|side| side.next_power_of_two().max(*SIDES.start()));
    if width.max(height) > *SIDES.end() {
        let found = format!("{}x{}", picture.width, picture.height);
        return Err(Error::over_limit("too large for a texture").expected("at most 1024x1024", found));
    }
    let pixel = |at: usize| {
        picture.pixels[(at / width).min(picture.height - 1) * picture.width + (at % width).min(picture.width - 1)]
    };
    Ok((width, height, (0..width * height).map(pixel).collect()))
}

/// Adds a `picture` as a texture with a palette of its own, and describes that.
fn add(request: &Import<'_>, path: &Path, picture: &Bitmap, bank: &mut Bank) -> Result<String> {
    let (options, warn) = (request.options, |warning: Error| (request.warn)(&warning.within(path.display())));
    let name: Name = path.file_stem().unwrap_or_default().to_string_lossy().parse()?;
    if bank.textures.iter().any(|other| other.name == name || other.name.of_palette() == name.of_palette()) {
        return Err(Error::request(format!("an earlier picture has the name {name} too, or that of its palette")));
    }
    let (width, height, pixels) = padded(picture)?;
    let format = options.texture_format.unwrap_or_else(|| TexelFormat::suiting(&pixels));
    let source_size = Some([picture.width, picture.height]).filter(|&size| size != [width, height]);
    source_size.inspect(|[own_width, own_height]| {
        warn(Error::request(format!("no texture is {own_width}x{own_height}, so it is filled up to {width}x{height}")));
    });
    let source_size = source_size.map(|size| size.map(|side| side as u16));
    let texture = Texture { source_size, ..Texture::blank(name, width, height, format)? };
    let palette = NamedPalette {
        name: name.of_palette(),
        is_for_four_colours: false,
        is_stored_again: true,
        colours: Vec::new(),
    };
    let edit = Repaint {
        texture: 0,
        pairs: &[format.has_palette().then_some(Pair { palette: 0, basis: Basis::Name })],
        pixels: &pixels,
        format: Some(format),
        shortage: Shortage::Reduce,
        most_colours: options.most_colours,
    };
    let mut own = Bank { textures: vec![texture], palettes: vec![palette], ..Bank::default() };
    let result = repaint(&mut own, edit, &warn)?;
    if options.graphics.exact && result.approximated + result.hardened > 0 {
        return Err(Error::request(format!("{} cannot hold it exactly", format.name())));
    }
    bank.textures.append(&mut own.textures);
    bank.palettes.extend(own.palettes.into_iter().filter(|_| format.has_palette()));
    Ok(format!("texture {name}: {width}x{height} {}", format.name()))
}

/// A new NSBTX with a texture for each picture, which is named after its file.
pub(super) fn make(request: &Import<'_>) -> Result<NewFiles> {
    let mut bank = Bank::default();
    let mut remarks = Vec::new();
    for path in request.pictures()? {
        let picture = Still::open(request.workspace, &path, request.warn)?.bitmap;
        remarks.push(add(request, &path, &picture, &mut bank).within(path.display())?);
    }
    // ndspy cannot open a file with no palette, nor always one whose palettes share their colours.
    if bank.palettes.is_empty() {
        let colours = vec![Colour(0); 8];
        bank.palettes.push(NamedPalette {
            name: "unused".parse()?,
            is_for_four_colours: false,
            is_stored_again: true,
            colours,
        });
    }
    let bytes = TextureFile::of(bank).to_bytes().map_err(|error| {
        error.advising(phrase!("make several files, or save room with {} tex4x4", Setting::TextureFormat))
    });
    Ok(NewFiles { files: NewContent::One(bytes?), remarks })
}
