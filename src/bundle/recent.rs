//! Indexes that are kept for the next time that their bundle is opened.

use std::path::PathBuf;
use std::sync::Arc;

use parapara_core::Result;

use super::index::Index;
use crate::storage::{FileStatus, Recent};

/// The indexes of the last few bundles, by path and by the status of the file that holds them. Without these, opening
/// each of an archive's members by its path would list all the others each time.
pub(crate) type RecentIndexes = Recent<(PathBuf, FileStatus), Result<Arc<Index>>, 4>;
