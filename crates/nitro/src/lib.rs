//! The Nintendo DS's file formats. This crate takes bytes and gives values; it opens no file.
//!
//! ```
//! use parapara_nitro::compression::{self, Codec, Effort};
//!
//! let data = b"para para para para para para";
//! let stream = Codec::Lz10.compress(data, Effort::Shortest)?;
//! assert_eq!(compression::detect(&stream), Some((Codec::Lz10, data.to_vec())));
//! # Ok::<(), parapara_core::Error>(())
//! ```

#![forbid(unsafe_code)]

mod any_case;
pub mod archive;
pub mod compression;
mod framing;
pub mod graphics;
mod residue;
pub mod sound;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod text;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod textures;

pub use framing::Framing;
#[doc(hidden)]
pub use residue::Hex;
pub use residue::Residue;
