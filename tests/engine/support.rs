//! Workspaces that hold the self-made samples of every format.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parapara::convert::{Options, Target};
use parapara::{Error, Workspace};

pub const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/samples");

/// Each file below `folder`, by its path from there.
pub fn tree(workspace: &Workspace, folder: impl AsRef<Path>) -> BTreeMap<PathBuf, Vec<u8>> {
    let file = |path: PathBuf| (path.strip_prefix(&folder).unwrap().into(), workspace.read(&path).unwrap());
    workspace.files_in(&folder).into_iter().map(file).collect()
}

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(SAMPLES).join(name)).unwrap()
}

/// Copies the samples into `folder`.
pub fn fill(workspace: &Workspace, folder: &Path) {
    for (path, bytes) in tree(&Workspace::on_disk(), SAMPLES) {
        workspace.write(folder.join(path), &bytes).unwrap();
    }
}

pub fn memory() -> Workspace {
    let memory = Workspace::in_memory();
    fill(&memory, Path::new(""));
    memory
}

pub fn to(target: Target) -> Options {
    let mut options = Options::default();
    options.to = Some(target);
    options
}

#[track_caller]
pub fn no_warning(warning: &Error) {
    panic!("unexpected warning: {warning}");
}
