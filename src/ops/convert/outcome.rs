//! Reports how the work on one input ended.

use std::io::ErrorKind::BrokenPipe;
use std::path::Path;

use parapara_core::{Error, ErrorKind, Result};

use crate::model::{Event, Found, Input, Run, export_warning};

pub(super) fn finish(input: &Path, result: &Result<()>, run: &Run<'_>) {
    result.as_ref().err().inspect(|error| report_failure(input, error, run));
    (run.report)(Event::Finished { input });
}

pub(super) fn report_failure(input: &Path, error: &Error, run: &Run<'_>) {
    // A closed pipe is no failure: the reader, such as `head`, has seen enough.
    if error.kind() != ErrorKind::Io(BrokenPipe) {
        (run.report)(Event::Failed { input, error });
    }
}

/// Gives the input if `found` is a file to convert. Anything else is reported as finished, failed or passed over.
pub(super) fn input_to_convert<'a>(found: &'a Found, run: &Run<'_>) -> Option<&'a Input> {
    match found {
        Found::Input(input) if !input.format().is_walked_into() => return Some(input),
        Found::Input(container) => finish(container.path(), &Ok(()), run),
        Found::Failed(path, error) => finish(path, &Err(error.clone()), run),
        Found::PassedOver(path, what) => {
            export_warning(path).inspect(|warning| (run.report)(Event::Warning { input: path, warning }));
            (run.report)(Event::PassedOver { input: path, what });
            finish(path, &Ok(()), run);
        }
    }
    None
}
