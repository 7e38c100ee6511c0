//! A game's words: fonts (NFTR) and messages (BMG).

mod code_maps;
mod encoding;
mod font;
mod line;
mod markup;
mod messages;

pub use code_maps::{CodeMap, MapKind};
pub use encoding::Encoding;
pub use font::{Font, Glyph, Layout, Widths};
pub use line::Line;
pub use markup::{Piece, pieces, spelt_out};
pub use messages::{Message, Messages};
