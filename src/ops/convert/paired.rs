//! What a run does with its pairings file at the end.

use std::path::Path;

use parapara_core::Error;

use crate::model::{Event, Pairings, Workspace};

/// With more unused entries than this, only a part of the game was converted, and they are not looked into.
const MAX_CHECKED: usize = 100;

/// Warns of entries that fit nothing, and adds the run's choices to the file `path`. Gives whether that failed.
pub(super) fn finish(workspace: &Workspace, pairings: &Pairings, path: &Path, report: &dyn Fn(Event<'_>)) -> bool {
    let (count, warn) =
        (pairings.added(), |problem: String| report(Event::Warning { input: path, warning: &Error::request(problem) }));
    match pairings.unused() {
        None if count > 0 && !pairings.is_empty() => {
            warn("none of its pictures were among the inputs, so all were guessed".into())
        }
        Some(unused) if unused.len() <= MAX_CHECKED => {
            let missing = unused.iter().filter(|(_, path)| workspace.open_blob(path).is_err());
            missing.for_each(|(name, _)| warn(format!("the game has no {name}, so that entry has no effect")));
        }
        _ => {}
    }
    if count == 0 {
        return false;
    }
    let saved = pairings.save(&*workspace.destination);
    report(
        saved
            .as_ref()
            .map_or_else(|error| Event::Failed { input: path, error }, |()| Event::Paired { output: path, count }),
    );
    saved.is_err()
}
