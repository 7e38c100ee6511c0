//! A file inside another file, before it is opened.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::Result;
use parapara_nitro::compression::Codec;

use crate::storage::{Blob, FileStatus, Recent};

/// The members of the last few containers, by path and by the status of the file that holds them.
pub(crate) type RecentMembers = Recent<(PathBuf, FileStatus), Arc<Vec<Member>>, 8>;

/// One file of a container.
#[derive(Clone)]
pub(crate) struct Member {
    /// The path from the container's root, made safe to create and unique whatever the letter case.
    pub path: PathBuf,
    /// The member's bytes. Each member has its own result, so that a bad one does not block the others.
    pub blob: Result<Blob>,
    /// The member's number in the container, which a user can give instead of its path.
    pub number: Option<usize>,
    /// Whether the member has only a number. `path` then ends in that number, and gets an extension from the content
    /// when the member is unpacked.
    pub nameless: bool,
    /// The member's compression, where the container states one that cannot be detected.
    pub codec: Option<Codec>,
}

impl Member {
    pub fn named(path: PathBuf, blob: Result<Blob>) -> Self {
        Self { path, blob, number: None, nameless: false, codec: None }
    }

    /// A member that has only a number, in a container of `count` members. The number is padded with zeros so that the
    /// paths sort.
    pub fn numbered(folder: &Path, number: usize, count: usize, blob: Result<Blob>) -> Self {
        let path = folder.join(format!("{number:0digits$}", digits = count.saturating_sub(1).to_string().len()));
        Self { path, blob, number: Some(number), nameless: true, codec: None }
    }
}
