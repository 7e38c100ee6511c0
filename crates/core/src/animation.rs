//! Moving pictures, handed from a decoder to an encoder one frame at a time.

use std::ops::Range;

use crate::{Result, Rgba};

/// The unit of time. Every frame rate of both Flipnote Studios and of DS sprites is a whole number of ticks.
pub const TICKS_PER_SECOND: u32 = 120;

/// What is known of an animation before any frame is decoded.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AnimationInfo {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// The 1 to 256 colours of all frames. Each is opaque or fully transparent; a format with no transparency shows a
    /// transparent entry's own colour.
    pub palette: Vec<Rgba>,
    /// How many ticks each frame is shown. There is at least one frame, and none lasts 0 ticks.
    pub durations: Vec<u32>,
    /// Whether it starts again at its end.
    pub looping: bool,
}

impl AnimationInfo {
    /// The length of one play, in ticks.
    pub fn ticks(&self) -> u64 {
        self.durations.iter().copied().map(u64::from).sum()
    }
}

/// One decoded frame.
#[derive(Debug, Clone)]
pub struct Frame<'a> {
    /// One palette index for each pixel, row by row.
    pub pixels: &'a [u8],
    /// Rows outside this range equal those of the frame returned before. The first frame returned covers all rows.
    pub changed_rows: Range<usize>,
    /// How far the picture is known to have moved right and down since the frame before. Only a hint.
    pub shift: (i32, i32),
}

/// A source of frames.
pub trait Animation {
    /// Its size, colours and timing.
    fn info(&self) -> &AnimationInfo;

    /// Decodes frame `index`, which must be below the number of durations. Any order works; going forwards one frame
    /// at a time is the fastest.
    fn frame(&mut self, index: usize) -> Result<Frame<'_>>;
}

/// An animation whose frames are all in memory.
#[derive(Debug, Clone)]
pub struct Slideshow {
    /// Its size, colours and timing.
    pub info: AnimationInfo,
    /// The pixels of each frame.
    pub frames: Vec<Vec<u8>>,
}

impl Animation for Slideshow {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        Ok(Frame { pixels: &self.frames[index], changed_rows: 0..self.info.height, shift: (0, 0) })
    }
}
