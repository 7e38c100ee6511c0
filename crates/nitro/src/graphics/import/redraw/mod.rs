//! Puts an edited picture back so that it shows what was painted, and no other picture changes.
//!
//! A tile that only the edited parts show is changed where it is. Any other edited part is pointed at an equal tile, or at
//! a new one, which changes the map or the cells too.

mod cells;
mod locating;
mod new_objects;
mod screen;
mod space;

pub use cells::{CellEdit, redraw_cells};
pub use locating::locate;
pub use screen::redraw_screen;
pub use space::TileSpace;

use crate::graphics::Colour;

/// What an edit did.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Redrawn {
    /// The pixels that were edited.
    pub pixels: usize,
    pub added_objects: usize,
    /// The colour that was taken for transparency, if the picture had been flattened onto one.
    pub matte: Option<Colour>,
    /// A colour that fills what was transparent, and was taken for paint.
    pub plate: Option<Colour>,
}
