//! An unpacked folder that is being packed. A handler reads the manifest and the parts through it.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use parapara_core::limits::{self, Limit};
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use serde::de::DeserializeOwned;

use super::bounded_buffer::packed_in_memory;
use super::compression::{Compression, STORED_FOLDER};
use super::manifest;
use super::name_lookup::NameLookup;
use crate::model::{Finish, Format, Workspace};
use crate::storage::{Blob, FileKind, Folder, Sink, Sources, files_under};
use crate::text::{MANIFEST_NAME, encoding, is_junk};

const NO_MANIFEST: &str = "{}";

/// The choices of [`Workspace::pack`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct PackOptions {
    /// How a note is finished.
    pub finish: Finish,
    /// The format of a folder with no manifest. Without one, it follows from the output's extension.
    pub format: Option<Format>,
    /// The save or card image that was unpacked, if it is no longer where the manifest says.
    pub base: Option<PathBuf>,
}

pub(crate) struct Packing<'a> {
    folder: PathBuf,
    format: Format,
    /// The compression around the whole file.
    compression: Option<Compression>,
    manifest: String,
    /// The files that the handler has asked for.
    used: Mutex<HashSet<PathBuf>>,
    names: NameLookup,
    pub workspace: &'a Workspace,
    pub options: &'a PackOptions,
    /// The files that the result must not replace. Every file that is read is added.
    pub sources: &'a Sources,
    warn: &'a (dyn Fn(&Error) + Sync),
}

impl<'a> Packing<'a> {
    /// Opens `path`, which is an unpacked folder or its manifest.
    pub fn open(
        workspace: &'a Workspace,
        path: &Path,
        options: &'a PackOptions,
        sources: &'a Sources,
        warn: &'a (dyn Fn(&Error) + Sync),
    ) -> Result<Self> {
        let folder = if path.ends_with(MANIFEST_NAME) { path.with_file_name(".") } else { path.to_owned() };
        let (files, names) = (&*workspace.files, NameLookup::default());
        if files.status(&folder).within(path.display())?.kind != FileKind::Folder {
            return Err(Error::request("not a folder; pack takes one that unpack made")).within(path.display());
        }
        let file = names.locate(files, &folder, MANIFEST_NAME)?;
        let (manifest, (format, compression), used) = if files.exists(&file) {
            let manifest = read_text(files, &file)?;
            let preamble = manifest::preamble_of(workspace.formats, &manifest).within(file.display())?;
            sources.add([&file]);
            (manifest, preamble, Mutex::new([file, folder.join(STORED_FOLDER)].into()))
        } else if let Some(format) = options.format.filter(|format| format.handler().packs_plain_folders()) {
            (NO_MANIFEST.into(), (format, None), Mutex::default())
        } else {
            let advice =
                phrase!("pack takes a folder that unpack made, or with {} NAME.narc any folder", Setting::Output);
            return Err(Error::request(format!("it has no {MANIFEST_NAME}")).advising(advice)).within(path.display());
        };
        Ok(Self { format, compression, folder, manifest, used, names, workspace, options, sources, warn })
    }

    /// Opens the folder at `path`, which is a member that was itself unpacked.
    pub fn nested(&self, path: &Path) -> Result<Self> {
        let files = self.files();
        limits::NESTING
            .check(path.ancestors().filter(|folder| files.exists(&folder.join(MANIFEST_NAME))).count() as u64)?;
        if files.canonical(path)?.iter().count() <= files.canonical(&self.folder)?.iter().count() {
            return self.in_manifest(Err(Error::malformed("a member is the folder itself")));
        }
        Self::open(self.workspace, path, self.options, self.sources, self.warn)
    }

    /// If the folder has no manifest, has the result compressed with `codec`.
    pub fn compress_if_new(&mut self, codec: &str) {
        if self.manifest == NO_MANIFEST {
            self.compression = Some(Compression { codec: codec.into(), tag: String::new(), stored: None });
        }
    }

    pub fn pack(&self, out: &mut dyn Sink) -> Result<()> {
        if let Some(compression) = &self.compression {
            let content = packed_in_memory(|out| self.format.handler().pack(self, out))?;
            self.compress(&content, compression)?.copy_to(out)?;
        } else {
            self.format.handler().pack(self, out)?;
        }
        let unused = self.unused_files();
        if let [first, others @ ..] = &unused[..] {
            let others = if others.is_empty() { String::new() } else { format!(", as are {} more", others.len()) };
            self.warn(&Error::request(format!("{} is not in the manifest, and is left out{others}", first.display())));
        }
        Ok(())
    }

    /// The files of the folder that the handler has not asked for, except for junk such as `.DS_Store`.
    pub fn unused_files(&self) -> Vec<PathBuf> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let is_unused = |path: &Path| !path.file_name().is_some_and(is_junk) && !used.contains(path);
        files_under(&self.workspace.files, &self.folder, is_unused)
    }

    pub fn files(&self) -> &'a dyn Folder {
        &*self.workspace.files
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn warn(&self, warning: &Error) {
        (self.warn)(warning);
    }

    /// The manifest's keys for this format. `T` should deny unknown fields, so that a misspelt key is not ignored.
    pub fn manifest<T: DeserializeOwned>(&self) -> Result<T> {
        self.in_manifest(manifest::content_of(&self.manifest))
    }

    /// Adds the manifest's path to an error, to show that the manifest is at fault.
    pub fn in_manifest<T>(&self, result: Result<T>) -> Result<T> {
        result.within(self.folder.join(MANIFEST_NAME).display())
    }

    /// The path of a file that the manifest names.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let path = self.in_manifest(self.names.locate(self.files(), &self.folder, name))?;
        self.sources.add([&path]);
        self.pass_over(path.clone());
        Ok(path)
    }

    /// Keeps a file from counting as unused, and so from becoming a new member.
    pub fn pass_over(&self, path: PathBuf) {
        self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
    }

    /// Opens a file of the folder, which may be too large to hold.
    pub fn blob(&self, name: &str) -> Result<Blob> {
        let path = self.path(name)?;
        open_file(self.files(), &path).within(path.display())
    }

    /// Reads a file that the manifest names and passes it to `decode`. Any error names that file.
    pub fn read<T>(&self, name: &str, limit: Limit, decode: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let path = self.path(name)?;
        open_file(self.files(), &path).and_then(|blob| decode(&blob.bytes(limit)?)).within(path.display())
    }
}

fn read_text(files: &dyn Folder, path: &Path) -> Result<String> {
    open_file(files, path).and_then(|blob| encoding::decode(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
}

/// Opens an ordinary file only. A folder from someone else could hold a pipe, which might never end.
fn open_file(files: &dyn Folder, path: &Path) -> Result<Blob> {
    if !files.is_file(path) {
        return Err(Error::new(ErrorKind::Io(io::ErrorKind::NotFound), "the file is missing"));
    }
    files.open_lazily(path)
}
