//! Which texture and which palette are meant.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::textures::{Bank, Basis, Model, Name, Pair, TextureFile};

use super::{NSBMD, read};
use crate::model::Input;
use crate::text::{UniquePaths, listed};

/// The palette of each texture, and the other file whose materials were needed for that, if any.
pub(super) fn pairs(input: &Input, file: &TextureFile) -> (Vec<Option<Pair>>, Option<PathBuf>) {
    let Some(bank) = &file.bank else { return Default::default() };
    let own = bank.pairs(&file.models().unwrap_or_default());
    let is_guessed = !file.is_model && own.iter().flatten().any(|pair| pair.basis == Basis::Guess);
    match is_guessed.then(|| model_beside(input)).flatten() {
        Some((path, models)) => (bank.pairs(&models), Some(path)),
        None => (own, None),
    }
}

/// The model that is named like an NSBTX. Mario Kart keeps the textures of `X.carc` in `XTex.carc`.
fn model_beside(input: &Input) -> Option<(PathBuf, Vec<Model>)> {
    let (own, name) = (&input.location.as_ref()?.siblings, input.file_name()?);
    let at = name.to_ascii_lowercase().rfind(".nsbtx")?;
    let names =
        [".nsbmd", ".NSBMD"].map(|extension| format!("{}{extension}{}", &name[..at], &name[at + extension.len()..]));
    let others =
        own.renamed(|name| name.rsplit_once("Tex").map(|(start, end)| [start, end].concat()).into_iter().collect());
    let mut places =
        [own].into_iter().chain(&others).flat_map(|folder| names.iter().map(|name| folder.location(name.as_ref())));
    let model = places.find_map(|place| place.open()).filter(|model| model.format().is(&NSBMD))?;
    Some((model.path().into(), read(&model).ok()?.models().ok()?))
}

/// The place among `names` of the one that `wanted` names, or numbers as `#3`. `what` is their noun.
fn find(names: &[Name], wanted: &str, what: &str) -> Result<usize> {
    let called = |is_it: &dyn Fn(String) -> bool| names.iter().position(|name| is_it(name.to_string()));
    let numbered =
        wanted.strip_prefix('#').and_then(|number| number.parse().ok()).filter(|&at: &usize| at < names.len());
    let found = numbered
        .or_else(|| called(&|name| name == wanted))
        .or_else(|| called(&|name| name.eq_ignore_ascii_case(wanted)));
    found.ok_or_else(|| {
        let all = if names.is_empty() { "none".into() } else { listed(names) };
        Error::request(format!("there is no {what} {wanted:?}: it has {all}"))
    })
}

pub(super) fn texture(bank: &Bank, wanted: &str) -> Result<usize> {
    find(&bank.textures.iter().map(|texture| texture.name).collect::<Vec<_>>(), wanted, "texture")
}

pub(super) fn palette(bank: &Bank, wanted: &str) -> Result<Pair> {
    let names: Vec<_> = bank.palettes.iter().map(|palette| palette.name).collect();
    Ok(Pair { palette: find(&names, wanted, "palette")?, basis: Basis::Chosen })
}

/// For each texture, a name that is safe for a file and that no other has.
pub(super) fn stems(bank: &Bank) -> Vec<String> {
    let mut paths = UniquePaths::default();
    let stem = |name: Name| {
        // A name that starts with a dot would be a hidden file.
        let name = name.to_string();
        let path = paths.claim(
            Path::new(""),
            &format!("{}{name}.png", if name.is_empty() || name.starts_with('.') { "_" } else { "" }),
        );
        path.file_stem().unwrap_or_default().to_string_lossy().into()
    };
    bank.textures.iter().map(|texture| texture.name).map(stem).collect()
}

/// Says which of the textures `numbers` have a palette that is only a guess, if any have.
pub(super) fn doubt(bank: &Bank, pairs: &[Option<Pair>], numbers: impl IntoIterator<Item = usize>) -> Option<Error> {
    let guess = |number: usize| {
        let pair = pairs[number].filter(|pair| pair.basis == Basis::Guess)?;
        Some(format!("{} for {}", bank.palettes[pair.palette].name, bank.textures[number].name))
    };
    let guesses: Vec<_> = numbers.into_iter().filter_map(guess).collect();
    let error =
        Error::request(format!("no material or name tells the palette, so it is a guess: {}", listed(&guesses)));
    (!guesses.is_empty()).then(|| error.advising(phrase!("{} chooses", Setting::TexturePalette)))
}
