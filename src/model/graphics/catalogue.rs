//! What each graphics file of one folder is drawn with.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use parapara_nitro::graphics::pairing::{Pairing, Role};

use crate::storage::Recent;

/// The catalogues of the last few folders, by their paths.
pub(crate) type RecentCatalogues = Recent<PathBuf, Mutex<Option<Arc<Catalogue>>>, 8>;

pub(crate) struct CatalogueEntry {
    /// The related folder that the file lies in; `None` for the catalogue's own.
    pub folder: Option<Arc<Path>>,
    pub name: OsString,
    pub role: Role,
    /// Its numbers are indices of entries.
    pub pairing: Pairing,
    /// For a cell bank, the width in tiles at which a sheet shows its cells whole, if there is one.
    pub columns: Option<usize>,
}

/// The graphics files of a folder, and of the folders that are related to it.
pub(crate) struct Catalogue {
    pub entries: Vec<CatalogueEntry>,
    /// The entries of the folder itself.
    pub by_name: HashMap<OsString, usize>,
    /// The path and the fingerprint of each folder that it was made from. Only a catalogue that is kept has them.
    pub versions: Vec<(PathBuf, u64)>,
}
