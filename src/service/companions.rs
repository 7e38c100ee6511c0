//! The palettes, tiles, cells, banks and waves that a user can choose for a file.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};
use serde::Serialize;

use super::file_index::FileIndex;
use super::render;
use super::request::Request;
use super::tree::Tree;
use crate::model::CompanionChoice;

const MAX_NEARBY: usize = 200;

#[derive(Serialize)]
pub(super) struct Choice {
    chosen: Option<String>,
    /// The name of the automatic choice, if it lies beside a file that is viewed alone and so has no path.
    #[serde(skip_serializing_if = "Option::is_none")]
    outside: Option<String>,
    candidates: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Candidates {
    candidates: Vec<String>,
    is_complete: bool,
}

fn choices_of(tree: &Tree, request: &Request<'_>, path: &Path) -> Result<Vec<CompanionChoice>> {
    let input = tree.workspace.open(path)?;
    input.format().handler().companion_choices(&input, &render::conversion_of(tree, request)?)
}

fn named(tree: &Tree, path: &Path) -> Option<String> {
    tree.relative(path).filter(|_| tree.holds(path))
}

/// For each role, the automatic choice and the files nearby.
pub(super) fn nearby(tree: &Tree, request: &Request<'_>, path: &Path) -> Result<BTreeMap<&'static str, Choice>> {
    let choice = |CompanionChoice { setting, automatic, nearby, .. }| {
        let chosen = automatic.as_ref().and_then(|path| named(tree, path));
        let outside = automatic.filter(|path| chosen.is_none() && tree.allow_companion(path).is_ok());
        let outside = outside.and_then(|path| Some(path.file_name()?.to_string_lossy().into()));
        let candidates = nearby.iter().filter_map(|path| named(tree, path)).take(MAX_NEARBY).collect();
        (setting.name(), Choice { chosen, outside, candidates })
    };
    Ok(choices_of(tree, request, path)?.into_iter().map(choice).collect())
}

/// Every file in `index` that could have the role that `request` names, best first.
pub(super) fn all(tree: &Tree, index: &FileIndex, request: &Request<'_>, path: &Path) -> Result<Candidates> {
    /// The score for a dropped file, which was most likely dropped to be chosen.
    const DROPPED: f32 = 1000.0;
    let role = request.required("role")?;
    let choice = choices_of(tree, request, path)?.into_iter().find(|choice| choice.setting.name() == role);
    let choice = choice.ok_or_else(|| Error::request(format!("it takes no {role}")))?;
    let score = |file: &Path, offer| {
        let is_loose_drop = file.parent().is_some_and(|folder| tree.is_one_drop(folder) && !path.starts_with(folder));
        (choice.rate)(file, offer) + if is_loose_drop { DROPPED } else { 0.0 }
    };
    let offers = index.files.iter().filter_map(|file| Some((&file.path, file.offer.as_ref()?)));
    let suitable = offers.filter(|(_, offer)| offer.setting() == Some(choice.setting));
    let mut scored: Vec<_> = suitable.map(|(file, offer)| (score(file, offer), file)).collect();
    scored.sort_by(|(one, _), (other, _)| other.total_cmp(one));
    let ranked =
        choice.automatic.iter().filter(|path| tree.holds(path)).chain(scored.into_iter().map(|(_, file)| file));
    let mut seen: HashSet<&PathBuf> = HashSet::new();
    let candidates = ranked.filter(|file| seen.insert(file)).filter_map(|file| tree.relative(file)).collect();
    Ok(Candidates { candidates, is_complete: index.is_complete })
}
