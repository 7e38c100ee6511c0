//! The choices of a video.

use crate::{Canvas, Tags};

/// How a video is made.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How many times as wide and high the picture becomes. The default is 4; its multiples keep colours exact.
    pub scale: usize,
    /// The time that the file states for its making, in Unix seconds. A time before 1904 is left out.
    pub created: Option<i64>,
    /// What the file says about itself.
    pub tags: Tags,
    /// The shape to which black bars bring the picture.
    pub canvas: Option<Canvas>,
    /// Whether frames are repeated to a constant 24, 30, 40 or 60 a second: the lowest that keeps their times, or
    /// else 60.
    pub constant_rate: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: 4, created: None, tags: Tags::default(), canvas: None, constant_rate: false }
    }
}
