//! Reading pictures and reducing them.

mod decoding;
mod drawings;
mod pages;
mod strokes;
mod support;
mod tones;
