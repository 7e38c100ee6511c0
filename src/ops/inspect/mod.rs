//! What a file is, and what is wrong with it.

mod members;

use parapara_core::{ErrorKind, Result};
use serde::Serialize;

use crate::model::{CheckOptions, Description, Input, Report, Workspace};

#[derive(Serialize)]
struct CompressionFields {
    compression: &'static str,
    unpacked_size: u64,
}

/// Says what `input` holds.
pub fn describe(input: &Input, options: &CheckOptions) -> Result<Description> {
    let mut description = input.format().handler().describe(input, options)?;
    add_compression(input, &mut description);
    if lists_members(input) {
        members::describe(input, &mut description)?;
    }
    Ok(description)
}

/// Adds what is known of the compression around `input`, if it has any.
pub(crate) fn add_compression(input: &Input, description: &mut Description) {
    let Some(codec) = input.compression() else { return };
    description.extend(&CompressionFields { compression: codec.name(), unpacked_size: input.blob.size() });
    let line = format!("{}, {} bytes unpacked", codec.name(), input.blob.size());
    description.lines.insert(0, ("Compression".into(), line));
}

/// Whether `info` and `check` cover the members of `input` too. The files of a disk or a zip are not covered, because the walk
/// visits each of them, as it does in a folder.
fn lists_members(input: &Input) -> bool {
    input.format().handler().has_members() && !input.format().is_like_a_folder()
}

impl Workspace {
    /// Fails if the files that `options` name cannot be opened. Otherwise each file that is compared with them would seem damaged.
    #[doc(hidden)]
    pub fn verify_check_options(&self, options: &CheckOptions) -> Result<()> {
        if let Some(font) = &options.font {
            self.open_font(font)?;
        }
        options
            .original
            .iter()
            .filter(|path| !self.files.is_folder(path))
            .try_for_each(|path| self.open(path).map(drop))
    }
}

/// Finds every fault of `input`. It fails only if the file cannot be read at all.
pub fn check(input: &Input, options: &CheckOptions) -> Result<Report> {
    let mut report = input.format().handler().check(input, options)?;
    if lists_members(input) {
        match members::check(input, options, &mut report.faults) {
            // If the members cannot be listed because the container is broken, its own check has already reported that.
            Err(error) if error.kind() == ErrorKind::OverLimit || report.plays() => return Err(error),
            _ => {}
        }
    }
    Ok(report)
}
