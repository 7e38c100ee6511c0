//! A file whose results fill a folder, beside a real folder of that name: `a.narc` and `a/`, or `card.img` and `card/`.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Input;

/// Tells whether a file is the result of an earlier run, and so no rival.
#[derive(Clone)]
pub(crate) struct IsResult(pub Arc<dyn Fn(&Path) -> bool + Send + Sync>);

impl IsResult {
    /// For the members of a container.
    pub(super) fn never() -> Self {
        Self(Arc::new(|_| false))
    }
}

impl fmt::Debug for IsResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("IsResult")
    }
}

impl Input {
    /// The folder for its results, which are named after `parts`. That is `folder`, unless a file in the real folder of
    /// that name would share one of them: then it is `a (narc)`.
    pub(crate) fn folder_for<'a>(&self, folder: PathBuf, parts: impl Iterator<Item = &'a Path>) -> PathBuf {
        let Some((location, IsResult(is_result))) = self.location.as_ref().zip(self.rivals.as_ref()) else {
            return folder;
        };
        let name = folder.file_name().unwrap_or_default();
        let mut files = location.siblings.files_under(name).peekable();
        if files.peek().is_none() {
            return folder;
        }
        // A part may be a container, whose own results lie below its stem.
        let own: HashSet<_> = parts.flat_map(stems).collect();
        let above: HashSet<_> = own.iter().flat_map(|stem| stem.ancestors().skip(1)).collect();
        let clashes = |path: &Path| {
            stems(path)
                .iter()
                .any(|stem| above.contains(stem.as_path()) || stem.ancestors().any(|stem| own.contains(stem)))
        };
        if !files.any(|(path, location)| clashes(&path) && !is_result(&location.path()) && location.open().is_some()) {
            return folder;
        }
        let mut other = name.to_owned();
        other.push(format!(" ({})", self.format.extension()));
        folder.with_file_name(other)
    }
}

/// What the results of `path` can be named after, in lower case because the output may not tell cases apart.
fn stems(path: &Path) -> [PathBuf; 2] {
    let path = PathBuf::from(path.to_string_lossy().to_lowercase());
    [path.with_extension(""), path]
}
