//! What parapara's crates share: one [`Error`], and the neutral picture and sound types through which a decoder hands
//! its result to an encoder that it does not know.
//!
//! ```
//! use parapara_core::{Animation, AnimationInfo, ErrorKind, Slideshow, Source, TICKS_PER_SECOND};
//!
//! let (palette, durations) = (vec![[255, 255, 255, 255], [0, 0, 0, 255]], vec![TICKS_PER_SECOND / 2; 2]);
//! let info = AnimationInfo { width: 2, height: 1, palette, durations, looping: true };
//! let mut blink = Slideshow { info, frames: vec![vec![0, 1], vec![1, 0]] };
//! assert_eq!(blink.frame(1)?.pixels, [1, 0]);
//!
//! // Any bytes are a source, and an error says where it is.
//! let error = b"PARA".read_range(2..9, "header").unwrap_err();
//! assert_eq!((error.kind(), error.field()), (ErrorKind::Malformed, Some(("header", 2))));
//! # Ok::<(), parapara_core::Error>(())
//! ```

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod adpcm;
mod animation;
mod error;
mod fault;
mod hash;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod names;
mod picture;
mod reader;
mod sound;
mod source;
pub mod wording;

pub use animation::{Animation, AnimationInfo, Frame, Slideshow, TICKS_PER_SECOND};
#[doc(hidden)]
pub use error::Within;
pub use error::{Error, ErrorKind, Result};
pub use fault::{Fault, Faults, Severity};
#[doc(hidden)]
pub use hash::WideHasher;
pub use picture::{Picture, Rgba};
#[doc(hidden)]
pub use reader::{Reader, little_endian, words};
pub use sound::{Pcm, Rate, Soundtrack, Voice};
pub use source::Source;
