//! The choices of a video.

/// How a video is made.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How many times as wide and high the picture becomes. The default is 4; its multiples keep colours exact.
    pub scale: usize,
    /// The time that the file states for its making, in Unix seconds. A time before 1904 is left out.
    pub created: Option<i64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: 4, created: None }
    }
}
