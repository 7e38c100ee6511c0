//! Decoding sound, which needs the `recordings` feature.

use parapara_core::{Error, Result};

use super::Block;
use crate::disabled::refuse;

pub(super) fn decode<R>(_source: R, _warn: &dyn Fn(Error), _take: impl FnMut(Block<'_>) -> Result<()>) -> Result<()> {
    refuse("read recordings", "recordings")
}
