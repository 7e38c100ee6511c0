//! The companions that a user can choose from, in order.

use std::path::{Path, PathBuf};

use parapara_core::Result;
use parapara_nitro::graphics::pairing::{Name, WEIGHTS};

use super::guess::Guess;
use super::{find, names, open_graphic};
use crate::model::{CompanionChoice, Companions, Input, Offer, Profile, Role, folder_likeness, setting_of};

/// The score for lying in the picture's own folder, and for tiles of another depth.
const SAME_FOLDER: f32 = 8.0;
const OTHER_DEPTH: f32 = -12.0;

/// The choice for each of `roles`, which takes into account what the user has `chosen` for the others.
pub(in crate::formats::graphics) fn choices(
    input: &Input,
    roles: &[Role],
    chosen: &Companions,
) -> Result<Vec<CompanionChoice>> {
    let formats = input.workspace.formats;
    let choice = |role: Role, setting| {
        let mut others = chosen.clone();
        *others.file(role) = None;
        let found = find(&input.workspace, input, &others)?;
        let layout = found.cells.as_ref().map(|(file, _)| file).filter(|_| role != Role::Cells).unwrap_or(input);
        let automatic = found.path_of(role).map(Path::to_owned);
        let ranked: Vec<PathBuf> =
            Guess::of(layout).iter().flat_map(|guess| guess.ranked(role)).map(|other| other.path()).collect();
        let nearby: Vec<_> =
            automatic.iter().chain(ranked.iter().filter(|&path| Some(path) != automatic.as_ref())).cloned().collect();
        let profile = Profile::of(&open_graphic(layout, &others)?.0, layout.format().is_headerless());
        let (own, known) = (layout.path().to_owned(), nearby.clone());
        let name_of = move |path: &Path| names::name_of(formats, path.file_name().unwrap_or_default());
        let own_name = name_of(&own);
        let rate = move |path: &Path, offer: &Offer| match (known.iter().position(|near| near == path), offer) {
            (Some(rank), _) => 100.0 - rank as f32,
            (_, Offer::Graphic(other)) => {
                score_anywhere(folder_likeness(&own, path), [&own_name, &name_of(path)], [&profile, other])
            }
            _ => 0.0,
        };
        Ok(CompanionChoice { setting, automatic, nearby, rate: Box::new(rate) })
    };
    roles.iter().filter_map(|&role| Some(choice(role, setting_of(role)?))).collect()
}

/// Scores a file that was no candidate, by its `closeness` to the picture and by the names and profiles of the two.
fn score_anywhere(closeness: f32, [own, other]: [&Name; 2], [user, part]: [&Profile; 2]) -> f32 {
    // Every archive has a member 12, so an equal number says something only in a closely related archive.
    let names = match (own.key.parse::<u32>(), other.key.parse::<u32>()) {
        (Ok(own), Ok(other)) => closeness * SAME_FOLDER / (1.0 + own.abs_diff(other) as f32).sqrt(),
        _ => own.signals(other).score(&WEIGHTS),
    };
    let fit = user.signals(part, 0).score(&WEIGHTS) + if user.can_use(part) { 0.0 } else { OTHER_DEPTH };
    closeness * SAME_FOLDER + names + fit
}
