//! The files that the page may see: one file or folder, and all that is inside it.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Component, Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result};
use rayon::prelude::*;

use super::path_encoding;
use crate::model::{Found, Inputs, Workspace};
use crate::ops::card::{Catalogue, Filter, Record};
use crate::storage::{Descent, FileKind, FileStatus, Folder};

pub(super) struct Tree {
    pub workspace: Workspace,
    /// The viewed file or folder, with all links resolved.
    pub root: PathBuf,
    /// The text that the page puts before each path in this tree.
    pub prefix: &'static str,
}

/// `path` with its links followed as far as it exists; the rest names a member.
fn real(files: &dyn Folder, path: &Path) -> Result<PathBuf> {
    let existing = path.ancestors().find(|ancestor| files.is_taken(ancestor)).unwrap_or(path);
    let mut real = files.canonical(existing)?;
    real.extend(path.strip_prefix(existing).unwrap_or(Path::new("")));
    Ok(real)
}

impl Tree {
    /// Fails if there is nothing at `root`.
    pub fn new(workspace: &Workspace, root: &Path) -> Result<Self> {
        let root = real(&*workspace.files, &workspace.files.absolute(root))?;
        if !workspace.files.is_folder(&root) && workspace.members_under(&root).is_none() {
            workspace.open_blob(&root)?;
        }
        Ok(Self::mounted(workspace, root, ""))
    }

    pub fn mounted(workspace: &Workspace, root: PathBuf, prefix: &'static str) -> Self {
        Self { workspace: workspace.clone(), root, prefix }
    }

    /// The status of a file, or for a member that of its container.
    pub fn status(&self, path: &Path) -> Option<FileStatus> {
        self.workspace.files.status(self.workspace.files.file_behind(path)?).ok()
    }

    pub fn name(&self) -> String {
        self.root.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// A hash that changes when any file in the tree is added, changed or removed.
    pub fn fingerprint(&self) -> u64 {
        let (descent, mut hasher) = (Descent::new(&self.workspace.files, &self.root), DefaultHasher::new());
        self.status(&self.root).hash(&mut hasher);
        descent.following_links().for_each(|(path, _)| (self.status(&path), path).hash(&mut hasher));
        hasher.finish()
    }

    /// Whether `path` lies inside the tree, once its links are followed.
    pub fn holds(&self, path: &Path) -> bool {
        real(&*self.workspace.files, path).is_ok_and(|real| real.starts_with(&self.root))
    }

    /// Whether the tree is a folder. Companions must then lie inside it, whereas a single file's lie beside it.
    pub fn is_folder(&self) -> bool {
        self.workspace.files.is_folder(&self.root)
    }

    /// The path that a page names.
    pub fn resolve(&self, name: &str) -> Result<PathBuf> {
        let (mut path, relative) =
            (self.root.clone(), path_encoding::decode(name.strip_prefix(self.prefix).unwrap_or(name)));
        path.extend(&relative);
        let is_plain = relative.components().all(|part| matches!(part, Component::Normal(_)));
        // Pipes and devices inside the tree are refused, because reading one might never end.
        if !is_plain
            || !self.holds(&path)
            || (matches!(self.workspace.files.kind(&path), Some(FileKind::Stream | FileKind::Device))
                && path != self.root)
        {
            return Err(Error::new(
                ErrorKind::Io(io::ErrorKind::PermissionDenied),
                "that is not among the files being viewed",
            ));
        }
        Ok(path)
    }

    /// How a page names `path`; `None` for what lies outside.
    pub fn relative(&self, path: &Path) -> Option<String> {
        path.strip_prefix(&self.root).ok().map(|relative| self.prefix.to_owned() + &path_encoding::encode(relative))
    }

    /// The notes that `filter` takes, and those that could not be read.
    pub fn notes(&self, filter: &Filter) -> (Vec<Record>, Vec<(PathBuf, Error)>) {
        let Catalogue { notes, mut failures, .. } = self.workspace.catalogue(&Inputs::new([&self.root]), filter);
        failures.retain(|(path, _)| {
            self.holds(path) && !matches!(self.workspace.look_at(path), Some(Found::PassedOver(..)))
        });
        // Each folder is checked once, because resolving the links in every note's path would take as long as reading
        // the headers.
        let folders: HashSet<_> = notes.iter().filter_map(|note| note.path.parent()).collect();
        let held: HashSet<_> = folders.into_iter().filter(|folder| self.holds(folder)).map(Path::to_owned).collect();
        let is_inside = |Record { path, .. }: &Record| {
            (path.parent().is_some_and(|folder| held.contains(folder)) && !self.workspace.files.is_link(path))
                || self.holds(path)
        };
        (notes.into_par_iter().filter(is_inside).collect(), failures)
    }
}
