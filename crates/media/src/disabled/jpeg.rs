//! JPEG, which needs the `pictures` feature.

use parapara_core::Result;

use crate::disabled::refuse;

/// Fails, because the feature is off.
pub fn encode(_width: usize, _height: usize, _rgb: &[u8]) -> Result<Vec<u8>> {
    refuse("write JPEG, as a 3DS note's thumbnail needs", "pictures")
}
