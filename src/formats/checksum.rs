//! How a manifest keeps a wrong checksum.

use serde::{Deserialize, Serialize};

/// A wrong checksum of the original file, with the value that would have been right. `pack` writes the wrong one again
/// only if the right one is still the same, which means that the content is unchanged.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrongChecksum {
    pub stored: u16,
    pub right: u16,
}

impl WrongChecksum {
    pub fn kept_for(self, right: u16) -> Option<u16> {
        (self.right == right).then_some(self.stored)
    }
}

pub(super) fn verdict(wrong: Option<u16>) -> &'static str {
    if wrong.is_some() { "wrong" } else { "valid" }
}
