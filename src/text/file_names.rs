//! What the name of a file says, and how names are ordered and written.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Whether a file or folder of this name was left behind by a system or an editor.
pub(crate) fn is_junk(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    name.starts_with('.') || name.ends_with('~') || ["thumbs.db", "desktop.ini", "__macosx"].contains(&name.as_str())
}

/// Whether a folder of this name is one that a system keeps at the root of a drive. Such folders often cannot be read, and a
/// recycle bin has small files of its own that are named like the deleted ones.
pub(crate) fn is_system_folder(name: &OsStr) -> bool {
    let names = ["System Volume Information", "$Recycle.Bin", ".Spotlight-V100", ".fseventsd", ".TemporaryItems"];
    names.iter().any(|own| name.eq_ignore_ascii_case(own))
}

/// A key that sorts `a2` before `a10`: runs of digits compare as numbers of any length, and the rest without regard to
/// case.
pub(crate) fn natural_key(name: &OsStr) -> Vec<(bool, usize, Vec<u8>)> {
    let key = |run: &[u8]| match run {
        [b'0'..=b'9', ..] => {
            let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (false, digits.len(), digits)
        }
        _ => (true, 0, run.to_ascii_lowercase()),
    };
    name.as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}

/// Whether a file or folder of this name is parapara's own work in progress or bookkeeping, from any machine.
pub(crate) fn is_work_file(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".parapara-")
}

/// A name for the root of a drive, which has none of its own: `E` for `E:\`.
pub(crate) fn drive_name(root: &Path) -> String {
    let text = root.to_string_lossy();
    text.rsplit(|glyph| std::path::is_separator(glyph) || glyph == ':')
        .find(|part| !part.is_empty())
        .unwrap_or("root")
        .into()
}

/// A relative path with forward slashes on every system.
pub(crate) fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The extension of `path` in lower case; empty if there is none.
pub(crate) fn extension_in_lower_case(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[cfg(unix)]
pub(crate) fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub(crate) fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_count_and_case_does_not() {
        let names = ["9", "10", "a", "a1", "A2", "a003", "a3 (2)", "a10", "a99999999999999999999999", "B1"];
        assert!(names.map(|name| natural_key(name.as_ref())).is_sorted_by(|a, b| a < b));
    }
}
