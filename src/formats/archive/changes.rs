//! Members that were added to an unpacked folder, or removed from it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use parapara_nitro::archive::NameTable;

use super::manifest::MemberEntry;
use super::paths::Paths;
use crate::model::{Packing, number_in};
use crate::text::{MANIFEST_NAME, counted, slashed};

/// The members that an archive is to have.
pub(super) struct MemberList {
    pub names: NameTable,
    /// The members, each with the id that it had in the manifest; `None` for a new member.
    pub members: Vec<(Option<usize>, MemberEntry)>,
}

/// Whether the archive stores the file name of a new member.
#[derive(Clone, Copy)]
pub(super) enum Naming {
    Dropped,
    /// The name is stored, unless the archive's members have only numbers. Files in the given folder get no name.
    Optional(&'static str),
    /// The name is always stored. New files in the given folder are not added.
    Required(&'static str),
}

impl MemberList {
    /// The manifest's members, without those whose files are gone, and with the files that it does not name.
    pub fn of(folder: &Packing<'_>, names: NameTable, listed: Vec<MemberEntry>, naming: Naming) -> Result<Self> {
        let mut missing = Vec::new();
        for (id, member) in listed.iter().enumerate() {
            missing.extend((!folder.files().exists(&folder.path(&member.file)?) && !member.unreadable).then_some(id));
        }
        let members = listed.into_iter().enumerate().map(|(id, member)| (Some(id), member)).collect();
        let (mut list, mut added) = (Self { names, members }, added_files(folder));
        let (reserved, is_named) = match naming {
            Naming::Dropped => ("", false),
            Naming::Optional(reserved) => {
                (reserved, !list.names.is_empty() || (list.members.is_empty() && !are_numbered(&added)))
            }
            Naming::Required(reserved) => (reserved, true),
        };
        let has_name = |path: &Path| is_named && !path.starts_with(reserved);
        list.follow_renames(&mut missing, &mut added, &has_name);

        let paths = Paths::of(&list.names, reserved).folders;
        let mut emptied = HashSet::new();
        for &id in &missing {
            emptied.extend(Path::new(&list.members[id].1.file).ancestors().skip(1).map(Path::to_owned));
        }
        list.names.remove_files(&missing);
        list.members.retain(|(id, _)| id.is_none_or(|id| missing.binary_search(&id).is_err()));
        let (named, unnamed): (Vec<_>, Vec<_>) = added.into_iter().partition(|path| has_name(path));
        list.add_named(named, &paths).within(folder.folder().display())?;
        if !matches!(naming, Naming::Required(_)) {
            list.add_unnamed(unnamed, folder);
        }
        list.remove_folders(paths, |path| {
            emptied.contains(path) && !folder.files().is_folder(&folder.folder().join(path))
        });
        list.warn_of_shifts(folder);
        Ok(list)
    }

    /// Treats an added file as a missing member if both have the same number and no stored name: `07.ncgr` takes the
    /// place of a missing `07.bin`.
    fn follow_renames(&mut self, missing: &mut Vec<usize>, added: &mut Vec<PathBuf>, has_name: &dyn Fn(&Path) -> bool) {
        let key = |path: &Path| Some((path.parent()?.to_owned(), number_in(path).filter(|_| !has_name(path))?));
        let mut vacant: HashMap<_, _> =
            missing.iter().filter_map(|&id| Some((key(self.members[id].1.file.as_ref())?, id))).collect();
        let mut filled = HashSet::new();
        added.retain(|path| {
            let Some(id) = key(path).and_then(|key| vacant.remove(&key)) else { return true };
            self.members[id].1.file = slashed(path);
            !filled.insert(id)
        });
        missing.retain(|id| !filled.contains(id));
    }

    fn add_named(&mut self, mut added: Vec<PathBuf>, paths: &[Option<PathBuf>]) -> Result<()> {
        // Depth first, and a folder's own files before those further in, as Nintendo's tools number them.
        added.sort_by(|a, b| (a.parent(), a).cmp(&(b.parent(), b)));
        let mut indices: HashMap<PathBuf, usize> =
            paths.iter().enumerate().filter_map(|(index, path)| Some((path.clone()?, index))).collect();
        for path in added {
            let (mut parent, mut so_far, count) = (0, PathBuf::new(), self.members.len());
            for part in path.parent().into_iter().flatten() {
                so_far.push(part);
                parent = match indices.get(&so_far) {
                    Some(&index) => index,
                    None => self.names.add_folder(parent, part.as_encoded_bytes(), count)?,
                };
                indices.insert(so_far.clone(), parent);
            }
            let id = self.names.add_file(parent, path.file_name().unwrap_or_default().as_encoded_bytes(), count)?;
            self.members.insert(id, (None, MemberEntry { file: slashed(&path), ..MemberEntry::default() }));
        }
        Ok(())
    }

    fn add_unnamed(&mut self, mut added: Vec<PathBuf>, folder: &Packing<'_>) {
        added.sort_by_key(|path| number_in(path).unwrap_or(usize::MAX));
        if let Some((id, path)) = (self.members.len()..).zip(&added).find(|(id, path)| number_in(path) != Some(*id)) {
            let problem = format!("{} becomes member {id}, because members here have only numbers", slashed(path));
            folder.warn(&Error::request(problem).within(folder.folder().display()));
        }
        self.members
            .extend(added.iter().map(|path| (None, MemberEntry { file: slashed(path), ..MemberEntry::default() })));
    }

    /// Removes the folders for which `is_gone` holds from the name table. The caller must exclude folders that were
    /// always empty: those are never unpacked, so their absence does not mean that they were deleted.
    fn remove_folders(&mut self, mut paths: Vec<Option<PathBuf>>, is_gone: impl Fn(&Path) -> bool) {
        let mut gone: Vec<PathBuf> = paths.iter().flatten().filter(|path| is_gone(path)).cloned().collect();
        gone.sort();
        for path in gone.iter().rev() {
            let index = paths.iter().position(|other| other.as_ref() == Some(path));
            if let Some(index) = index.filter(|&index| self.names.remove_folder(index)) {
                paths.remove(index);
            }
        }
    }

    fn warn_of_shifts(&self, folder: &Packing<'_>) {
        let ids = self.members.iter().enumerate().filter_map(|(id, (old, member))| Some((id, (*old)?, &member.file)));
        let shifted: Vec<_> = ids.filter(|(id, old, _)| id != old).collect();
        if let Some((id, old, file)) = shifted.first() {
            let problem = format!(
                "the ids of {} change, starting with {file} from {old} to {id}; a game may ask for them by id",
                counted(shifted.len(), "member")
            );
            folder.warn(&Error::request(problem).within(folder.folder().display()));
        }
    }
}

/// The new members, as paths from the folder's root. A subfolder with a manifest of its own counts as one member.
fn added_files(folder: &Packing<'_>) -> Vec<PathBuf> {
    let root = folder.folder();
    let member = |file: &PathBuf| {
        let file = file.strip_prefix(root).unwrap_or(file);
        let outer = file.ancestors().skip(1).filter(|outer| outer.parent().is_some());
        outer
            .filter(|outer| folder.files().is_file(&root.join(outer).join(MANIFEST_NAME)))
            .last()
            .unwrap_or(file)
            .to_owned()
    };
    let mut added: Vec<_> = folder.unused_files().iter().map(member).collect();
    added.dedup();
    added
}

fn are_numbered(files: &[PathBuf]) -> bool {
    let mut seen = HashSet::new();
    files.iter().all(|path| path.iter().count() == 1 && number_in(path).is_some_and(|number| seen.insert(number)))
}
