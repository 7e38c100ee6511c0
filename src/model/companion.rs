//! The files that another file is drawn or played with, as far as a user can choose them.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;

use crate::model::{Profile, setting_of};

/// What a file can give to others as their companion, with just enough to tell which ones it fits.
#[derive(Debug, Clone)]
pub(crate) enum Offer {
    Graphic(Profile),
    MultiCells,
    /// The numbers of the programs that a bank has, in order.
    Bank(Vec<u16>),
    Waves,
}

impl Offer {
    /// The setting that names such a file; `None` for the kinds of graphics file that nothing is drawn with.
    pub fn setting(&self) -> Option<Setting> {
        match self {
            Self::Graphic(profile) => setting_of(profile.role),
            Self::MultiCells => Some(Setting::Multicells),
            Self::Bank(_) => Some(Setting::Bank),
            Self::Waves => Some(Setting::Waves),
        }
    }
}

/// Scores a file that lies anywhere as a companion. Higher is better.
pub(crate) type Rate = Box<dyn Fn(&Path, &Offer) -> f32>;

/// One companion that a file needs.
pub(crate) struct CompanionChoice {
    /// The setting that names it.
    pub setting: Setting,
    /// The file that is used if the user chooses none.
    pub automatic: Option<PathBuf>,
    /// The files nearby that suit it, best first.
    pub nearby: Vec<PathBuf>,
    pub rate: Rate,
}

/// How alike the starts of two names are, from 0 to 1, whatever their case and extension.
pub(crate) fn name_likeness(one: &Path, other: &Path) -> f32 {
    let [one, other] = [one, other].map(|path| path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase());
    let shared = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    shared as f32 / one.len().max(other.len()).max(1) as f32
}

/// How close two files lie, from 0 to 1. It is 1 in one folder, and high in neighbouring folders or archives with like
/// names, such as `Title.carc` and `Title_ja.carc`.
pub(crate) fn folder_likeness(one: &Path, other: &Path) -> f32 {
    let [one, other] = [one, other].map(|path| path.parent().unwrap_or(path).iter().collect::<Vec<_>>());
    let shared = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let steps = one.len().max(other.len()) - shared;
    let fork = one.get(shared).zip(other.get(shared));
    let likeness = fork.map_or(0.5, |(one, other)| name_likeness(one.as_ref(), other.as_ref()));
    if steps == 0 { 1.0 } else { (0.3 + 0.6 * likeness) / steps as f32 }
}

#[test]
fn folders_with_like_names_are_closer() {
    let others = ["a/Title_ja.carc/y", "a/Title.carc/y", "a/Menu.carc/y", "b/c/y"];
    let scores = others.map(|other| folder_likeness("a/Title_ja.carc/x".as_ref(), other.as_ref()));
    assert!(scores.is_sorted_by(|a, b| a > b), "{scores:?}");
}
