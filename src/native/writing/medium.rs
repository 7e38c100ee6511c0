//! Which card or disk a folder lies on.

use std::path::Path;

#[cfg(unix)]
pub(super) fn lies_on(folder: &Path, device: &Path) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    use crate::storage::Folder;

    let device = device.metadata().ok().filter(|found| found.file_type().is_block_device());
    let target = (&super::Disk as &dyn Folder).absolute(folder).ancestors().find_map(|folder| folder.metadata().ok());
    let Some((device, target)) = device.zip(target) else { return false };
    // Linux lists a partition inside its disk.
    let listed = |id: u64| {
        let (major, minor) = ((id >> 8) & 0xFFF, (id & 0xFF) | ((id >> 12) & 0xF_FF00));
        std::fs::canonicalize(format!("/sys/dev/block/{major}:{minor}")).ok()
    };
    device.rdev() == target.dev()
        || listed(device.rdev()).zip(listed(target.dev())).is_some_and(|(disk, part)| part.starts_with(disk))
}

/// Only a device that is named by its letter, as in `\\.\E:`, is known.
#[cfg(windows)]
pub(super) fn lies_on(folder: &Path, device: &Path) -> bool {
    use std::path::{Component, Prefix};

    use crate::storage::Folder;

    let letter = |path: &Path| match path.components().next()? {
        Component::Prefix(prefix) => match prefix.kind() {
            Prefix::Disk(letter) | Prefix::VerbatimDisk(letter) => Some(letter),
            Prefix::DeviceNS(name) => name.as_encoded_bytes().strip_suffix(b":")?.first().map(u8::to_ascii_uppercase),
            _ => None,
        },
        _ => None,
    };
    let is_device = device.to_str().is_some_and(|name| name.starts_with(r"\\") && name.ends_with(':'));
    is_device && letter(device).is_some() && letter(device) == letter(&(&super::Disk as &dyn Folder).resolved(folder))
}
