//! What handlers share to turn an animation or a sound into any everyday format.

pub(crate) mod animation;
pub(crate) mod note;
pub(crate) mod recoding;
mod sharing;
pub(crate) mod sound;
pub(crate) mod video;

pub(crate) use sharing::{LOUDNESS_RANGE, MIX_RATE, Material, Sharing};
