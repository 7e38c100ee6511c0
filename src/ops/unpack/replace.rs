//! A member exchanged for another, and written as its container or as a patch for that.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within, phrase};

use super::rebuild::{Warn, rebuild};
use crate::model::{Input, Output, Workspace, Writer, extensions};
use crate::storage::{Blob, Sink, WriteFile};

impl Workspace {
    /// Writes `container` with the file `replacement` in place of `member`, which may lie inside nested containers, and
    /// gives the path written. If the member was compressed and the replacement is not, it is compressed in the same
    /// way. An output that ends in `.xdelta` or `.bps` is a patch for the outermost container.
    pub fn replace(
        &self,
        container: &Input,
        member: &Path,
        replacement: &Path,
        output: &Output,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        let content = self.open_blob(replacement).within(replacement.display())?;
        let (named, container) = (container, &container.sole_file()?);
        let inside = container.path().strip_prefix(named.path()).unwrap_or(named.path());
        let member = member.strip_prefix(container.path()).or_else(|_| member.strip_prefix(inside)).unwrap_or(member);
        let writer = &Writer::new(self, output, [replacement]);
        let is_patch = writer.patch_format()?.is_some();
        let (outer, path) = match container_named_by(writer, container) {
            _ if is_patch => container.outermost_writable(),
            Some(named) => named,
            None => {
                let is_own = |extension: &str| extensions::is_in_name(extension, container.path());
                extensions::refuse_everyday(self, output, &format!("a {}", container.format().title()), is_own)?;
                (container, PathBuf::new())
            }
        };
        write_version(writer, outer, Box::new(|out| rebuild(outer, vec![(path.join(member), content)], out, &warn)))
    }
}

/// Writes `content`, a new version of `file`, and gives the path written. If the output has the extension of a
/// container around the file, that whole container is written.
pub(crate) fn write_new_version(
    writer: &Writer<'_>,
    file: &Input,
    content: Blob,
    default_name: impl FnOnce() -> OsString,
    warn: Warn<'_>,
) -> Result<PathBuf> {
    let patched = writer.patch_format()?.map(|_| file.outermost_writable());
    if let Some((outer, path)) = patched.or_else(|| container_named_by(writer, file)) {
        return write_version(writer, outer, Box::new(|out| rebuild(outer, vec![(path, content)], out, warn)));
    }
    file.allow_new_version(&writer.sources);
    let advice =
        phrase!("to change a member where it is, name its container as the output, and add {}", Setting::Force);
    writer.write(default_name, |out| content.copy_to(out)).map_err(|error| match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotADirectory) => error.advising(advice),
        _ => error,
    })
}

/// Writes the new version of `file` that `write` gives, or a patch for `file` if the output is named as one.
pub(crate) fn write_version(writer: &Writer<'_>, file: &Input, write: WriteFile<'_>) -> Result<PathBuf> {
    let own_name = || file.path().file_name().unwrap_or_default().to_owned();
    let Some(format) = writer.patch_format()? else {
        file.allow_new_version(&writer.sources);
        return writer.write(own_name, write);
    };
    writer.sources.add([file.path()]);
    writer.write(own_name, |out: &mut dyn Sink| {
        format.write(file.stored(), &writer.workspace.destination.spool(write)?, out)
    })
}

/// The outermost container around `member` whose extension the output has, and the member's path in that container.
pub(crate) fn container_named_by<'a>(writer: &Writer<'_>, member: &'a Input) -> Option<(&'a Input, PathBuf)> {
    let files = &writer.workspace.files;
    let path = writer.output.path.as_deref().filter(|path| !files.names_a_folder(path))?;
    let is_named_so = |container: &Input| match path.extension() {
        Some(extension) => {
            container.path().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
                || container.format().has_extension(&extension.to_string_lossy())
        }
        None => {
            let has_its_name =
                path.file_name() == container.path().file_name() && path.file_name() != member.path().file_name();
            container.path().extension().is_none() && (has_its_name || files.is_same(path, container.path()))
        }
    };
    member.ancestors().filter(|(container, _)| is_named_so(container)).last()
}
