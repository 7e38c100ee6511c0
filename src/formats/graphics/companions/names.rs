//! The parts of names that tell a file's format, or a folder's role or language.

use std::ffi::OsStr;

use parapara_nitro::graphics::pairing::{LANGUAGES, Name};

use crate::model::Registry;

/// The words for the formats, as names of folders and archives have them.
const FORMAT_WORDS: [&str; 6] = ["nclr", "ncgr", "ncbr", "nscr", "ncer", "nanr"];
const SUFFIXES: [&str; 8] = ["_ncl", "_ncg", "_nsc", "_nclr", "_ncgr", "_nscr", "_ncer", "_nanr"];
/// Those of compression, of grit, and of the files that Nintendo's tools converted from.
const OTHER_ENDINGS: [&str; 13] =
    ["lz", "bin", "l", "z", "cmp", "szs", "img", "map", "pal", "nce", "ncg", "ncl", "nsc"];

/// The name in lower case, without the extensions and suffixes that tell its format. A number loses its leading zeros.
pub(super) fn name_of(formats: &Registry, name: &OsStr) -> Name {
    let name = name.to_string_lossy().to_lowercase();
    let is_format = |ending: &str| {
        OTHER_ENDINGS.contains(&ending)
            || formats.extensions().chain(formats.all().map(|format| format.name())).any(|ours| ours == ending)
    };
    let mut stem = name.as_str();
    while let Some((rest, _)) = stem.rsplit_once('.').filter(|(_, ending)| is_format(ending)) {
        stem = rest;
    }
    let stem = SUFFIXES.iter().find_map(|suffix| stem.strip_suffix(suffix)).unwrap_or(stem);
    Name::new(stem.parse::<u64>().map_or_else(|_| stem.into(), |number| number.to_string()))
}

/// `name` with its word for a format replaced by each other one, in the same case: `SPR_NCLR.PAK` for `SPR_NCGR.PAK`.
pub(super) fn for_other_formats(name: &str) -> Vec<String> {
    let lower = name.to_ascii_lowercase();
    let Some((at, old)) = FORMAT_WORDS.iter().find_map(|old| Some((lower.rfind(old)?, *old))) else {
        return Vec::new();
    };
    let cased = |word: &str| if name[at..].starts_with(old) { word.into() } else { word.to_ascii_uppercase() };
    let others = FORMAT_WORDS.iter().filter(|&&word| word != old);
    others.map(|word| format!("{}{}{}", &name[..at], cased(word), &name[at + old.len()..])).collect()
}

/// `Menu.carc` for `Menu_ja.carc`; and for `Menu.carc`, its name in every language.
pub(super) fn for_other_languages(name: &str) -> Vec<String> {
    let (stem, extension) = name.split_at(name.find('.').unwrap_or(name.len()));
    match stem.rsplit_once('_').filter(|(_, ending)| LANGUAGES.contains(&&*ending.to_ascii_lowercase())) {
        Some((common, _)) => vec![format!("{common}{extension}")],
        None if stem.bytes().all(|byte| byte.is_ascii_digit()) => Vec::new(),
        None => {
            let is_upper = !stem.bytes().any(|byte| byte.is_ascii_lowercase());
            let cased = |language: &str| if is_upper { language.to_ascii_uppercase() } else { language.into() };
            LANGUAGES.iter().map(|language| format!("{stem}_{}{extension}", cased(language))).collect()
        }
    }
}

/// Whether a folder's name says that it holds one part of pictures.
pub(super) fn tells_a_role(name: &OsStr) -> bool {
    let (name, words) =
        (name.to_string_lossy().to_lowercase(), ["palet", "pltt", "color", "colour", "tiles", "char", "ncl", "ncg"]);
    ["pal", "plt", "chr", "gfx"].contains(&&*name) || words.iter().any(|word| name.contains(word))
}

#[test]
fn keys_leave_out_formats_and_zeros() {
    let names = ["Title.NCGR.lz", "title_ncl.bin", "007.nscr.lz10", "v1.2.nclr", "bg.img.bin", "a.nce.ncer"];
    let keys = names.map(|name| name_of(&crate::formats::REGISTRY, name.as_ref()).key);
    assert_eq!(keys, ["title", "title", "7", "v1.2", "bg", "a"]);
}
