//! Whether messages suit the game's font.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use parapara_nitro::text::{Font, Piece, pieces};

use super::{BMG, named, open};
use crate::formats::font;
use crate::model::{CheckOptions, Input};

/// What a message shows. What its escape sequences insert is not known.
fn characters(text: &str) -> String {
    let character = |piece: Piece| if let Piece::Character(own) = piece { Some(own) } else { None };
    pieces(text).unwrap_or_default().into_iter().filter_map(character).collect()
}

/// The characters of `texts` that `font` lacks, and the lines that are wider than any of the `original` texts. A character
/// that those have too is not reported, since the game must then have a way to show it.
pub(super) fn problems(font: &Font, texts: &[String], original: Option<&[String]>) -> Vec<Error> {
    let old: Vec<_> = original.unwrap_or_default().iter().map(|text| characters(text)).collect();
    let widest = old.iter().flat_map(|text| text.lines()).map(|line| font.advance(line.chars())).max();
    let shown_before: HashSet<char> = old.iter().flat_map(|text| text.chars()).collect();
    let (mut lacking, mut too_wide) = (BTreeMap::<char, Vec<usize>>::new(), Vec::new());
    for (number, text) in texts.iter().map(|text| characters(text)).enumerate() {
        let is_lacking = |own: &char| !own.is_control() && font.glyph_of(*own).is_none() && !shown_before.contains(own);
        for character in text.chars().filter(is_lacking).collect::<HashSet<_>>() {
            lacking.entry(character).or_default().push(number);
        }
        for (line, width) in (1..).zip(text.lines().map(|line| font.advance(line.chars()))) {
            too_wide.extend(widest.filter(|&widest| width > widest).map(|widest| {
                format!("message {number}: line {line} is {width} pixels wide, and the original's widest is {widest}")
            }));
        }
    }
    let lacking = lacking
        .into_iter()
        .map(|(own, numbers)| format!("{}: the font has no glyph for {}", named(&numbers), font::named(own)));
    lacking.chain(too_wide).map(Error::request).collect()
}

/// The file that `input` was before it was translated: `original` itself, or what has the same path in that.
fn counterpart(input: &Input, original: &Path) -> Option<Input> {
    let names: Vec<_> = input.path().iter().filter(|name| !Path::new(name).has_root() && *name != "..").collect();
    let inside =
        (0..names.len()).map(|skipped| original.iter().chain(names[skipped..].iter().copied()).collect::<PathBuf>());
    let mut files = [original.into()].into_iter().chain(inside).filter_map(|path| input.workspace.open(path).ok());
    files.find(|file| file.format().is(&BMG))
}

pub(super) fn check(input: &Input, texts: &[String], options: &CheckOptions) -> Result<Vec<Error>> {
    let Some(font) = &options.font else { return Ok(Vec::new()) };
    let font = input.workspace.open_font(font)?;
    let old = options.original.as_deref().and_then(|path| counterpart(input, path));
    let old = old.map(|file| open(&file).and_then(|own| own.texts()).within(file.path().display())).transpose()?;
    let mut found = problems(&font, texts, old.as_deref());
    if let Some(path) = options.original.as_ref().filter(|_| old.is_none()) {
        found.push(Error::request(format!(
            "{} has no such messages, so the widths of lines are not compared",
            path.display()
        )));
    }
    Ok(found)
}
