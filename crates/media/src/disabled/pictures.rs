//! Decoding pictures, which needs the `pictures` feature.

use parapara_core::Result;

use super::bitmap::Frames;
use super::kind::Kind;
use crate::disabled::refuse;

pub(super) fn open(_data: &[u8], _kind: Kind) -> Result<Frames<'_>> {
    refuse("read pictures", "pictures")
}
