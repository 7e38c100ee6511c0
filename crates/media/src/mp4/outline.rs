//! What must be known of every animation of a video before the first is written, because the index comes first.

use parapara_core::{Animation, AnimationInfo, Result};

use crate::sound::Signal;

/// Takes one animation of a video, and its sound.
pub type AddClip<'a> = dyn FnMut(&mut dyn Animation, Option<&mut dyn Signal>) -> Result<()> + 'a;

/// The size and timing of an animation, in a few bytes however long it is.
#[derive(Debug, Clone)]
pub struct Outline {
    /// With no durations.
    pub(super) info: AnimationInfo,
    /// How many frames in a row last how many ticks.
    pub(super) runs: Vec<(usize, u32)>,
    /// The name of its chapter. A video has chapters only if every animation has one.
    pub chapter: Option<String>,
}

impl Outline {
    /// That of an animation, with no chapter.
    pub fn of(info: &AnimationInfo) -> Self {
        let runs = info.durations.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0])).collect();
        let info = AnimationInfo { durations: Vec::new(), palette: info.palette.clone(), ..*info };
        Self { info, runs, chapter: None }
    }

    /// The ticks of each frame.
    pub(super) fn durations(&self) -> impl Iterator<Item = u32> {
        self.runs.iter().flat_map(|&(frames, ticks)| std::iter::repeat_n(ticks, frames))
    }
}
