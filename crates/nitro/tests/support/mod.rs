//! What the tests on real files share.

use std::path::{Path, PathBuf};

pub fn corpus() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    std::env::var_os("PARAPARA_CORPUS").map_or_else(beside, PathBuf::from)
}
