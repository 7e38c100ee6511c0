//! The folders and archives around the one that a file lies in.

use std::ffi::{OsStr, OsString};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::Result;

use super::contents::Contents;
use super::{Input, Location, Siblings};
use crate::model::{Kind, Site, Workspace};
use crate::storage::FileKind;
use crate::text::natural_key;

impl Siblings {
    fn at(&self, folder: PathBuf) -> Arc<Self> {
        Self::new(&self.workspace, self.contents.clone(), folder)
    }

    /// The same folder in the archive `name`, which lies beside the one that this is in.
    fn in_archive(&self, name: &OsStr) -> Option<Arc<Self>> {
        let other = self.contents.as_ref()?.container.location.as_ref()?.siblings.location(name).open()?;
        (other.format.kind() == Kind::Archive)
            .then(|| Self::new(&self.workspace, Some(Contents::of(&other)), self.folder.clone()))
    }

    /// The folder's path in a form that has its name, and that of the folder above it.
    fn named_path(&self) -> PathBuf {
        let has_names = self.contents.is_some() || self.folder.parent().and_then(Path::file_name).is_some();
        if has_names { self.folder.clone() } else { self.workspace.files.absolute(&Path::new(".").join(&self.folder)) }
    }

    pub fn is_on_disk(&self) -> bool {
        self.contents.is_none()
    }

    /// The folders whose paths differ from this one's by `rename`: in its own name, in that of the folder above it, or in
    /// that of its archive. They need not exist.
    pub fn renamed(&self, rename: impl Fn(&str) -> Vec<String>) -> Vec<Arc<Self>> {
        let (path, names_for) =
            (self.named_path(), |name: Option<&OsStr>| name.and_then(OsStr::to_str).map(&rename).unwrap_or_default());
        let renamed_at = |above: &Path| -> Vec<_> {
            let rest = path.strip_prefix(above).unwrap_or(Path::new(""));
            names_for(above.file_name())
                .iter()
                .map(|name| self.at(above.with_file_name(name).iter().chain(rest).collect()))
                .collect()
        };
        let archive = self.contents.as_ref().and_then(|inside| inside.container.location.as_ref());
        let archives = names_for(archive.map(|location| &*location.name));
        path.ancestors()
            .take(2)
            .flat_map(renamed_at)
            .chain(archives.iter().filter_map(|name| self.in_archive(name.as_ref())))
            .collect()
    }

    fn folders_in(&self, folder: &Path) -> Vec<OsString> {
        let mut names = match &self.contents {
            Some(contents) => contents.folders_in(folder),
            None => {
                let entries = self.workspace.files.list(folder).unwrap_or_default().into_iter();
                entries.filter(|entry| entry.kind == FileKind::Folder).map(|entry| entry.name).collect()
            }
        };
        names.sort_by_cached_key(|name| natural_key(name));
        names
    }

    /// The folder above, and up to `reach` folders on each side and inside.
    pub fn nearby_folders(&self, reach: usize) -> Vec<Arc<Self>> {
        let path = self.named_path();
        let mut found: Vec<PathBuf> = self.folders_in(&path).iter().take(reach).map(|name| path.join(name)).collect();
        if let Some((above, own)) = path.parent().zip(path.file_name()) {
            found
                .extend(around(&self.folders_in(above), own, reach).map(|name| above.join(name)).chain([above.into()]));
        }
        found.into_iter().map(|folder| self.at(folder)).collect()
    }

    /// Up to `reach` archives on each side, if this is the top of one.
    pub fn nearby_archives(&self, reach: usize) -> Vec<Arc<Self>> {
        let inside = self.contents.as_ref().filter(|_| self.folder.as_os_str().is_empty());
        let Some(own) = inside.and_then(|inside| inside.container.location.as_ref()) else { return Vec::new() };
        around(&own.siblings.names(), &own.name, reach).filter_map(|name| self.in_archive(name)).collect()
    }
}

fn around<'a>(names: &'a [OsString], own: &'a OsStr, reach: usize) -> impl Iterator<Item = &'a OsString> {
    let middle = names.iter().position(|name| name == own).unwrap_or(0);
    names[middle.saturating_sub(reach)..names.len().min(middle + reach + 1)].iter().filter(move |name| *name != own)
}

impl Siblings {
    /// Keeps `other` open, so that [`Siblings::open_near`] need not open the containers on the way to it again.
    pub fn remember(&self, other: &Arc<Self>) {
        _ = self.elsewhere.entry(other.path()).set(other.clone());
    }

    /// Opens `path` as [`Workspace::open`] does, but is much quicker for each of many files in this folder or a few others.
    pub fn open_near(self: &Arc<Self>, workspace: &Workspace, path: &Path) -> Result<Input> {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { return workspace.open(path) };
        let near =
            if folder == self.path() { Some(self.clone()) } else { self.elsewhere.entry(folder.into()).get().cloned() };
        if let Some(input) = near.and_then(|folder| folder.location(name).open()) {
            return Ok(input);
        }
        let input = self.open_in_own_containers(path).map_or_else(|| workspace.open(path), Ok)?;
        input
            .location
            .as_ref()
            .inspect(|location| _ = self.elsewhere.entry(folder.into()).set(location.siblings.clone()));
        Ok(input)
    }

    /// Opens `path` from the nearest container around this folder that holds it, if it is spelt as that has it.
    fn open_in_own_containers(&self, path: &Path) -> Option<Input> {
        let mut around = std::iter::successors(self.contents.clone(), |inner| {
            inner.container.location.as_ref()?.siblings.contents.clone()
        });
        let mut contents = around.find(|own| path.starts_with(own.container.path()))?;
        loop {
            let rest = path.strip_prefix(contents.container.path()).ok()?;
            let member = rest.ancestors().find(|start| contents.member(start).is_some())?;
            let input = Location::new(&self.workspace, Some(contents.clone()), member).open()?;
            if member == rest {
                return Some(input);
            }
            contents = Contents::of(&input);
        }
    }
}

impl Input {
    /// See [`Siblings::open_near`].
    pub(crate) fn open_nearby(&self, workspace: &Workspace, path: &Path) -> Result<Input> {
        self.location.as_ref().map_or_else(|| workspace.open(path), |own| own.siblings.open_near(workspace, path))
    }

    pub(crate) fn site(&self) -> Site<'_> {
        let containers = || self.ancestors().map(|(container, _)| container);
        let rom = containers().find(|container| container.format().handler().is_whole_game()).map(Self::path);
        Site { path: self.path(), outermost: containers().last().unwrap_or(self).path(), rom, is_named: self.is_named }
    }
}

impl Workspace {
    /// A hash that changes when a file directly in `folder` does, or when something is added beside it.
    pub(crate) fn fingerprint_of(&self, folder: &Path) -> u64 {
        let (files, mut hasher) = (&self.files, DefaultHasher::new());
        let outermost = files.file_behind(folder).unwrap_or(folder);
        let inside = files.list(outermost).unwrap_or_default().into_iter().map(|entry| outermost.join(entry.name));
        for path in outermost.ancestors().take(2).map(Into::into).chain(inside) {
            (files.status(&path).ok(), path).hash(&mut hasher);
        }
        hasher.finish()
    }
}
