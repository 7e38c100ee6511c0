//! 2D graphics.

mod colour;
pub(crate) mod pixels;

pub use colour::Colour;
