//! Expands `*` and `?` in a path, for Windows, whose shells leave that to each program.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use wildmatch::WildMatch;

use crate::text::natural_key;

fn as_pattern(part: Component<'_>) -> Option<&str> {
    // The question mark of the prefix `\\?\` is none.
    let Component::Normal(name) = part else { return None };
    name.to_str().filter(|name| name.contains(['*', '?']))
}

/// The paths that `pattern` matches in any letter case, in Explorer's order; `None` if it has no wildcard. As in a Unix
/// shell, a name that starts with a dot is matched only by a pattern that does.
pub fn expand_wildcards(pattern: &Path) -> Option<Vec<PathBuf>> {
    pattern.components().find_map(as_pattern)?;
    let mut paths = vec![PathBuf::new()];
    for part in pattern.components() {
        paths = match as_pattern(part) {
            Some(pattern) => paths.iter().flat_map(|folder| matches_in(folder, pattern)).collect(),
            None => paths.iter().map(|path| path.join(part)).collect(),
        };
    }
    // A path that leads into a file names a member of it.
    paths.retain(|path| path.exists() || path.ancestors().any(Path::is_file));
    Some(paths)
}

fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let matcher = WildMatch::new(&pattern.to_lowercase());
    let is_match = |name: &OsStr| {
        let name = name.to_string_lossy().to_lowercase();
        matcher.matches(&name) && (!name.starts_with('.') || pattern.starts_with('.'))
    };
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).filter(|name| is_match(name)).collect();
    names.sort_by_cached_key(|name| natural_key(name));
    names.into_iter().map(|name| folder.join(name)).collect()
}
