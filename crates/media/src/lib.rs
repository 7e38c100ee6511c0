//! Everyday picture, video and sound formats, tuned for pixel art.
//!
//! ```
//! use parapara_core::Picture;
//! use parapara_media::png;
//!
//! let palette = vec![[255, 255, 255, 255], [14, 14, 14, 255]];
//! let board = Picture { width: 2, height: 2, pixels: vec![0, 1, 1, 0], palette };
//! let mut file = Vec::new();
//! png::write(&mut file, &board, 8)?;
//! assert_eq!(file[12..24], *b"IHDR\0\0\0\x10\0\0\0\x10");
//! # Ok::<(), parapara_core::Error>(())
//! ```
//!
//! # Features
//!
//! All are on by default. Without one, its functions are still there, and fail as
//! [`Unsupported`](parapara_core::ErrorKind::Unsupported).
//!
//! | Feature | Gives |
//! | --- | --- |
//! | `mp4` | [`mp4::write`] |
//! | `gif` | [`gif::write`] |
//! | `flac` | [`flac::write`] |
//! | `pictures` | [`import::picture`], [`import::frames`] and [`jpeg::encode`] |
//! | `aseprite` | Aseprite's files, for parapara's `convert` and `create` |
//! | `fonts` | The letters of TrueType and OpenType fonts, for parapara's `import` |
//! | `recordings` | [`recording::read`] and [`recording::read_mono`] |

// A generic function is compiled with its caller, which may be optimised for size. So each encoder's public function only
// passes its writer on, as a `dyn Write`, to one that is compiled here.
#![forbid(unsafe_code)]
// Some of the shared code serves only one codec.
#![cfg_attr(not(all(feature = "gif", feature = "mp4", feature = "recordings")), allow(dead_code))]

#[cfg(feature = "mp4")]
mod aac;
pub mod apng;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod aseprite;
mod canvas;
mod disabled;
#[cfg_attr(not(feature = "flac"), path = "disabled/flac.rs")]
pub mod flac;
#[cfg_attr(not(feature = "gif"), path = "disabled/gif.rs")]
pub mod gif;
#[cfg(feature = "mp4")]
mod h264;
pub mod import;
#[cfg_attr(not(feature = "pictures"), path = "disabled/jpeg.rs")]
pub mod jpeg;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod letters;
mod matte;
#[cfg_attr(not(feature = "mp4"), path = "disabled/mp4.rs")]
pub mod mp4;
pub mod png;
mod raster;
pub mod recording;
pub mod rgb;
pub mod sound;
mod tags;
pub mod wav;

pub use canvas::Canvas;
pub use tags::Tags;
