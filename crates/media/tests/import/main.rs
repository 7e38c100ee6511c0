//! Reading pictures and reducing them.

mod decoding;
mod drawings;
mod strokes;
mod support;
mod tones;
