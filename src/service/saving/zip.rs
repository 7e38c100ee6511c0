//! Results as a zip that is written from start to end. Members are not compressed, since most results already are.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use parapara_core::{Error, Result};
use rawzip::ZipArchiveWriter;
use rawzip::time::UtcDateTime;

use crate::ops::convert::ExportedFile;
use crate::text::{UniquePaths, safe_name, slashed};

pub(in crate::service) struct ZipWriter<W> {
    archive: ZipArchiveWriter<W>,
    names: UniquePaths,
    /// The date of a result that has none of its own.
    now: SystemTime,
}

fn failure(error: rawzip::Error) -> Error {
    io::Error::other(error).into()
}

impl<W: Write> ZipWriter<W> {
    pub fn new(out: W, now: SystemTime) -> Self {
        Self { archive: ZipArchiveWriter::new(out), names: UniquePaths::default(), now }
    }

    pub fn add(&mut self, ExportedFile { name, date, content }: &ExportedFile) -> Result<()> {
        let folder = safe_path(name.parent().unwrap_or(Path::new("")));
        let name = slashed(&self.names.claim(&folder, &name.file_name().unwrap_or_default().to_string_lossy()));
        let seconds = date.unwrap_or(self.now).duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let member = self.archive.new_file(name.as_str()).last_modified(UtcDateTime::from_unix(seconds as i64));
        let (mut entry, config) = member.unix_permissions(0o644).start().map_err(failure)?;
        let mut data = config.wrap(&mut entry);
        content.copy_to(&mut data)?;
        let (_, descriptor) = data.finish().map_err(failure)?;
        entry.finish(descriptor).map(drop).map_err(failure)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.archive.finish().map_err(failure)?.flush()?)
    }
}

/// `path` with each part made safe to create on any system.
pub(in crate::service) fn safe_path(path: &Path) -> PathBuf {
    path.iter().map(|part| safe_name(&part.to_string_lossy())).collect()
}
