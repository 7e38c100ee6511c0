//! The results that a game would give, for a folder of results that has no record of them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use parapara_core::Result;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::origins::Record;
use super::{Options, single};
use crate::model::{
    Content, EarlierResultTest, Found, Inputs, Place, Provenance, Recipient, Run, RunState, Target, Workspace,
    WriteNth, packed_in_memory,
};
use crate::storage::{WriteFile, locked};

/// The formats of results that can be edited and imported.
pub(crate) const IMPORTED: [Target; 8] =
    [Target::Png, Target::Wav, Target::Flac, Target::Midi, Target::Json, Target::Po, Target::Csv, Target::Bdf];

/// The records of those of `wanted` that converting `game` into `folder` would write, and that can be imported.
pub(crate) fn records(
    workspace: &Workspace,
    game: &Path,
    folder: &Path,
    wanted: &HashSet<PathBuf>,
) -> Result<Vec<Record>> {
    let replay = &Replay { workspace, folder, wanted, records: Mutex::default() };
    let inputs = &Inputs { recursive: true, ..Inputs::new([game]) };
    let has = |target: Target| wanted.iter().any(|path| path.extension().is_some_and(|own| own == target.extension()));
    for target in IMPORTED.into_iter().filter(|&target| has(target)) {
        let conversion = &Options { to: Some(target), parts: true, ..Options::default() }.resolve(workspace, None)?;
        let mut walk = workspace.walk_around(inputs, Some(folder), Some(EarlierResultTest::never())).peekable();
        let is_batch = !workspace.is_one_file(inputs)
            || matches!(walk.peek(), Some(Found::Input(input)) if input.format().is_walked_into());
        let (place, state) =
            (if is_batch { Place::Inside(folder) } else { Place::Exact(folder) }, &RunState::default());
        let run = &Run {
            workspace,
            options: &conversion.result,
            place,
            recipient: replay,
            report: &|_| {},
            is_batch,
            shares_names: false,
            state,
        };
        // What fails here gave no result then either.
        walk.par_bridge()
            .filter_map(|found| found.into_input().ok())
            .for_each(|input| _ = single::convert(&input, conversion, run));
    }
    Ok(std::mem::take(&mut locked(&replay.records)))
}

struct Replay<'a> {
    workspace: &'a Workspace,
    folder: &'a Path,
    wanted: &'a HashSet<PathBuf>,
    records: Mutex<Vec<Record>>,
}

impl Replay<'_> {
    fn take(&self, from: &Provenance<'_>, path: &Path, write: WriteFile<'_>) -> Result<()> {
        if from.origin.is_some() && self.wanted.contains(path) {
            let record = Record::new(self.workspace, self.folder, from, &[(path, packed_in_memory(write)?)])?;
            locked(&self.records).push(record);
        }
        Ok(())
    }
}

impl Recipient for Replay<'_> {
    fn file(&self, from: &Provenance<'_>, path: Option<&Path>, content: Content<'_>) -> Result<()> {
        path.map_or(Ok(()), |path| self.take(from, path, Box::new(|out| content.write(out))))
    }

    fn files(&self, from: &Provenance<'_>, paths: &[PathBuf], write: &mut WriteNth<'_>) -> Result<()> {
        paths.iter().enumerate().try_for_each(|(at, path)| self.take(from, path, Box::new(|out| write(at, out))))
    }

    fn folder(&self, from: &Provenance<'_>, path: &Path, names: &[String], write: &mut WriteNth<'_>) -> Result<()> {
        self.files(from, &names.iter().map(|name| path.join(name)).collect::<Vec<_>>(), write)
    }
}
