//! Finds earlier results of `pack` inside the folder that is being packed, so that they do not become members of the
//! new archive.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use parapara_core::Error;

use crate::model::{Member, Packing, number_in};
use crate::storage::{Blob, Folder};
use crate::text::MANIFEST_NAME;

/// If `output` lies in the folder that is being packed, has `packing` skip the earlier results there. A file counts as
/// one if it is an archive and at least half of its members are found in the folder.
pub(super) fn leave_out(packing: &Packing<'_>, output: &Path) {
    let (storage, folder) = (packing.files(), packing.folder());
    if !packing.format().handler().has_members() || !storage.resolved(output).starts_with(storage.resolved(folder)) {
        return;
    }
    let files = packing.unused_files();
    // Names are compared without extensions, because a member that has only a number gets one when it is unpacked.
    // Folders are included, because an inner archive may have been unpacked into one.
    let parts = files.iter().flat_map(|file| file.ancestors()).filter_map(|path| path.strip_prefix(folder).ok());
    let by_name: HashMap<_, _> =
        parts.filter(|path| path.file_name().is_some()).map(|path| (bare(path), folder.join(path))).collect();
    // Packing renumbers members to close gaps, so a member with only a number may be any file at the top level. Those
    // are looked up by size.
    let mut by_size = HashMap::<_, Vec<_>>::new();
    for file in files.iter().filter(|file| file.parent() == Some(folder)) {
        by_size.entry(storage.status(file).ok().map(|file| file.size)).or_default().push(file);
    }
    let has_manifest = storage.is_file(&folder.join(MANIFEST_NAME));
    for file in &files {
        let Some(members) = members_of(file, packing).filter(|members| !members.is_empty()) else { continue };
        // For the file that is about to be replaced, matching names are enough, since its members may have been edited
        // since. But numbers would match those of any archive, so they count only if the folder has a manifest and the
        // file is not itself named like a numbered member.
        let is_output = storage.is_same(file, output);
        let trusts_numbers = has_manifest && number_in(file).is_none();
        let is_here = |member: &&Member| {
            let by_names = is_output && (!member.nameless || trusts_numbers);
            let mut alike = by_size.get(&member.blob.as_ref().ok().map(Blob::size)).into_iter().flatten();
            by_name
                .get(&bare(&member.path))
                .is_some_and(|path| path != file && (by_names || is_same(storage, member, path)))
                || (member.nameless && alike.any(|path| is_same(storage, member, path)))
        };
        if 2 * members.iter().filter(is_here).count() >= members.len() {
            packing.pass_over(file.clone());
            if !is_output {
                let warning = Error::request("it was packed from this folder, so it is not added as a member");
                packing.warn(&warning.within(file.display()));
            }
        }
    }
}

fn members_of(file: &Path, packing: &Packing<'_>) -> Option<Vec<Member>> {
    let input = packing.files().is_file(file).then(|| packing.workspace.open(file).ok())??;
    (input.format().kind() == packing.format().kind()).then(|| input.members().ok())?
}

/// `path` for comparing: in lower case, without extensions, and without the zeros before a number.
fn bare(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').next().unwrap_or_default().trim_start_matches('0');
    path.with_file_name("").join(format!("_{stem}")).to_string_lossy().to_lowercase().into()
}

fn is_same(files: &dyn Folder, member: &Member, path: &Path) -> bool {
    let has_same_bytes =
        |blob: &Blob| files.open_lazily(path).and_then(|file| file.has_same_bytes(blob)).unwrap_or(false);
    files.is_file(&path.join(MANIFEST_NAME)) || (files.is_file(path) && member.blob.as_ref().is_ok_and(has_same_bytes))
}
