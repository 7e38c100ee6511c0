//! Reads everyday pictures, and reduces them to a small canvas and a few inks.
//!
//! ```
//! use parapara_media::import::{Bitmap, Dither, Fit, Reducer};
//!
//! let palette = [[255, 255, 255, 255], [14, 14, 14, 255], [255, 42, 42, 255]];
//! let mut reducer = Reducer::new(4, 1, &palette, vec![vec![0, 1, 2]], Fit::Stretch, Dither::Auto);
//! let flag = Bitmap { width: 2, height: 1, pixels: vec![[255, 0, 0, 255], [0, 0, 0, 0]] };
//! assert_eq!(reducer.reduce(&flag)?.pixels, [2, 2, 0, 0]);
//! # Ok::<(), parapara_core::Error>(())
//! ```

mod adjust;
mod bitmap;
mod choose;
#[cfg(feature = "pictures")]
mod claims;
#[cfg_attr(not(feature = "pictures"), path = "../disabled/pictures.rs")]
mod decode;
mod diffuse;
mod dither;
mod exact;
mod file;
mod fit;
mod hdr;
mod hue;
mod indexed;
mod kind;
mod mixture;
mod pencil;
mod planes;
mod reduce;
mod shade;
mod strokes;
mod tone;
mod transparency;

#[doc(hidden)]
pub use adjust::Adjustments;
pub use bitmap::Bitmap;
pub use dither::Dither;
pub use file::{frames, is_picture, picture};
pub use fit::Fit;
#[doc(hidden)]
pub use hdr::{ToneMap, Transfer};
#[doc(hidden)]
pub use indexed::indexed;
pub use reduce::{Reduced, Reducer};
#[doc(hidden)]
pub use shade::{Reading, Shading};
