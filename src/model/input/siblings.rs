//! The files beside an input, in a folder on disk or in a container. Nothing is read until they are asked for.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use parapara_core::Result;

use super::budget::Budget;
use super::contents::Contents;
use super::{Found, Input, Origin};
use crate::model::{Catalogue, Target, Workspace};
use crate::storage::{Descent, FileKind, FolderEntry, Recent, Visit};
use crate::text::{is_junk, natural_key};

/// Where an input lies.
#[derive(Debug, Clone)]
pub(crate) struct Location {
    pub siblings: Arc<Siblings>,
    /// The file's name in that folder. For a member, this is its real name, even if it was asked for by number or in
    /// another letter case.
    pub name: OsString,
}

/// One folder, on disk or in a container, shared by the inputs in it.
pub(crate) struct Siblings {
    pub workspace: Workspace,
    /// The folder's path in the workspace, or in the container if there is one.
    pub(super) folder: PathBuf,
    pub(super) contents: Option<Arc<Contents>>,
    /// What the folder's graphics files are drawn with, worked out when a picture first looks for its companions.
    pub catalogue: OnceLock<Arc<Catalogue>>,
    names: OnceLock<Vec<OsString>>,
    /// The other folders that hold companions of the files here, by their paths.
    pub(super) elsewhere: Recent<PathBuf, Arc<Siblings>, 32>,
}

fn is_named_as_a_result(name: &OsStr) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    extension == "json" || Target::all().any(|target| extension == target.extension())
}

fn split(path: &Path) -> (&Path, &OsStr) {
    (path.parent().unwrap_or(Path::new("")), path.file_name().unwrap_or_default())
}

impl Location {
    /// The location of the file at `path`, in the workspace or else in `contents`.
    pub(super) fn new(workspace: &Workspace, contents: Option<Arc<Contents>>, path: &Path) -> Self {
        let (folder, name) = split(path);
        Self { siblings: Siblings::new(workspace, contents, folder.into()), name: name.into() }
    }

    pub fn path(&self) -> PathBuf {
        self.siblings.path().join(&self.name)
    }

    /// If the file is a member, its container and its path in that container.
    pub(super) fn in_container(&self) -> Option<(&Input, PathBuf)> {
        Some((&self.siblings.contents.as_ref()?.container, self.siblings.folder.join(&self.name)))
    }

    pub fn exists(&self) -> bool {
        match &self.siblings.contents {
            None => self.siblings.workspace.files.is_file(&self.path()),
            Some(contents) => contents.member(&self.siblings.folder.join(&self.name)).is_some(),
        }
    }

    /// As [`Location::open`], but says why a file cannot be opened.
    pub fn open_named(&self) -> Result<Input> {
        self.open().map_or_else(|| self.siblings.workspace.open(self.path()), Ok)
    }

    /// Opens the file; `None` if it cannot be read or is of no known format. A member gets a new budget, because the
    /// walk has already charged for it once.
    pub fn open(&self) -> Option<Input> {
        self.open_within(None)
    }

    fn open_within(&self, budget: Option<&Arc<Budget>>) -> Option<Input> {
        let (Siblings { workspace, folder, contents, .. }, stem) = (&*self.siblings, PathBuf::from(&self.name));
        let path = self.path();
        let found = match contents {
            None => Found::identify(workspace, path.clone(), stem, workspace.files.open(&path), Origin::InFolder),
            Some(contents) => {
                let member = contents.member(&folder.join(&self.name))?;
                let budget = budget.cloned().unwrap_or_else(|| contents.container.new_budget());
                let container = Input { budget, ..contents.container.clone() };
                Found::identify(workspace, path, stem, member.blob, Origin::Inside(&container, member.codec))
            }
        };
        found.located_at(self.clone()).into_input().ok()
    }
}

impl Siblings {
    pub(super) fn new(workspace: &Workspace, contents: Option<Arc<Contents>>, folder: PathBuf) -> Arc<Self> {
        Arc::new(Self {
            workspace: workspace.clone(),
            folder,
            contents,
            catalogue: OnceLock::new(),
            names: OnceLock::new(),
            elsewhere: Recent::default(),
        })
    }

    pub fn path(&self) -> PathBuf {
        self.contents.as_ref().map_or_else(|| self.folder.clone(), |inside| inside.container.path.join(&self.folder))
    }

    pub fn location(self: &Arc<Self>, name: &OsStr) -> Location {
        Location { siblings: self.clone(), name: name.into() }
    }

    /// The names of the files: in stored order in a container, and in natural order on disk.
    pub fn names(&self) -> Vec<OsString> {
        let Some(contents) = &self.contents else {
            let files = &self.workspace.files;
            let is_file = |entry: &FolderEntry| match entry.kind {
                FileKind::Link => files.is_file(&self.folder.join(&entry.name)),
                kind => kind == FileKind::File,
            };
            let entries = files.list(&self.folder).unwrap_or_default();
            let mut names: Vec<_> = entries.into_iter().filter(is_file).map(|entry| entry.name).collect();
            names.retain(|name| !is_junk(name));
            names.sort_by_cached_key(|name| (natural_key(name), name.clone()));
            return names;
        };
        contents.names_in(&self.folder)
    }

    /// [`Siblings::names`] as they were when first asked for, for callers that ask once for each of many files.
    pub fn kept_names(&self) -> &[OsString] {
        self.names.get_or_init(|| self.names())
    }

    /// Opens each file in order, giving `None` for a file of no known format. Results that were written beside their
    /// inputs are left out, because they would shift the positions by which companions are matched.
    pub fn each(self: &Arc<Self>) -> impl Iterator<Item = Option<Input>> {
        let budget = self.contents.as_ref().map(|inside| inside.container.new_budget());
        let is_in_a_game = self.contents.as_ref().is_some_and(|inside| !inside.container.format.is_ordinary_archive());
        self.names().into_iter().filter_map(move |name| {
            let is_affordable = !budget.as_ref().is_some_and(|budget| budget.is_spent());
            let input = is_affordable.then(|| self.location(&name).open_within(budget.as_ref())).flatten();
            (input.is_some() || is_in_a_game || !is_named_as_a_result(&name)).then_some(input)
        })
    }

    /// The files at any depth in the subfolder `name`, each with its path from that subfolder.
    pub fn files_under(&self, name: &OsStr) -> Box<dyn Iterator<Item = (PathBuf, Location)> + '_> {
        let root = self.folder.join(name);
        let paths: Box<dyn Iterator<Item = PathBuf>> = match &self.contents {
            None if !self.workspace.files.is_folder(&root) => return Box::new(std::iter::empty()),
            None => {
                let visits = Descent::new(&self.workspace.files, &root).following_links();
                Box::new(
                    visits.filter(|(_, visit)| matches!(visit, Visit::Found(FileKind::File))).map(|(path, _)| path),
                )
            }
            Some(contents) => contents.paths_under(root.clone()),
        };
        let located_at = move |path: PathBuf| {
            Some((path.strip_prefix(&root).ok()?.into(), Location::new(&self.workspace, self.contents.clone(), &path)))
        };
        Box::new(paths.filter_map(located_at))
    }
}

impl fmt::Debug for Siblings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path().fmt(f)
    }
}

/// The last few folders that a walk was in. Inputs of one folder share its [`Siblings`], so that the folder is
/// catalogued once, and old folders are dropped, so that memory does not grow.
#[derive(Default)]
pub(super) struct RecentFolders(VecDeque<(PathBuf, Arc<Siblings>)>);

impl RecentFolders {
    const MAX_FOLDERS: usize = 32;

    pub fn share(&mut self, location: Location) -> Location {
        let path = location.siblings.path();
        if let Some((_, known)) = self.0.iter().find(|(known, _)| known.as_os_str() == path.as_os_str()) {
            return Location { siblings: known.clone(), ..location };
        }
        self.0.truncate(Self::MAX_FOLDERS - 1);
        self.0.push_front((path, location.siblings.clone()));
        location
    }
}

impl Found {
    pub(super) fn located_at(mut self, location: Location) -> Self {
        if let Self::Input(input) = &mut self {
            input.location = Some(location);
        }
        self
    }
}
