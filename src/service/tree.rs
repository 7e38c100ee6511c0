//! The files that the page may see: one file or folder with all that is inside it, and what was dropped on the page.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Error, ErrorKind, Result, limits};
use rayon::prelude::*;

use super::reply::Reply;
use super::{path_encoding, wording};
use crate::model::{Found, Input, Inputs, Member, Pairings, Workspace};
use crate::ops::card::{Catalogue, Filter, Record};
use crate::storage::{Descent, FileKind, FileStatus, Folder};
use crate::text::drive_name;

/// The page's name for the folder of dropped files. Listings leave out names that start with a dot, so it cannot clash
/// with a viewed path.
const DROPPED: &str = ".dropped";

pub(super) struct Tree {
    pub workspace: Workspace,
    /// The viewed file or folder, with all links resolved.
    pub root: PathBuf,
    /// The folder that has a numbered folder for each drop. It does not exist before the first.
    pub dropped: Option<PathBuf>,
    /// The choices that the user has kept, which are also the workspace's.
    pub pairings: Arc<Pairings>,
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
    pub fn new(workspace: &Workspace, root: &Path, dropped: Option<PathBuf>) -> Result<Self> {
        let root = real(&*workspace.files, &workspace.files.absolute(root))?;
        if !workspace.files.is_folder(&root) && workspace.members_under(&root).is_none() {
            workspace.open_blob(&root)?;
        }
        // A game that was dropped lies in the folder of its drop, or in one inside that.
        let roots = [(root.clone(), 0)].into_iter().chain(dropped.clone().map(|folder| (folder, 2))).collect();
        let pairings = Arc::new(Pairings::new(workspace.files.clone(), roots));
        let workspace = Workspace {
            pairings: Some(pairings.clone()),
            catalogues: Some(Arc::default()),
            ..workspace.remembering_members()
        };
        Ok(Self { workspace, root, dropped, pairings })
    }

    /// The viewed path, and the folder of dropped files if there are any.
    pub fn roots(&self) -> Vec<PathBuf> {
        let dropped = self.dropped.iter().filter(|folder| self.workspace.files.is_folder(folder));
        [&self.root].into_iter().chain(dropped).cloned().collect()
    }

    /// The status of a file, or for a member that of its container.
    pub fn status(&self, path: &Path) -> Option<FileStatus> {
        self.workspace.files.status(self.workspace.files.file_behind(path)?).ok()
    }

    pub fn name(&self) -> String {
        self.root.file_name().map_or_else(|| drive_name(&self.root), |name| name.to_string_lossy().into())
    }

    /// A hash that changes when any file at or under `paths` is added, changed or removed.
    pub fn fingerprint(&self, paths: &[PathBuf]) -> u64 {
        let mut hasher = DefaultHasher::new();
        for path in paths {
            (self.status(path), path).hash(&mut hasher);
            let below = Descent::new(&self.workspace.files, path).following_links();
            let below = below.take(limits::SEARCHED_FILES.most as usize);
            below.for_each(|(path, _)| (self.status(&path), path).hash(&mut hasher));
        }
        hasher.finish()
    }

    /// Whether `path` lies inside the tree, once its links are followed.
    pub fn holds(&self, path: &Path) -> bool {
        let is_inside = |real: PathBuf| self.dropped.iter().chain([&self.root]).any(|root| real.starts_with(root));
        real(&*self.workspace.files, path).is_ok_and(is_inside)
    }

    /// Fails for a companion that a link brings in from outside. Those of a file that is viewed alone lie beside it.
    pub fn allow_companion(&self, path: &Path) -> Result<()> {
        if self.workspace.files.is_folder(&self.root) && !self.holds(path) {
            return Err(Error::request("its companion lies outside the folder being viewed; pick another"));
        }
        Ok(())
    }

    /// The path that a page names.
    pub fn resolve(&self, name: &str) -> Result<PathBuf> {
        let named = path_encoding::decode(name);
        let (root, relative) = match self.dropped.as_ref().zip(named.strip_prefix(DROPPED).ok()) {
            Some((dropped, relative)) => (dropped, relative),
            None => (&self.root, named.as_path()),
        };
        let mut path = root.clone();
        path.extend(relative);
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
        match self.dropped.as_ref().and_then(|dropped| path.strip_prefix(dropped).ok()) {
            Some(relative) => Some(path_encoding::encode(&Path::new(DROPPED).join(relative))),
            None => path.strip_prefix(&self.root).ok().map(path_encoding::encode),
        }
    }

    /// Whether `folder` is the one that holds all that was dropped at one time.
    pub fn is_one_drop(&self, folder: &Path) -> bool {
        self.dropped.is_some() && folder.parent() == self.dropped.as_deref()
    }

    /// `error` in words for the page, with its paths cut to what the page shows.
    pub fn worded(&self, error: &Error) -> String {
        let prefix = |folder: &Path| format!("{}{MAIN_SEPARATOR}", folder.display());
        let mut text = wording::worded(error);
        if let Some(dropped) = &self.dropped {
            let is_of_number = |letter: char| letter.is_ascii_digit();
            let without_drop = |(at, part): (usize, &str)| match part.trim_start_matches(is_of_number) {
                rest if at > 0 => rest.trim_start_matches(MAIN_SEPARATOR).to_owned(),
                _ => part.to_owned(),
            };
            text = text.split(&prefix(dropped)).enumerate().map(without_drop).collect();
        }
        // The root itself, and a companion of a file that is viewed alone, start with only the folder above it.
        let folders = self.root.ancestors().take(2).filter(|folder| folder.parent().is_some());
        folders.fold(text, |text, folder| text.replace(&prefix(folder), ""))
    }

    pub fn refusal(&self, error: &Error) -> Reply {
        Reply::of_error(error.kind(), self.worded(error))
    }

    /// For a container or a folder in one: the container, how deep the folder lies in it, and the members below.
    pub fn members_at(&self, path: &Path) -> Result<(Input, usize, Vec<Member>)> {
        if let Some((container, prefix, members)) = self.workspace.members_under(path) {
            return Ok((container, prefix.iter().count(), members));
        }
        let container = self.workspace.open(path)?;
        container.members().map(|members| (container, 0, members))
    }

    /// The notes that `filter` takes, and the files that could not be read.
    pub fn notes(&self, filter: &Filter) -> Catalogue {
        self.own_notes(self.workspace.catalogue(&Inputs::new(self.roots()), filter))
    }

    /// As [`Tree::notes`], but sooner where many are copies, which are not compared.
    pub fn notes_in_outline(&self) -> Catalogue {
        self.own_notes(self.workspace.outline_catalogue(&Inputs::new(self.roots())))
    }

    fn own_notes(&self, mut found: Catalogue) -> Catalogue {
        found.failures.retain(|(path, _)| {
            self.holds(path) && !matches!(self.workspace.look_at(path), Some(Found::PassedOver(..)))
        });
        // Each folder is checked once, because resolving the links in every note's path would take as long as reading
        // the headers.
        let folders: HashSet<_> = found.notes.iter().filter_map(|note| note.path.parent()).collect();
        let held: HashSet<_> = folders.into_iter().filter(|folder| self.holds(folder)).map(Path::to_owned).collect();
        let is_inside = |Record { path, .. }: &Record| {
            (path.parent().is_some_and(|folder| held.contains(folder)) && !self.workspace.files.is_link(path))
                || self.holds(path)
        };
        found.notes = found.notes.into_par_iter().filter(is_inside).collect();
        found
    }
}
