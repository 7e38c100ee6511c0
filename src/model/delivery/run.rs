//! What all deliveries of one conversion share.

use std::path::Path;
use std::sync::Once;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parapara_core::Error;
use parapara_core::wording::Setting;

use super::recipient::Recipient;
use crate::model::{Event, ResultOptions, Workspace, extensions};

/// Where the results of a run go.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Place<'a> {
    StandardOutput,
    /// Back to the caller, as one file with no name.
    Caller,
    /// Exactly the file or folder that the user named.
    Exact(&'a Path),
    /// A folder in which results are named after their input.
    Inside(&'a Path),
}

pub(crate) struct Run<'a> {
    pub workspace: &'a Workspace,
    pub options: &'a ResultOptions,
    pub place: Place<'a>,
    pub recipient: &'a dyn Recipient,
    pub report: &'a (dyn Fn(Event<'_>) + Sync),
    pub is_batch: bool,
    /// Whether copies of one note get the same result name, as they do with a name template.
    pub shares_names: bool,
    pub state: &'a RunState,
}

/// What the threads of one run have recorded so far: which settings were used, and which warnings were given.
pub(crate) struct RunState {
    used: [AtomicBool; Setting::ALL.len()],
    /// Makes sure that the warning about a note without sound is given only once.
    pub(super) silent_note: Once,
}

impl Default for RunState {
    fn default() -> Self {
        Self { used: std::array::from_fn(|_| AtomicBool::new(false)), silent_note: Once::new() }
    }
}

impl RunState {
    pub fn mark_as_used(&self, settings: &[Setting]) {
        settings.iter().for_each(|&setting| self.used[setting as usize].store(true, Relaxed));
    }

    pub fn was_used(&self, setting: Setting) -> bool {
        self.used[setting as usize].load(Relaxed)
    }
}

impl Run<'_> {
    pub(super) fn warn_of_output(&self, output: &Path, warning: Option<Error>) {
        warning.inspect(|warning| (self.report)(Event::Warning { input: output, warning }));
    }

    /// Warns if the output, which is to be a folder, is named like a file.
    pub fn check_folder_name(&self, output: &Path) {
        self.warn_of_output(output, extensions::folder_named_as_a_file(self.workspace, output));
    }
}
