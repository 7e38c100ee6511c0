//! Which files beside a picture suit it best.

use std::path::Path;
use std::sync::Arc;

use super::{likeness, open_graphic};
use crate::model::{
    Catalogue, CatalogueEntry, Companions, Graphic, Input, Location, MISFIT, Profile, Registry, Role, Siblings,
    folder_likeness,
};

/// A file with another name is a candidate only if its fit scores more than this.
const MIN_FIT: f32 = MISFIT * 0.75;

/// A file that is known to be part of the picture.
pub(super) struct KnownFile {
    location: Option<Location>,
    key: String,
    profile: Profile,
}

impl KnownFile {
    pub fn new(input: &Input, graphic: &Graphic) -> Self {
        let key = input
            .location
            .as_ref()
            .map(|location| likeness::key(input.workspace.formats, &location.name))
            .unwrap_or_default();
        Self { location: input.location.clone(), key, profile: Profile::of(graphic, input.format().is_headerless()) }
    }

    pub fn role(&self) -> Role {
        self.profile.role
    }

    /// The file at `location`, from its folder's catalogue and without opening it.
    pub fn at(location: &Location) -> Option<Self> {
        let catalogue = catalogue_of(&location.siblings);
        let entry = &catalogue.entries[*catalogue.by_name.get(&location.name)?];
        Some(Self { location: Some(location.clone()), key: entry.key.clone(), profile: entry.profile.clone() })
    }
}

/// The catalogue of a folder's graphics files, which are read on the first call.
fn catalogue_of(siblings: &Arc<Siblings>) -> &Catalogue {
    siblings.catalogue.get_or_init(|| {
        let entry = |(position, input): (usize, Option<Input>)| {
            let input = input?;
            let KnownFile { location, key, profile } =
                KnownFile::new(&input, &open_graphic(&input, &Companions::default()).ok()?);
            Some(CatalogueEntry::new(location?.name, key, profile, position))
        };
        Catalogue::new(siblings.each().enumerate().filter_map(entry).collect())
    })
}

/// The files that could have `role` in a picture with all of `known`, best first.
pub(super) fn ranked(known: &[KnownFile], role: Role) -> Vec<Location> {
    let mut folders: Vec<(&Arc<Siblings>, bool)> = Vec::new();
    for siblings in known.iter().filter_map(|file| Some(&file.location.as_ref()?.siblings)) {
        let beside = |word: &&str| siblings.beside(|name| likeness::with_word(name, word));
        let parallel =
            siblings.parallel[role as usize].get_or_init(|| likeness::words(role).iter().filter_map(beside).collect());
        if !folders.iter().any(|(folder, _)| Arc::ptr_eq(folder, siblings)) {
            folders.push((siblings, false));
            // Only the input's parallel archives are searched. Those of each companion would be the same files, read
            // all over again.
            let is_first = folders.len() == 1;
            folders.extend(parallel.iter().filter(|_| is_first).map(|folder| (folder, true)));
        }
    }
    let mut scored: Vec<_> =
        folders.into_iter().flat_map(|(folder, parallel)| score_folder(known, role, folder, parallel)).collect();
    scored.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    scored.into_iter().map(|(_, location)| location).collect()
}

/// Scores a file that may lie anywhere, for the list that a user chooses from.
pub(super) fn score_anywhere(formats: &Registry, known: &[KnownFile], path: &Path, profile: &Profile) -> f32 {
    /// The score for lying in the same folder. It outweighs a like name, but not an equal one.
    const SAME_FOLDER: f32 = 60.0;
    let key = likeness::key(formats, path.file_name().unwrap_or_default());
    let closeness = |file: &KnownFile| {
        let place = file.location.as_ref().map_or(0.0, |own| folder_likeness(&own.path(), path));
        // Every archive has a member 12, so an equal number says something only in a closely related archive.
        let names = match (file.key.parse::<u32>(), key.parse::<u32>()) {
            (Ok(own), Ok(other)) => place * SAME_FOLDER / (1.0 + own.abs_diff(other) as f32).sqrt(),
            _ => likeness::points(&file.key, &key),
        };
        place * SAME_FOLDER + names
    };
    let fit: f32 = known.iter().map(|file| file.profile.fit(profile)).sum();
    fit + known.iter().map(closeness).sum::<f32>() / known.len().max(1) as f32
}

/// Scores the files of `folder` that could have `role`. In a parallel archive, only a file with the same name or number
/// is a candidate.
fn score_folder(known: &[KnownFile], role: Role, folder: &Arc<Siblings>, is_parallel: bool) -> Vec<(f32, Location)> {
    let catalogue = catalogue_of(folder);
    let place = |file: &KnownFile| {
        let location = file.location.as_ref().filter(|location| Arc::ptr_eq(&location.siblings, folder))?;
        catalogue.by_name.get(&location.name).copied()
    };
    let places: Vec<_> = known.iter().map(place).collect();
    let named = known.iter().flat_map(|file| catalogue.named_like(&file.key, role)).copied();
    let placed = places.iter().flatten().flat_map(|&own| catalogue.placed_near(own, role));
    let mut candidates: Vec<_> = named.chain(placed).collect();
    candidates.sort_unstable();
    candidates.dedup();
    let score = |at: usize| {
        let entry = &catalogue.entries[at];
        let (mut fit, mut closeness) = (0.0, 0.0);
        for (file, place) in known.iter().zip(&places) {
            fit += file.profile.fit(&entry.profile);
            closeness += likeness::points(&file.key, &entry.key) + place.map_or(0.0, |own| catalogue.nearness(own, at));
        }
        let is_namesake = known.iter().any(|file| file.key == entry.key);
        let is_possible = is_namesake || (!is_parallel && fit > MIN_FIT);
        is_possible.then(|| (fit + closeness / known.len() as f32, folder.location(&entry.name)))
    };
    candidates.into_iter().filter_map(score).collect()
}
