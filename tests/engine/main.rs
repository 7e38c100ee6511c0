//! The library on files in memory. These tests need none of the optional features, unless they say so.

mod bytes;
mod card;
mod like_the_disk;
#[cfg(feature = "viewer")]
mod page;
mod rom;
mod support;
