//! Making and applying patches.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};

use crate::delta::{self, PatchFormat};
use crate::model::{Output, Workspace, Writer, extensions};
use crate::storage::Blob;

impl Workspace {
    /// Writes the patch that turns `old` into `new`, and gives its path. It is BPS if the output ends in `.bps`, and
    /// otherwise xdelta.
    pub fn make_patch(&self, old: &Path, new: &Path, output: &Output, warn: impl Fn(&Error)) -> Result<PathBuf> {
        let writer = Writer::new(self, output, [old, new]);
        let [before, after] = [old, new].map(|path| self.open_blob(path).within(path.display()));
        let (before, after, format) = (before?, after?, writer.patch_format()?);
        if format.is_none() {
            extensions::refuse_everyday(self, output, "a patch", |_| false)?;
            if extensions::is_in_name(&output.extension(), new) {
                let advice = phrase!("end {} in .xdelta or .bps", Setting::Output);
                return Err(Error::request(format!("the result is a patch, not a .{} file", output.extension()))
                    .advising(advice));
            }
        }
        if before.has_same_bytes(&after)? {
            warn(&Error::request("the two files are equal, so the patch changes nothing"));
        }
        let own_name = || name_of(new).with_extension("xdelta").into();
        writer.write(own_name, |out| format.unwrap_or(PatchFormat::Xdelta).write(&before, &after, out))
    }

    /// Writes what `patch` makes of `old`, and gives the path. Nothing is written if `old` is not the file that it is for.
    pub fn apply_patch(&self, old: &Path, patch: &Path, output: &Output, warn: impl Fn(&Error)) -> Result<PathBuf> {
        let writer = Writer::new(self, output, [patch]);
        let [base, changes] = [old, patch].map(|path| self.open_blob(path).within(path.display()));
        let (base, changes) = (base?, changes?);
        if PatchFormat::by_magic(&base.head(4)?).is_some() && PatchFormat::by_magic(&changes.head(4)?).is_none() {
            return Err(Error::request("it is the patch; name the file to be patched first")).within(old.display());
        }
        extensions::refuse_everyday(self, output, "the patched file", |extension| {
            extensions::is_in_name(extension, old)
        })?;
        let result = patched(&base, &changes, &warn).within(patch.display())?;
        writer.sources.allow_new_version(old, base.file_status());
        writer.write(|| patched_name(old, patch), |out| result.copy_to(out))
    }
}

pub(crate) fn patched(base: &Blob, patch: &Blob, warn: &dyn Fn(&Error)) -> Result<Blob> {
    let result = delta::apply(base, patch)?;
    if delta::is_unchecked(patch)? {
        warn(&Error::request("the patch has no checksums, so nothing shows that it was made for this file"));
    }
    Ok(result)
}

/// The patch's name with the extension of `old`; and with `patched` too, if that would be the name of `old`.
pub(crate) fn patched_name(old: &Path, patch: &Path) -> OsString {
    let extension = old.extension().unwrap_or_default();
    let name = name_of(patch).with_extension(extension);
    if name == name_of(old) { name.with_extension("patched").with_added_extension(extension) } else { name }.into()
}

fn name_of(path: &Path) -> &Path {
    path.file_name().filter(|&name| name != "-").unwrap_or("patch".as_ref()).as_ref()
}
