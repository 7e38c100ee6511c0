//! The safe path of each name in an archive.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use parapara_nitro::archive::{Extent, NameTable};

use super::manifest::readable;
use crate::model::{Member, STORED_FOLDER};
use crate::storage::Blob;
use crate::text::{MANIFEST_NAME, UniquePaths};

pub(super) struct Paths {
    /// The path of each folder, by its index in the name table.
    pub folders: Vec<Option<PathBuf>>,
    /// The path of each named file, by its id.
    files: HashMap<usize, PathBuf>,
}

impl Paths {
    /// Gives each of `names` a safe, unique path. None gets the path `reserved`, which is the folder for members
    /// without a name.
    pub fn of(names: &NameTable, reserved: &str) -> Self {
        let mut unique = UniquePaths::default();
        unique.claim(Path::new(""), reserved);
        let mut paths = Self { folders: vec![None; names.folders().len()], files: HashMap::new() };
        let mut waiting = vec![(0, PathBuf::new())];
        while let Some((index, path)) = waiting.pop() {
            // These two names are reserved in every folder: a member named like a manifest would make its folder look
            // like an unpacked archive.
            unique.claim(&path, MANIFEST_NAME);
            unique.claim(&path, STORED_FOLDER);
            let mut claim = |(number, name)| (number, unique.claim(&path, &readable(name, str::to_owned)));
            paths.files.extend(names.folders()[index].files().map(&mut claim));
            waiting.extend(names.folders()[index].folders().map(&mut claim));
            paths.folders[index] = Some(path);
        }
        paths
    }

    /// The members of `archive`. Those without a name lie in `unnamed`.
    pub fn members(mut self, archive: &Blob, extents: &[Extent], unnamed: &Path) -> Vec<Member> {
        let member = |(id, extent)| match self.files.remove(&id) {
            Some(path) => Member { number: Some(id), ..Member::named(path, slice(archive, extent)) },
            None => Member::numbered(unnamed, id, extents.len(), slice(archive, extent)),
        };
        extents.iter().enumerate().map(member).collect()
    }
}

pub(super) fn slice(archive: &Blob, extent: &Extent) -> parapara_core::Result<Blob> {
    // A trimmed ROM may have an empty file past its end.
    extent.clone().and_then(|range| archive.slice(if range.is_empty() { 0..0 } else { range }, "member"))
}
