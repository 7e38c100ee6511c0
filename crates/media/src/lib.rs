//! Everyday picture, video and sound formats, tuned for pixel art.

pub mod apng;
pub mod gif;
pub mod png;
mod raster;
pub mod rgb;
