//! The way from one path to another, worked out from their names alone, since no system can step out of an archive.

use std::path::{Component, Path, PathBuf};

/// The way from the folder `base` to `path`. Both start from the same place.
pub(crate) fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.iter().zip(base).take_while(|(a, b)| a == b).count();
    base.iter().skip(shared).map(|_| "..".as_ref()).chain(path.iter().skip(shared)).collect()
}

/// `folder` and then `way`. Each `..` takes a name away.
pub(crate) fn joined(folder: &Path, way: &Path) -> PathBuf {
    way.components().fold(folder.to_owned(), |mut path, step| {
        match (step, path.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = path.pop(),
            (Component::CurDir, _) => {}
            _ => path.push(step),
        }
        path
    })
}
