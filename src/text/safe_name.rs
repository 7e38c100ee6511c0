//! Names from inside files, made safe to create on any system.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::words::is_control_code;

/// The name of the manifest that `unpack` writes. No unpacked member may have this name.
pub(crate) const MANIFEST_NAME: &str = "parapara.json";

/// File systems allow names of 255 bytes. The rest is left for the extensions and numbers that are added later.
const MAX_NAME_BYTES: usize = 160;

/// `name` as one part of a path that Linux, macOS and Windows all accept, and that cannot lead out of its folder.
pub(crate) fn safe_name(name: &str) -> String {
    let is_unsafe = |character: char| r#"/\:*?"<>|"#.contains(character) || is_control_code(character);
    let mut safe: String = name.chars().map(|character| if is_unsafe(character) { '_' } else { character }).collect();
    if safe.len() > MAX_NAME_BYTES {
        safe.truncate((0..=MAX_NAME_BYTES).rfind(|&end| safe.is_char_boundary(end)).unwrap_or(0));
    }
    // Windows drops dots and spaces at the end.
    if safe.is_empty() || safe.ends_with(['.', ' ']) {
        safe.push('_');
    }
    if is_device(&safe) {
        safe.insert(0, '_');
    }
    safe
}

/// Windows opens a device for these names, whatever their extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let number = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || number.is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
}

/// Hands out paths that stay distinct even on a file system that ignores letter case.
#[derive(Default)]
pub(crate) struct UniquePaths {
    /// Each path in lower case, and the number to try next if it is asked for again.
    taken: HashMap<String, usize>,
}

impl UniquePaths {
    /// A safe, unused path in `folder` for a file or folder called `name`. A repeated name gets a number, as in `a
    /// (2).bin`. `folder` must be empty, or a path that this function gave earlier.
    pub fn claim(&mut self, folder: &Path, name: &str) -> PathBuf {
        let name = safe_name(name);
        let key = |path: &Path| path.to_string_lossy().to_lowercase();
        let (stem, extension) = name.split_at(name.rfind('.').filter(|&dot| dot > 0).unwrap_or(name.len()));
        let mut path = folder.join(&name);
        let first = key(&path);
        while self.taken.contains_key(&key(&path)) {
            let number = self.taken.entry(first.clone()).or_default();
            path = folder.join(format!("{stem} ({number}){extension}"));
            *number += 1;
        }
        self.taken.insert(key(&path), 2);
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_elsewhere_or_to_a_device() {
        let cases = [
            ("..", ".._"),
            ("", "_"),
            ("a/..\\b:", "a_.._b_"),
            ("nul.txt", "_nul.txt"),
            ("Com1", "_Com1"),
            ("a\n ", "a_ _"),
        ];
        for (name, safe) in cases.into_iter().chain([("うご.ppm", "うご.ppm"), ("COM10", "COM10")]) {
            assert_eq!(safe_name(name), safe);
        }
        assert_eq!(safe_name(&"う".repeat(99)).len(), 159);
    }

    #[test]
    fn repeats_are_numbered_whatever_their_case() {
        let mut paths = UniquePaths::default();
        let claimed = ["a.bin", "a (2).bin", "A.BIN", "a.bin"].map(|name| paths.claim(Path::new(""), name));
        assert_eq!(claimed, ["a.bin", "a (2).bin", "A (3).BIN", "a (4).bin"].map(PathBuf::from));
    }
}
