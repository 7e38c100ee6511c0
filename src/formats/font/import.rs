//! A sheet, its JSON or an everyday font, put into an NFTR.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_media::import::{self, Bitmap};
use parapara_media::letters::{is_bdf, is_outline_font};
use parapara_nitro::text::Font;

use super::document::Document;
use super::{NFTR, letters, parse, sheet};
use crate::model::{Changed, Import, Input, NewContent, NewFiles, Still, manifest};
use crate::text::encoding;

fn read_document(request: &Import<'_>, path: &Path) -> Result<Document> {
    request.sources.add([path]);
    let read = || {
        let text = encoding::decode(&request.workspace.open_blob(path)?.bytes(limits::TEXT_BYTES)?)?;
        let (format, _) = manifest::preamble_of(request.workspace.formats, &text)?;
        if !format.is(&NFTR) {
            return Err(Error::request(format!("it describes a {}, and no font", format.title())));
        }
        manifest::content_of(&text)
    };
    read().within(path.display())
}

/// The font that `path` stands for, which is a sheet or its JSON. If the other is not beside it, `old` supplies that.
fn from_sheet(request: &Import<'_>, path: &Path, is_picture: bool, old: Option<&Font>) -> Result<Font> {
    let existing = |path: PathBuf| Some(path).filter(|path| request.workspace.open_blob(path).is_ok());
    let lacking = |what: &str| Error::request(format!("its {what} is not beside it")).within(path.display());
    let json = if is_picture { existing(path.with_extension("json")) } else { Some(path.into()) };
    let mut document = match (&json, old) {
        (Some(json), _) => read_document(request, json)?,
        (None, Some(old)) => Document::of(old, ""),
        (None, None) => return Err(lacking("JSON")),
    };
    // Both may have been renamed, and the JSON then still names the old sheet.
    let named = || existing(path.with_file_name(Path::new(&document.sheet).file_name()?));
    let png = if is_picture { Some(path.into()) } else { existing(path.with_extension("png")).or_else(named) };
    let picture: Bitmap = match (&png, old) {
        (Some(png), _) => Still::open(request.workspace, png, request.warn)?.bitmap,
        (None, Some(old)) => {
            (request.warn)(&lacking("sheet").advising("the glyphs keep their pictures"));
            let mut bytes = Vec::new();
            sheet::write(&mut bytes, old, 1).and_then(|()| import::picture(&bytes))?
        }
        (None, None) => return Err(lacking("sheet")),
    };
    request.sources.add(&png);
    document.sheet = png.as_deref().and_then(Path::file_name).unwrap_or("its sheet".as_ref()).to_string_lossy().into();
    let place = json.as_deref().unwrap_or(path);
    document
        .into_font(&picture, &|warning| (request.warn)(&warning.clone().within(place.display())))
        .within(place.display())
}

fn changes(old: &Font, new: &Font) -> String {
    let changed = old.glyphs.iter().zip(&new.glyphs).filter(|(old, new)| old != new).count();
    let lacks = |one: &Font, other: &Font| other.codes.keys().filter(|code| !one.codes.contains_key(code)).count();
    let removed =
        Some(lacks(new, old)).filter(|&count| count > 0).map(|count| format!("; characters removed: {count}"));
    format!("glyphs changed: {changed}; characters added: {}{}", lacks(old, new), removed.unwrap_or_default())
}

pub(super) fn put_back(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let old = parse(target).within(target.path().display())?;
    let (mut font, mut last_sheet) = (old.clone(), None);
    for path in request.inputs {
        let blob = request.workspace.open_blob(path).within(path.display())?;
        let data = blob.bytes(limits::IMPORTED_BYTES).within(path.display())?;
        let warn = &|warning: Error| (request.warn)(&warning.within(path.display()));
        if is_outline_font(&data) {
            letters::take_outlines(&mut font, &data, request.options, warn).within(path.display())?;
            continue;
        }
        let text = encoding::decode_lossily(&data);
        if is_bdf(&text) {
            letters::take_bdf(&mut font, &text, request.options, warn).within(path.display())?;
        } else if !import::is_picture(&data) && !text.trim_start().starts_with('{') {
            return Err(Error::unsupported("not a font's sheet, its JSON, or a TTF, OTF or BDF font"))
                .within(path.display());
        } else if last_sheet.replace(path.with_extension("")) != Some(path.with_extension("")) {
            font = from_sheet(request, path, import::is_picture(&data), Some(&font))?;
        }
    }
    let about_it = |problem: String| (request.warn)(&Error::request(problem).within(target.path().display()));
    let shape = |font: &Font| {
        format!("{}x{} at {} bits in {}", font.cell_width, font.cell_height, font.depth, font.encoding.name())
    };
    if shape(&font) != shape(&old) {
        about_it(format!("it changes from {} to {}, which the game may not expect", shape(&old), shape(&font)));
    }
    let bytes = font.to_bytes().within(target.path().display())?;
    Ok(Changed { remarks: vec![changes(&old, &font)], ..Changed::new(target, bytes) })
}

/// A new font from a sheet and its JSON.
pub(super) fn make(request: &Import<'_>) -> Result<NewFiles> {
    let path = request.only_input()?;
    let head =
        request.workspace.open_blob(path).and_then(|blob| Ok(blob.head(256)?.to_vec())).within(path.display())?;
    if is_outline_font(&head) || is_bdf(&encoding::decode_lossily(&head)) {
        let advice = phrase!("name the game's font with {}", Setting::Into);
        return Err(Error::request("its letters go into an NFTR that exists").advising(advice)).within(path.display());
    }
    let font = from_sheet(request, path, import::is_picture(&head), None)?;
    let remarks = vec![format!("glyphs: {}; characters: {}", font.glyphs.len(), font.codes.len())];
    Ok(NewFiles { files: NewContent::One(font.to_bytes().within(path.display())?), remarks })
}
