//! Where an operation puts its result.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};

use crate::delta::PatchFormat;
use crate::model::Workspace;
use crate::storage::{Existing, FileSet, Policy, Sink, Sources};
use crate::text::extension_in_lower_case;

/// Where a command puts its result. The default is the current folder, replacing nothing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Output {
    /// A file or a folder. `-` is standard output.
    pub path: Option<PathBuf>,
    /// Whether files that exist may be replaced.
    pub replace: bool,
    /// Files that the caller has read for this operation, such as a key. Like the inputs, they are never replaced.
    pub keep: Vec<PathBuf>,
}

impl Output {
    /// A file or folder at `path`, replacing nothing.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..Self::default() }
    }

    /// Whether the result goes to standard output.
    pub fn is_standard_output(&self) -> bool {
        self.path.as_deref() == Some(Path::new("-"))
    }

    /// The extension of the output's path in lower case; empty if there is none.
    pub(crate) fn extension(&self) -> String {
        self.path.as_deref().map(extension_in_lower_case).unwrap_or_default()
    }

    pub(crate) fn existing(&self) -> Existing {
        if self.replace { Existing::Replace } else { Existing::Refuse }
    }
}

/// Writes the result of one operation to an [`Output`], without replacing the operation's inputs.
pub(crate) struct Writer<'a> {
    pub workspace: &'a Workspace,
    pub output: &'a Output,
    /// The files that the result must not replace. The operation adds every file that it reads.
    pub sources: Sources,
}

impl<'a> Writer<'a> {
    pub fn new(
        workspace: &'a Workspace,
        output: &'a Output,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        let sources = workspace.sources();
        sources.add(inputs);
        sources.add(&output.keep);
        Self { workspace, output, sources }
    }

    /// The kind of patch that the output is named as, if any. It fails for a kind that is not written.
    pub fn patch_format(&self) -> Result<Option<PatchFormat>> {
        let path = self.output.path.as_deref().filter(|path| !self.workspace.files.names_a_folder(path));
        match &*path.map(extension_in_lower_case).unwrap_or_default() {
            other @ ("ips" | "ups" | "ppf") => {
                Err(Error::request(format!("parapara writes no .{other} patches")).advising("choose .xdelta or .bps"))
            }
            extension => Ok(PatchFormat::of_extension(extension)),
        }
    }

    pub fn policy(&self) -> Policy<'_> {
        Policy { existing: self.output.existing(), sources: &self.sources }
    }

    /// Where a result that is one file goes. `default_name` is used if only a folder was chosen, or nothing.
    pub fn path(&self, default_name: impl FnOnce() -> OsString) -> PathBuf {
        match &self.output.path {
            Some(folder) if self.workspace.files.names_a_folder(folder) => folder.join(default_name()),
            Some(path) => path.clone(),
            None => default_name().into(),
        }
    }

    /// Writes one file to [`Writer::path`], and gives that path.
    pub fn write(
        &self,
        default_name: impl FnOnce() -> OsString,
        write: impl FnOnce(&mut dyn Sink) -> Result<()>,
    ) -> Result<PathBuf> {
        let (path, destination) = (self.path(default_name), &self.workspace.destination);
        let write = |out: &mut dyn Sink| self.workspace.cancel().writing(out, write);
        if self.output.is_standard_output() || self.workspace.files.is_stream(&path) {
            let pipe = (!self.output.is_standard_output()).then_some(path.as_path());
            destination.stream(pipe, Box::new(|out| destination.spool(Box::new(write))?.copy_to(out)))?;
        } else {
            destination.file(&path, self.policy(), None, Box::new(write))?;
        }
        Ok(path)
    }

    /// Starts a result of several files, which appear together or not at all.
    pub fn file_set(&self) -> Box<dyn FileSet + '_> {
        self.workspace.destination.file_set(&self.sources, None)
    }
}
