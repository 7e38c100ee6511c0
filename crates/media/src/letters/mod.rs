//! Letters from everyday fonts.

mod bdf;
#[cfg_attr(not(feature = "fonts"), path = "../disabled/outlines.rs")]
mod outlines;

pub use bdf::{is_bdf, read_bdf, write_bdf};
pub use outlines::draw_outlines;

/// The picture of one character.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Letter {
    /// From the pen to its first column.
    pub left: i32,
    /// How many of its rows lie above the baseline.
    pub top: i32,
    pub width: usize,
    pub advance: i32,
    /// How much of each pixel it covers, row by row.
    pub cover: Vec<u8>,
    /// Whether it was made smaller or was raised, to fit.
    pub is_squeezed: bool,
}

impl Letter {
    /// The place of each pixel, from the pen and downwards from the baseline, with its cover.
    pub fn pixels(&self) -> impl Iterator<Item = ([i32; 2], u8)> {
        let place = |at: usize| [self.left + (at % self.width) as i32, (at / self.width) as i32 - self.top];
        self.cover.iter().enumerate().map(move |(at, &cover)| (place(at), cover))
    }
}

/// The size at which outlines are drawn, in pixels.
#[derive(Debug, Clone, Copy)]
pub struct Size {
    /// If it is set, the two heights do not count.
    pub em: Option<f32>,
    /// The height of `H`.
    pub capital: f32,
    /// The height of `x`.
    pub small: Option<f32>,
    /// The room above the baseline, below it, and across.
    pub room: [f32; 3],
}

/// Whether a file that starts with `head` is a TrueType or an OpenType font.
pub fn is_outline_font(head: &[u8]) -> bool {
    [b"\0\x01\0\0", b"OTTO", b"true", b"ttcf"].iter().any(|magic| head.starts_with(*magic))
}
