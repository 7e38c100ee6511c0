//! Changes to a draft's list of frames, whose music is cut without being encoded again.

use std::ops::Range;

use parapara_core::{Error, Result, TICKS_PER_SECOND};

use super::Draft;
use crate::Track;
use crate::ppm::{Frame, SAMPLE_RATE, sound};

impl Draft {
    crate::editing::frame_editing!();

    /// How many bytes of the music's codes play before a frame. The playback speed moves both alike.
    pub(super) fn music_bytes_before(&self, frame: usize) -> usize {
        let ticks = frame as u64 * u64::from(self.bgm_speed().ticks());
        (ticks * u64::from(SAMPLE_RATE / 2) / u64::from(TICKS_PER_SECOND)) as usize
    }

    pub(super) fn music_during(&self, frames: Range<usize>) -> Vec<u8> {
        sound::cut(&self.tracks[0], self.music_bytes_before(frames.start)..self.music_bytes_before(frames.end))
    }
}
