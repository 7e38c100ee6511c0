//! A decoded picture.

use std::time::Duration;

use parapara_core::{Result, Rgba};

/// A picture in full colour.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bitmap {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Row by row, with the colour not multiplied by the opacity.
    pub pixels: Vec<Rgba>,
}

/// The frames of a picture file, each with its duration if the file is an animation.
pub(super) type Frames<'a> = Box<dyn Iterator<Item = Result<(Bitmap, Option<Duration>)>> + 'a>;
