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

#[cfg(not(unix))]
pub(super) fn lies_on(_: &Path, _: &Path) -> bool {
    false
}
