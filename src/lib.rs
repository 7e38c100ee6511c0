//! Flipnote Studio animations and Nintendo DS files, from paths to finished files.
//!
//! This crate does what the `parapara` program does: it finds files, knows them by their content, and writes results
//! safely. The formats themselves are in crates that take bytes and give values, re-exported as [`flipnote`] and
//! [`media`].
//!
//! ```no_run
//! use parapara::{Inputs, Output, convert};
//!
//! let summary = convert::run(&Inputs::new(["card"]), &Output::at("videos"), &convert::Options::default(), |_| {})?;
//! println!("{summary}");
//! # Ok::<(), parapara::Error>(())
//! ```

// Some of the shared code serves only the viewer.
#![cfg_attr(not(feature = "viewer"), allow(dead_code, unused_imports))]

pub mod card;
mod clock;
pub mod compress;
pub mod convert;
mod disk;
mod ffmpeg;
mod formats;
pub mod import;
mod input;
pub mod inspect;
mod json;
pub mod notes;
mod output;
pub mod recover;
mod safe_name;
mod text;
pub mod unpacked;
#[cfg(feature = "viewer")]
pub mod viewer;

pub use formats::Format;
pub use input::{Found, Input, Inputs};
pub use output::{Output, abandon_unfinished_outputs};
pub use parapara_core as core;
pub use parapara_core::{Error, ErrorKind, Result};
pub use parapara_flipnote as flipnote;
pub use parapara_media as media;
pub use parapara_nitro as nitro;
pub use text::printable;
