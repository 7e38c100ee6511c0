//! Everyday picture, video and sound formats, tuned for pixel art.

#[allow(dead_code)]
mod aac;
pub mod apng;
pub mod gif;
pub mod png;
mod raster;
pub mod rgb;
pub mod sound;
pub mod wav;
