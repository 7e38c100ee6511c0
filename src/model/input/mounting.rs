//! Shows the folders in a bundle as real ones, to operations that read a folder of parts or pictures.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Result, Within};

use super::Member;
use crate::model::Workspace;
use crate::storage::{Blob, FileId, FileStatus, Folder, FolderEntry, Memory};
use crate::text::is_junk;

impl Workspace {
    /// A workspace in which each of `paths` that is a bundle, or a file or folder inside one, can be read as if it had
    /// been extracted. A bundle that holds only one folder stands for that folder.
    pub(crate) fn mounting(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        let (mut roots, memory) = (Vec::new(), Memory::default());
        for path in paths {
            let (path, root) = (path.as_ref(), self.files.absolute(path.as_ref()));
            let file = self.files.file_behind(path).filter(|file| path != "-" && self.files.is_file(file));
            let outermost = file.and_then(|file| self.open(file).ok());
            let Some((bundle, index)) = outermost.and_then(|bundle| Some((bundle.clone(), bundle.index()?))) else {
                continue;
            };
            index.and_then(|index| index.fault.clone().map_or(Ok(()), Err)).within(bundle.path.display())?;
            let (depth, members) = match self.members_under(path) {
                Some((_, prefix, members)) => (prefix.iter().count(), members),
                None if bundle.path == path => without_sole_folder(bundle.members()?),
                None => (0, vec![Member::named(PathBuf::new(), self.open_blob(path))]),
            };
            for Member { path: inner, blob, .. } in members {
                let inner: PathBuf = inner.iter().skip(depth).collect();
                memory.insert(&root.join(&inner), blob.within(path.join(&inner).components().as_path().display())?);
            }
            roots.push(root);
        }
        Ok(self.overlaid(roots, memory))
    }

    /// A workspace in which what `memory` holds takes the place of the files and folders `roots`, which are absolute.
    pub(crate) fn overlaid(&self, roots: Vec<PathBuf>, memory: Memory) -> Self {
        if roots.is_empty() {
            return self.clone();
        }
        Self { files: Arc::new(Mounted { base: self.files.clone(), roots, memory }), ..self.clone() }
    }
}

/// The members that are not junk, and 1 if they all lie in one folder, or else 0.
fn without_sole_folder(mut members: Vec<Member>) -> (usize, Vec<Member>) {
    members.retain(|member| !member.path.iter().next().is_some_and(is_junk));
    let first = members.first().and_then(|member| member.path.iter().next()).unwrap_or_default();
    let is_inside = |member: &Member| member.path.parent().is_some_and(|folder| folder.starts_with(first));
    (members.iter().all(is_inside).into(), members)
}

struct Mounted {
    base: Arc<dyn Folder>,
    /// The absolute paths that `memory` answers for.
    roots: Vec<PathBuf>,
    memory: Memory,
}

impl Mounted {
    fn ask<T>(&self, path: &Path, question: impl Fn(&dyn Folder, &Path) -> T) -> T {
        let absolute = self.base.absolute(path);
        if self.roots.iter().any(|root| absolute.starts_with(root)) {
            question(&self.memory, &absolute)
        } else {
            question(&*self.base, path)
        }
    }
}

impl Folder for Mounted {
    fn status(&self, path: &Path) -> Result<FileStatus> {
        self.ask(path, |files, path| files.status(path))
    }

    fn own_status(&self, path: &Path) -> Result<FileStatus> {
        self.ask(path, |files, path| files.own_status(path))
    }

    fn id(&self, path: &Path) -> Option<FileId> {
        self.ask(path, |files, path| files.id(path))
    }

    fn list(&self, path: &Path) -> Result<Vec<FolderEntry>> {
        self.ask(path, |files, path| files.list(path))
    }

    fn open(&self, path: &Path) -> Result<Blob> {
        self.ask(path, |files, path| files.open(path))
    }

    fn open_lazily(&self, path: &Path) -> Result<Blob> {
        self.ask(path, |files, path| files.open_lazily(path))
    }

    fn stream(&self, path: &Path) -> Result<Box<dyn Read + Send>> {
        self.ask(path, |files, path| files.stream(path))
    }

    fn rooted(&self, path: &Path) -> PathBuf {
        self.base.rooted(path)
    }

    fn canonical(&self, path: &Path) -> Result<PathBuf> {
        self.ask(path, |files, path| files.canonical(path))
    }

    fn standard_input(&self) -> Option<&'static Path> {
        self.base.standard_input()
    }
}
