//! Everyday picture, video and sound formats, tuned for pixel art.

mod aac;
pub mod apng;
pub mod flac;
pub mod gif;
mod h264;
pub mod import;
pub mod jpeg;
pub mod mp4;
pub mod png;
mod raster;
pub mod recording;
pub mod rgb;
pub mod sound;
pub mod wav;
