//! Inputs as real files, for what the `parapara` library does with paths.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Once;

use parapara::inspect::{self, CheckOptions};
use parapara::unpacked::{self, PackOptions, UnpackOptions};
use parapara::{Found, Input, Inputs, Output, Result};
use tempfile::TempDir;

use crate::{assert_same, bundle};

/// A temporary folder for one run.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Self {
        static ONE_THREAD: Once = Once::new();
        // Coverage is then the same on every run.
        ONE_THREAD
            .call_once(|| rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap());
        Self(TempDir::new().unwrap())
    }
}

impl Scratch {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, bytes: &[u8]) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// Lays a bundle out as the folder `name`, without the files whose names clash.
    pub fn put_bundle(&self, name: &str, data: &[u8]) -> PathBuf {
        let folder = self.path(name);
        fs::create_dir(&folder).unwrap();
        for (name, bytes) in bundle::files(data) {
            let path = folder.join(name);
            let _ = fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(&path, bytes));
        }
        folder
    }

    /// Unpacks `input` and asserts that packing gives its bytes again. Gives the folder, unless it was refused.
    pub fn round_trip(&self, input: &Input, recursive: bool) -> Option<PathBuf> {
        let mut options = UnpackOptions::default();
        options.recursive = recursive;
        let folder = tempfile::tempdir_in(&self.0).unwrap().keep().join("unpacked");
        unpacked::unpack(input, &Output::at(&folder), &options, |_| {}).ok()?;
        let packed = self.pack(&folder, &PackOptions::default());
        assert_same(packed.map(|path| fs::read(path).unwrap()), &fs::read(input.path()).unwrap());
        Some(folder)
    }

    pub fn pack(&self, folder: &Path, options: &PackOptions) -> Result<PathBuf> {
        let mut output = Output::at(self.path("packed"));
        output.replace = true;
        unpacked::pack(folder, &output, options, |_| {})
    }
}

/// Does what `info` and `check` do to a file or a folder.
pub fn inspect(path: &Path) {
    for found in Inputs::new([path]).walk() {
        if let Found::Input(input) = found {
            let _ = inspect::describe(&input, &CheckOptions::default());
            let _ = inspect::check(&input, &CheckOptions::default()).map(|report| serde_json::to_string(&report));
        }
    }
}

/// Whether `check` finds no damage.
pub fn is_sound(input: &Input) -> bool {
    inspect::check(input, &CheckOptions::default()).is_ok_and(|report| !report.faults.is_damaged())
}
