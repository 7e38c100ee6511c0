//! MP4 output, taken apart and played by other people's decoders.

mod browser;
mod clips;
mod container;
mod ffmpeg;
mod pictures;
mod players;
mod yuv;
