//! Copies of one note: which have the same bytes, and which only claim to be the same.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_flipnote::Signature;
use parapara_flipnote::card::FolderKind;

use super::{Condition, Record};
use crate::storage::Folder;

/// The most paths in a note's `differs_from`. Without a limit, the output could grow with the square of the notes.
const MAX_DIFFERING: usize = 8;

/// The indices of the notes, grouped by [`Record::identity`] and otherwise in their order.
pub(super) fn groups(notes: &[Record]) -> Vec<Vec<usize>> {
    let (mut groups, mut positions) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (index, note) in notes.iter().enumerate() {
        let position = *positions.entry(note.identity()).or_insert(groups.len());
        match groups.get_mut(position) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups
}

/// Each note once, as the best of its copies.
pub(super) fn distinct(notes: &[Record]) -> impl Iterator<Item = &Record> {
    let rank = |note: &&Record| (note.condition, note.duplicate_of.is_some());
    groups(notes).into_iter().filter_map(move |group| group.iter().map(|&index| &notes[index]).min_by_key(rank))
}

/// Whether the notes of `group` that were hashed have more than one content.
pub(super) fn differ(notes: &[Record], group: &[usize]) -> bool {
    let mut hashes = group.iter().filter_map(|&index| notes[index].sha256.as_ref());
    hashes.next().is_some_and(|first| hashes.any(|hash| hash != first))
}

/// Sets `duplicate_of` and `differs_from` on the hashed notes, and keeps `condition` only where copies differ.
pub(super) fn mark(files: &dyn Folder, notes: &mut [Record], groups: &[Vec<usize>]) {
    let mut folders = HashMap::new();
    for group in groups {
        let hashed: Vec<_> = group.iter().copied().filter(|&index| notes[index].sha256.is_some()).collect();
        let originals =
            if hashed.len() > 1 { mark_duplicates(files, notes, &hashed, &mut folders) } else { Vec::new() };
        if originals.len() > 1 {
            mark_differences(notes, &hashed, originals);
        } else {
            group.iter().for_each(|&index| notes[index].condition = None);
        }
    }
}

/// Gives the original of each content, which is the first copy that is not a link, not inside an archive or an
/// image, and not in a backup folder.
///
/// Deleting every duplicate must lose nothing. So a link is never the original of a real file, and a file that was met
/// twice, as through a linked folder, is no duplicate of itself. `folders` caches the real path of each folder.
fn mark_duplicates(
    files: &dyn Folder,
    notes: &mut [Record],
    group: &[usize],
    folders: &mut HashMap<PathBuf, PathBuf>,
) -> Vec<usize> {
    let rank = |&index: &usize| {
        let Record { path, folder_kind, .. } = &notes[index];
        (files.is_link(path), !files.is_file(path), *folder_kind == Some(FolderKind::Backup), index)
    };
    let mut ranked: Vec<_> = group.iter().map(rank).collect();
    ranked.sort_unstable();
    let (mut originals, mut by_hash, mut places) = (Vec::new(), HashMap::new(), HashSet::new());
    for (.., index) in ranked {
        let path = &notes[index].path;
        let folder = path.parent().unwrap_or(Path::new(""));
        let folder = folders.entry(folder.into()).or_insert_with(|| files.resolved(folder));
        let place = folder.join(path.file_name().unwrap_or_default());
        let original = *by_hash.entry(notes[index].sha256.clone()).or_insert(index);
        if original == index {
            originals.push(index);
            places.insert(place);
        } else if !places.contains(&place) {
            notes[index].duplicate_of = Some(notes[original].path.clone());
        }
    }
    originals
}

fn mark_differences(notes: &mut [Record], group: &[usize], mut originals: Vec<usize>) {
    // Damage to sound cannot be seen, but a signature that fails where another copy's holds gives it away.
    if group.iter().any(|&index| notes[index].condition == Some(Condition::Intact)) {
        for &index in group {
            if notes[index].signature == Some(Signature::Invalid) {
                notes[index].condition = Some(Condition::Damaged);
            }
        }
    }
    originals.sort_by_key(|&index| notes[index].condition.unwrap_or(Condition::Unverified));
    for &index in group {
        let others = originals.iter().map(|&other| &notes[other]).filter(|other| other.sha256 != notes[index].sha256);
        notes[index].differs_from = others.take(MAX_DIFFERING).map(|other| other.path.clone()).collect();
    }
}
