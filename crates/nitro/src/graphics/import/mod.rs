//! Pictures in, graphics out: an edit put back where it came from, or new files from any picture.
//!
//! ```
//! use parapara_nitro::graphics::import::{Artwork, Options, screen};
//!
//! let red = Artwork { width: 16, height: 8, pixels: &[[255, 0, 0, 255]; 128], indexed: None };
//! let (made, screen) = screen(&red, &Options::default())?;
//! assert_eq!((made.tiles.count(), screen.entries.len(), made.is_exact), (1, 2, true));
//! # Ok::<(), parapara_core::Error>(())
//! ```

mod background;
mod block;
mod cluster;
mod cover;
mod edited;
mod options;
mod packing;
mod paints;
mod palettes;
pub(crate) mod quantise;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod redraw;
mod repaint;
pub(crate) mod shade;
mod similar;
mod sprites;

pub use background::{screen, screen_with, sheet, sheet_with};
#[doc(hidden)]
pub use edited::Edited;
pub use options::{Artwork, Made, Options};
#[doc(hidden)]
pub use paints::Paints;
#[doc(hidden)]
pub use repaint::{Repainted, repaint, repaint_nearest, repaint_with};
pub use sprites::Sprites;
