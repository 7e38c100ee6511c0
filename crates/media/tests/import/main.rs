//! Reading pictures and reducing them.

mod decoding;
mod drawings;
mod support;
mod tones;
