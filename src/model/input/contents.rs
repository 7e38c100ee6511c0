//! The members of a container as a tree of folders, for finding a file's neighbours.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::bundled::member_of;
use super::{Input, Member};
use crate::bundle::Index;
use crate::text::{is_junk, natural_key};

pub(super) struct Contents {
    pub container: Input,
    tree: OnceLock<Tree>,
}

enum Tree {
    /// The members of each folder by name, each with its position in the container.
    Listed(BTreeMap<PathBuf, BTreeMap<OsString, (usize, Member)>>),
    Bundle(Arc<Index>),
}

impl Contents {
    pub fn of(container: &Input) -> Arc<Self> {
        Arc::new(Self { container: container.clone(), tree: OnceLock::new() })
    }

    pub fn member(&self, path: &Path) -> Option<Member> {
        match self.tree() {
            Tree::Listed(folders) => Some(folders.get(path.parent()?)?.get(path.file_name()?)?.1.clone()),
            Tree::Bundle(index) => member_of(index, index.find(path)?),
        }
    }

    /// The names of the files in `folder`: in stored order in a game's container, and as on disk in a bundle.
    pub fn names_in(&self, folder: &Path) -> Vec<OsString> {
        match self.tree() {
            Tree::Listed(folders) => {
                let mut members: Vec<_> = folders.get(folder).into_iter().flatten().collect();
                members.sort_by_key(|(_, (position, _))| position);
                members.into_iter().map(|(name, _)| name.clone()).collect()
            }
            Tree::Bundle(index) => {
                let names = index.directly_in(folder).iter().filter_map(|&number| index.path(number).file_name());
                let mut names: Vec<OsString> = names.filter(|name| !is_junk(name)).map(Into::into).collect();
                names.sort_by_cached_key(|name| natural_key(name));
                names
            }
        }
    }

    /// The names of the folders directly in `folder`.
    pub fn folders_in(&self, folder: &Path) -> Vec<OsString> {
        let below: Vec<&Path> = match self.tree() {
            Tree::Listed(folders) => folders
                .range(folder.to_owned()..)
                .map(|(path, _)| &**path)
                .take_while(|path| path.starts_with(folder))
                .collect(),
            Tree::Bundle(index) => {
                index.under(folder).into_iter().filter_map(|number| index.path(number).parent()).collect()
            }
        };
        let names: BTreeSet<_> =
            below.into_iter().filter_map(|path| path.strip_prefix(folder).ok()?.iter().next()).collect();
        names.into_iter().map(Into::into).collect()
    }

    /// The paths of the files at any depth in `root`.
    pub fn paths_under(&self, root: PathBuf) -> Box<dyn Iterator<Item = PathBuf> + '_> {
        match self.tree() {
            Tree::Listed(folders) => {
                let inside = folders.range(root.clone()..).take_while(move |(path, _)| path.starts_with(&root));
                Box::new(inside.flat_map(|(path, members)| members.keys().map(|name| path.join(name))))
            }
            Tree::Bundle(index) => Box::new(index.under(&root).into_iter().map(|number| index.path(number).into())),
        }
    }

    fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| {
            if let Some(Ok(index)) = self.container.index() {
                return Tree::Bundle(index);
            }
            let mut folders = BTreeMap::<_, BTreeMap<_, _>>::new();
            for (position, member) in self.container.members().into_iter().flatten().enumerate() {
                let (folder, name) = (member.path.parent().unwrap_or(Path::new("")), member.path.file_name());
                folders
                    .entry(folder.to_owned())
                    .or_default()
                    .insert(name.unwrap_or_default().to_owned(), (position, member));
            }
            Tree::Listed(folders)
        })
    }
}
