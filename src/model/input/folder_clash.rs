//! Keeps the results of a container apart from those of a folder with the same name beside it, such as `a.narc` and
//! `a/`, or `card.img` and `card/`.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Input;

/// Tells whether a file is the result of an earlier run. Such a file is not converted, so it cannot cause a clash.
#[derive(Clone)]
pub(crate) struct EarlierResultTest(pub Arc<dyn Fn(&Path) -> bool + Send + Sync>);

impl EarlierResultTest {
    /// The test for the members of a container, which are never earlier results.
    pub fn never() -> Self {
        Self(Arc::new(|_| false))
    }
}

impl fmt::Debug for EarlierResultTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("EarlierResultTest")
    }
}

impl Input {
    /// The folder for this input's results, whose names in that folder are `parts`.
    ///
    /// It is normally `folder`, such as `a` for `a.narc`. But if a real folder `a` lies beside the input, and holds a
    /// file whose result would clash with one of `parts`, it is `a (narc)`.
    pub(crate) fn folder_for<'a>(&self, folder: PathBuf, parts: impl Iterator<Item = &'a Path>) -> PathBuf {
        self.folder_apart(folder, Some(parts))
    }

    /// As [`Input::folder_for`], where the parts are not known yet, so that any file could clash.
    pub(super) fn folder_for_any(&self, folder: PathBuf) -> PathBuf {
        self.folder_apart(folder, None::<std::iter::Empty<_>>)
    }

    fn folder_apart<'a>(&self, folder: PathBuf, parts: Option<impl Iterator<Item = &'a Path>>) -> PathBuf {
        let Some((location, EarlierResultTest(is_result))) =
            self.location.as_ref().zip(self.is_earlier_result.as_ref())
        else {
            return folder;
        };
        let name = folder.file_name().unwrap_or_default();
        let mut files = location.siblings.files_under(name).peekable();
        if files.peek().is_none() {
            return folder;
        }
        // A part may be a container, whose own results lie below its stem.
        let is_unknown = parts.is_none();
        let own: HashSet<_> = parts.into_iter().flatten().flat_map(stems).collect();
        let above: HashSet<_> = own.iter().flat_map(|stem| stem.ancestors().skip(1)).collect();
        let clashes = |path: &Path| {
            is_unknown
                || stems(path)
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

/// The stems that the results of `path` can have: with and without its extension. They are in lower case, because the
/// output's file system may ignore case.
fn stems(path: &Path) -> [PathBuf; 2] {
    let path = PathBuf::from(path.to_string_lossy().to_lowercase());
    [path.with_extension(""), path]
}
