//! The files of Flipnote Hatena, the DSi's online service. `docs/hatena.md` describes them.

mod container;
mod menu;
mod picture;
mod preview;

pub use menu::{Embedded, Field, Menu, Row};
pub use picture::{Image, ImageKind};
pub use preview::Preview;

/// The bytes that menus and palette pictures start with.
pub const MAGIC: &[u8; 4] = b"UGAR";
