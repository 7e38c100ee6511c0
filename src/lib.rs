//! Flipnote Studio animations and Nintendo DS files, from files or bytes to finished results.
//!
//! This crate does what the `parapara` program does: it finds files, knows them by their content, and writes results
//! safely. The formats themselves are in crates that take bytes and give values, re-exported as [`flipnote`],
//! [`nitro`] and [`media`].
//!
//! ```
//! use parapara::convert::{self, Target};
//! use parapara::{Inputs, Output};
//! # use parapara::flipnote::{Timestamp, ppm};
//! # let folder = tempfile::tempdir()?;
//! # let (card, pictures) = (folder.path().join("card"), folder.path().join("pictures"));
//! # let mut draft = ppm::Draft::new("Ada", "5A0B1C200D3E4F50".parse()?, Timestamp(800_000_000))?;
//! # draft.push(ppm::Frame::default());
//! # std::fs::create_dir(&card)?;
//! # std::fs::write(card.join("note.ppm"), draft.to_bytes()?)?;
//!
//! let mut options = convert::Options::default();
//! options.to = Some(Target::Apng);
//! let summary = convert::run(&Inputs::new([&card]), &Output::at(&pictures), &options, |event| println!("{event:?}"))?;
//! assert_eq!((summary.written, summary.failed), (1, 0));
//! assert!(pictures.join("note.apng").is_file());
//! # Ok::<(), parapara::Error>(())
//! ```
//!
//! The same operations work on files in memory, as methods of a [`Workspace`]. For one file that you hold as bytes, see
//! [`Input::from_bytes`] and [`convert::to_bytes`].
//!
//! # Features
//!
//! The default is `cli`, the program, which includes `viewer` and `codecs`. `codecs` is `mp4`, `gif`, `flac`,
//! `pictures` and `recordings`, as in [`media`]. Work that needs a codec which is left out fails as
//! [`ErrorKind::Unsupported`].

// Some of the shared code serves only the viewer or the disk.
#![cfg_attr(not(all(feature = "viewer", any(unix, windows))), allow(dead_code, unused_imports))]

// Each layer uses only those before it. `ARCHITECTURE.md` describes them.
mod text;

mod storage;

mod fat;

mod bundle;

mod delta;

mod model;

mod formats;

mod ops;

#[cfg(feature = "service")]
mod service;

#[cfg(feature = "scripting")]
mod scripting;

#[cfg(any(unix, windows))]
mod native;

mod api;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "viewer")]
pub use api::viewer;
#[cfg(feature = "worker")]
#[doc(hidden)]
pub use api::worker;
pub use api::{card, compress, convert, import, inspect, notes, patch, recover, unpacked};
pub use model::{Format, Found, Input, Inputs, Output, Workspace};
#[cfg(any(unix, windows))]
pub use native::abandon_unfinished_outputs;
#[cfg(windows)]
#[doc(hidden)]
pub use native::expand_wildcards;
pub use parapara_core as core;
pub use parapara_core::{Error, ErrorKind, Result};
pub use parapara_flipnote as flipnote;
pub use parapara_media as media;
pub use parapara_nitro as nitro;
#[cfg(feature = "scripting")]
#[doc(hidden)]
pub use scripting::{Document, Item, Replaced};
pub use text::printable;
#[doc(hidden)]
pub use text::starts_a_formula;

/// Runs the examples of the manual as tests.
#[cfg(all(doctest, feature = "codecs"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
