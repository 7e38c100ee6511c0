//! Scores how strongly the names of two files suggest that they belong together.

use std::ffi::OsStr;

use crate::model::{Registry, Role};

/// The words in file names that indicate each role, indexed by [`Role`].
const WORDS: [&[&str]; 5] = [&["nclr"], &["ncgr", "ncbr"], &["nscr"], &["ncer"], &["nanr"]];
const SUFFIXES: [&str; 8] = ["_ncl", "_ncg", "_nsc", "_nclr", "_ncgr", "_nscr", "_ncer", "_nanr"];
/// The score for an equal name, which nothing else outweighs.
pub(super) const SAME_NAME: f32 = 150.0;

/// The key by which names are compared: the name in lower case without the extensions and suffixes that tell its
/// format. A name that is a number loses its leading zeros.
pub(super) fn key(formats: &Registry, name: &OsStr) -> String {
    let name = name.to_string_lossy().to_lowercase();
    let is_format = |ending: &str| {
        ["lz", "bin", "l", "z", "cmp"].contains(&ending) || formats.extensions().any(|ours| ours == ending)
    };
    let mut stem = name.as_str();
    while let Some((rest, _)) = stem.rsplit_once('.').filter(|(_, ending)| is_format(ending)) {
        stem = rest;
    }
    let stem = SUFFIXES.iter().find_map(|suffix| stem.strip_suffix(suffix)).unwrap_or(stem);
    stem.parse::<u64>().map_or_else(|_| stem.into(), |number| number.to_string())
}

/// A score for how alike two keys are.
pub(super) fn points(one: &str, other: &str) -> f32 {
    if one == other {
        return SAME_NAME;
    }
    let [one, other] = [one, other].map(without_serial);
    let shared = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let share = shared as f32 / one.len().max(other.len()).max(1) as f32;
    40.0 * share * share + if shared > 2 && shared == one.len().min(other.len()) { 10.0 } else { 0.0 }
}

/// `key` without a trailing serial number: one of three digits or more, or the whole key. Comparing such numbers as
/// text would mislead, since 199 is as near to 200 as 201 is.
fn without_serial(key: &str) -> &str {
    let rest = key.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if rest.is_empty() || key.len() - rest.len() > 2 { rest } else { key }
}

pub(super) fn words(role: Role) -> &'static [&'static str] {
    WORDS[role as usize]
}

/// `name` with its role word replaced by `word`, in the same letter case: `SPR_NCLR.PAK` for `SPR_NCGR.PAK` and `nclr`.
pub(super) fn with_word(name: &str, word: &str) -> Option<String> {
    let lower = name.to_ascii_lowercase();
    let (at, old) = WORDS.iter().copied().flatten().find_map(|old| Some((lower.rfind(old)?, *old)))?;
    let new = if name[at..].starts_with(old) { word.into() } else { word.to_ascii_uppercase() };
    (old != word).then(|| format!("{}{new}{}", &name[..at], &name[at + old.len()..]))
}

#[test]
fn keys_leave_out_formats_and_zeros() {
    let keys = ["Title.NCGR.lz", "title_ncl.bin", "007.nscr", "v1.2.nclr"]
        .map(|name| key(&crate::formats::REGISTRY, name.as_ref()));
    assert_eq!(keys, ["title", "title", "7", "v1.2"]);
}
