//! 3D textures: NSBTX, and the same block inside an NSBMD.

mod bank;
mod compression;
mod dictionary;
mod file;
mod model;
mod pairing;
mod repaint;
mod texture;

pub use bank::{Bank, ColourTable, NamedPalette, Trees};
pub use dictionary::Name;
pub use file::TextureFile;
pub use model::Model;
pub use pairing::{Basis, Pair};
pub use repaint::{Repaint, Repainted, Shortage};
pub use texture::{Drawn, TexelFormat, Texture};
