//! What a format reads its parts through.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use parapara_core::limits::{self, Limit};
use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within};
use serde::de::DeserializeOwned;
use walkdir::WalkDir;

use super::held::packed_in_memory;
use super::spellings::Spellings;
use super::{Compression, PackOptions, compression, manifest};
use crate::input::{Blob, is_litter};
use crate::output::{Sink, Sources};
use crate::{Format, text};

const NO_MANIFEST: &str = "{}";

pub(crate) struct Packing<'a> {
    folder: PathBuf,
    format: Format,
    /// The compression round the whole file.
    compression: Option<Compression>,
    manifest: String,
    /// The files that have been asked for.
    used: Mutex<HashSet<PathBuf>>,
    spellings: Spellings,
    pub options: &'a PackOptions,
    /// It gets every file that is read.
    pub sources: &'a Sources,
    warn: &'a (dyn Fn(&Error) + Sync),
}

impl<'a> Packing<'a> {
    /// `path` is an unpacked folder or its manifest.
    pub(super) fn open(
        path: &Path,
        options: &'a PackOptions,
        sources: &'a Sources,
        warn: &'a (dyn Fn(&Error) + Sync),
    ) -> Result<Self> {
        let folder = if path.ends_with(manifest::NAME) { path.with_file_name(".") } else { path.to_owned() };
        if !folder.metadata().within(path.display())?.is_dir() {
            return Err(Error::request("not a folder; pack takes one that unpack made")).within(path.display());
        }
        let spellings = Spellings::default();
        let file = spellings.locate(&folder, manifest::NAME)?;
        let plain = options.format.filter(|format| format.handler().packs_plain_folders());
        if let Some(format) = plain.filter(|_| !file.exists()) {
            let (manifest, used) = (NO_MANIFEST.into(), Mutex::default());
            return Ok(Self { format, compression: None, folder, manifest, used, spellings, options, sources, warn });
        }
        if !file.exists() {
            let advice =
                phrase!("pack takes a folder that unpack made, or with {} NAME.narc any folder", Setting::Output);
            return Err(Error::request(format!("it has no {}", manifest::NAME)).advising(advice))
                .within(path.display());
        }
        let manifest = read_text(&file)?;
        let (format, compression) = manifest::preamble_of(&manifest).within(file.display())?;
        sources.add([&file]);
        let used = Mutex::new([file, folder.join(compression::FOLDER)].into());
        Ok(Self { format, compression, folder, manifest, used, spellings, options, sources, warn })
    }

    /// The folder of a member that was unpacked too.
    pub(super) fn nested(&self, path: &Path) -> Result<Self> {
        limits::NESTING.check(path.ancestors().filter(|folder| folder.join(manifest::NAME).exists()).count() as u64)?;
        if path.canonicalize()?.iter().count() <= self.folder.canonicalize()?.iter().count() {
            return self.in_manifest(Err(Error::malformed("a member is the folder itself")));
        }
        Self::open(path, self.options, self.sources, self.warn)
    }

    /// Gives a folder with no manifest this compression.
    pub(super) fn compress_if_new(&mut self, codec: &str) {
        if self.manifest == NO_MANIFEST {
            self.compression = Some(Compression { codec: codec.into(), stored: None });
        }
    }

    pub(super) fn pack(&self, out: &mut dyn Sink) -> Result<()> {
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

    /// The files of the folder that have not been asked for, without what systems and editors leave behind.
    pub fn unused_files(&self) -> Vec<PathBuf> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let entries = WalkDir::new(&self.folder).min_depth(1).sort_by_file_name().into_iter();
        let entries = entries.filter_entry(|entry| !is_litter(entry.file_name()) && !used.contains(entry.path()));
        entries.flatten().filter(|entry| !entry.file_type().is_dir()).map(walkdir::DirEntry::into_path).collect()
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

    /// Blames the manifest for a failure.
    pub fn in_manifest<T>(&self, result: Result<T>) -> Result<T> {
        result.within(self.folder.join(manifest::NAME).display())
    }

    /// The path of a file that the manifest names.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let path = self.in_manifest(self.spellings.locate(&self.folder, name))?;
        self.sources.add([&path]);
        self.pass_over(path.clone());
        Ok(path)
    }

    /// Keeps a file from counting as unused, and so from becoming a new member.
    pub(super) fn pass_over(&self, path: PathBuf) {
        self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
    }

    /// Opens a file of the folder, which may be too large to hold.
    pub fn blob(&self, name: &str) -> Result<Blob> {
        let path = self.path(name)?;
        open_file(&path).within(path.display())
    }

    /// Reads a file that the manifest names, and blames it for any failure of `decode`.
    pub fn read<T>(&self, name: &str, limit: Limit, decode: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let path = self.path(name)?;
        open_file(&path).and_then(|blob| decode(&blob.bytes(limit)?)).within(path.display())
    }
}

fn read_text(path: &Path) -> Result<String> {
    open_file(path).and_then(|blob| text::decode(&blob.bytes(limits::TEXT_BYTES)?)).within(path.display())
}

/// A pipe in a folder from someone else would never end.
fn open_file(path: &Path) -> Result<Blob> {
    if !path.is_file() {
        return Err(Error::new(ErrorKind::Io(io::ErrorKind::NotFound), "the file is missing"));
    }
    Blob::of_file(path)
}
