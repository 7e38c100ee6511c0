//! 2D graphics: palettes, tiles, screens, cells and their animations.
//!
//! Each file is a plain struct with `parse` and `to_bytes`, and comes back byte for byte if it is not changed. A
//! [`Drawing`] says which stored pixel goes where in a sheet, a screen or a cell.

mod animations;
mod cells;
mod colour;
mod drawing;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod figure;
pub mod import;
mod labels;
#[allow(missing_docs, reason = "only parapara's own crates use it")]
mod multi_cells;
mod object;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod pairing;
mod palette;
pub(crate) mod pixels;
mod playback;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod raw;
mod scrambling;
mod screen;
mod sprite;
mod tiles;

pub use animations::{Animations, Element, PlayMode, Sequence, Step};
pub use cells::{Cell, Cells, Mapping};
pub use colour::Colour;
#[doc(hidden)]
pub use drawing::Piece;
pub use drawing::{Drawing, Painting};
pub use labels::Labels;
pub use object::Object;
pub use palette::Palette;
pub use pixels::Depth;
pub use playback::Playback;
pub use scrambling::Scrambling;
pub use screen::{ColourMode, Entry, Screen, ScreenKind};
pub use sprite::Sprite;
pub use tiles::Tiles;
