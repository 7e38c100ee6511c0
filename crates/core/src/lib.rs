//! What parapara's crates share: errors, limits, a bounded reader, and the neutral picture and sound types through
//! which a decoder hands its result to an encoder that it does not know.
//!
//! ```
//! use parapara_core::Reader;
//!
//! let mut reader = Reader::new(b"PARA\x01");
//! reader.magic(b"PARA")?;
//! let error = reader.u32("animation size").unwrap_err();
//! assert_eq!(error.to_string(), "animation size at 0x4: the data is cut short (expected 4 bytes, found 1)");
//! # Ok::<(), parapara_core::Error>(())
//! ```

#[doc(hidden)]
pub mod adpcm;
mod animation;
mod error;
mod fault;
#[doc(hidden)]
pub mod limits;
mod picture;
mod reader;
mod sound;
mod source;

pub use animation::{Animation, AnimationInfo, Frame, Slideshow, TICKS_PER_SECOND};
#[doc(hidden)]
pub use error::Within;
pub use error::{Error, ErrorKind, Result};
pub use fault::{Fault, Faults, Severity};
pub use picture::{Picture, Rgba};
#[doc(hidden)]
pub use reader::Reader;
pub use sound::{Pcm, Rate, Soundtrack, Voice};
pub use source::Source;
