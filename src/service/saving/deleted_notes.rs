//! Looking for the deleted notes of a card image.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use parapara_core::{Error, Result};

use super::progress::Progress;
use crate::model::Event;
use crate::ops::convert::{ExportedFile, Receiver};
use crate::ops::recover::{self, Finding, Method, State};
use crate::service::tree::Tree;
use crate::storage::{Memory, locked};

/// Hands over each note that the image's own folders do not list. `progress` counts bytes.
pub(super) fn find(tree: &Tree, image: &Path, progress: &Mutex<Progress>, to: Receiver<'_>) -> Result<()> {
    let (memory, failure) = (Memory::default(), Mutex::new(None));
    let found = tree.workspace.with_files(memory.clone());
    let warn = |warning: &Error| (to.report)(Event::Warning { input: image, warning });
    let hand_over = |Finding { path, name, method, state, remarks, .. }: &Finding| {
        if *method != Method::File && *state >= State::Partial {
            let how = if *state == State::Lost { "is lost" } else { "is only partly there" };
            warn(&Error::malformed(format!("{name} {how}: {}", remarks.join("; "))));
        }
        let Some(path) = path else { return Ok(()) };
        let content = found.files.open(path)?;
        // Its name must stay taken, but its bytes need not stay in memory.
        memory.insert(path, Vec::new().into());
        if *method == Method::File {
            (to.report)(Event::PassedOver { input: image, what: "undeleted note" });
            return Ok(());
        }
        (to.take)(ExportedFile { name: PathBuf::from(path), date: None, content })?;
        (to.report)(Event::Wrote { input: image, output: path });
        Ok(())
    };
    let report = |event: recover::Event<'_>| match event {
        recover::Event::Found(finding) => hand_over(finding).unwrap_or_else(|error| *locked(&failure) = Some(error)),
        recover::Event::Warning(warning) => warn(warning),
        recover::Event::Searched(done, total) => {
            let mut progress = locked(progress);
            (progress.done, progress.total) = (done, Some(total));
        }
    };
    let summary =
        recover::search_source(&found, image, tree.workspace.open_blob(image)?, Path::new(""), report, to.cancel)?;
    let unreadable: u64 = summary.unreadable.iter().map(|range| range.end - range.start).sum();
    if unreadable > 0 {
        warn(&Error::malformed(format!("{unreadable} of its bytes could not be read")));
    }
    locked(&failure).take().map_or(Ok(()), Err)
}
