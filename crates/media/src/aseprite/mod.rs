//! Aseprite's files, with their layers.

#[cfg(feature = "aseprite")]
mod blend;
#[cfg(feature = "aseprite")]
mod draw;
#[cfg_attr(not(feature = "aseprite"), path = "../disabled/aseprite_read.rs")]
mod read;
#[cfg_attr(not(feature = "aseprite"), path = "../disabled/aseprite_write.rs")]
mod write;

use parapara_core::Rgba;

pub use read::Sprite;
pub use write::write;

/// How many frames a file has that starts with `head`; `None` if it is not Aseprite's.
pub fn frame_count(head: &[u8]) -> Option<u16> {
    let &[_, _, _, _, 0xE0, 0xA5, low, high, _, _, _, _, 8 | 16 | 32, 0, ..] = head else { return None };
    Some(u16::from_le_bytes([low, high]))
}

#[derive(Debug, Clone, Default)]
pub struct Layer {
    pub name: String,
    /// The text of its user data, which Aseprite keeps through every edit.
    pub text: String,
    /// Whether it shows, given the groups that it lies in.
    pub is_visible: bool,
    pub is_locked: bool,
    /// Whether it simply covers what lies below it, with no blend mode.
    pub is_plain: bool,
}

/// What a file has besides its frames. The first colour is transparent, and the first layer is the lowest.
pub struct Outline {
    pub width: usize,
    pub height: usize,
    pub palette: Vec<Rgba>,
    pub layers: Vec<Layer>,
}

pub struct Frame {
    pub milliseconds: u16,
    /// One for each layer.
    pub cels: Vec<Cel>,
}

/// One layer of one frame.
pub struct Cel {
    /// Palette indices for the whole canvas.
    pub pixels: Vec<u8>,
    /// How many layers higher than its own it lies in this frame.
    pub raised_by: i16,
    pub text: String,
}
