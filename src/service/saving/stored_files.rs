//! The files of a folder or container, to be saved as they are stored.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::Result;

use crate::model::{Event, Found, Input, Member};
use crate::ops::convert::{ExportedFile, Receiver};
use crate::service::tree::Tree;
use crate::storage::{Descent, FileKind, Visit};
use crate::text::is_junk;

pub(super) struct StoredFile {
    path: PathBuf,
    /// Its path among the results.
    name: PathBuf,
    source: Source,
}

enum Source {
    File,
    Member(Arc<Input>, Member),
    Unreadable(parapara_core::Error),
}

/// The files at any depth in each of `folders`. A container among those files stays whole.
pub(super) fn under(tree: &Tree, folders: &[PathBuf]) -> Result<Vec<StoredFile>> {
    let mut all = Vec::new();
    for folder in folders {
        let is_folder = tree.workspace.files.is_folder(folder);
        all.extend(if is_folder { in_folder(tree, folder) } else { in_container(tree, folder)? });
    }
    Ok(all)
}

fn in_folder(tree: &Tree, folder: &Path) -> Vec<StoredFile> {
    let (mut descent, mut files) = (Descent::new(&tree.workspace.files, folder).following_links(), Vec::new());
    while let Some((path, visit)) = descent.next() {
        let source = match visit {
            _ if path.file_name().is_some_and(is_junk) || !tree.holds(&path) => {
                descent.skip_folder();
                continue;
            }
            Visit::Found(FileKind::File) => Source::File,
            Visit::Unreadable(error) => Source::Unreadable(error),
            _ => continue,
        };
        files.push(StoredFile { name: path.strip_prefix(folder).unwrap_or(&path).into(), path, source });
    }
    files
}

fn in_container(tree: &Tree, path: &Path) -> Result<Vec<StoredFile>> {
    let (container, depth, members) = tree.members_at(path)?;
    let fault = container.listing_fault().map(|error| StoredFile {
        path: container.path().into(),
        name: PathBuf::new(),
        source: Source::Unreadable(error),
    });
    let container = Arc::new(container);
    let file = |member: Member| StoredFile {
        path: container.path().join(&member.path),
        name: member.path.iter().skip(depth).collect(),
        source: Source::Member(container.clone(), member),
    };
    Ok(members.into_iter().map(file).chain(fault).collect())
}

impl StoredFile {
    /// Fails only if the job is to stop. A file that cannot be read is reported.
    pub fn hand_over(self, tree: &Tree, to: Receiver<'_>) -> Result<()> {
        to.cancel.check()?;
        let input = &self.path.clone();
        match self.read(tree) {
            Ok(file) => {
                let output = &file.name.clone();
                (to.take)(file)?;
                (to.report)(Event::Wrote { input, output });
            }
            Err(error) => (to.report)(Event::Failed { input, error: &error }),
        }
        (to.report)(Event::Finished { input });
        Ok(())
    }

    fn read(self, tree: &Tree) -> Result<ExportedFile> {
        let mut name = self.name;
        let content = match self.source {
            Source::File => tree.workspace.files.open(&self.path)?,
            Source::Unreadable(error) => return Err(error),
            Source::Member(container, member) => {
                let content = member.blob.clone()?;
                // A damaged member of a zip must fail here, and not halfway through the download.
                content.preload()?;
                if member.nameless {
                    let input =
                        if let Found::Input(input) = container.open_member(member) { Some(input) } else { None };
                    name.set_extension(Input::extension_of(input.as_ref(), &content)?);
                    if let Some(codec) = input.and_then(|input| input.compression()) {
                        name.as_mut_os_string().push(format!(".{}", codec.name()));
                    }
                }
                content
            }
        };
        Ok(ExportedFile { name, date: tree.status(&self.path).and_then(|status| status.modified), content })
    }
}
