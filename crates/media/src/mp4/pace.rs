//! How the frames of an animation become the samples of a video.

use super::{index::UNITS_PER_TICK, outline::Outline};

/// Players stall or seek badly on long samples, so a frame that lasts longer is repeated.
const MAX_SAMPLE_TICKS: u32 = 20;
/// The ticks of a sample at 24, 30, 40 and 60 frames a second.
const CONSTANT_TICKS: [u32; 4] = [5, 4, 3, 2];

#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// As few samples as will do.
    Variable,
    /// Every sample lasts this many ticks.
    Constant(u32),
}

impl Pace {
    /// The lowest constant rate at which every frame starts on time, or else the highest.
    pub fn constant_for(clips: &[Outline]) -> Self {
        let fits = |step: &u32| clips.iter().flat_map(|clip| &clip.runs).all(|(_, ticks)| ticks.is_multiple_of(*step));
        let [.., shortest] = CONSTANT_TICKS;
        Self::Constant(CONSTANT_TICKS.into_iter().find(fits).unwrap_or(shortest))
    }

    /// For each frame, the durations of its samples.
    ///
    /// At a constant rate the running time is rounded up to a sample, so nothing drifts within a clip. A frame that is
    /// shorter than a sample may get none.
    pub fn samples(self, clip: &Outline) -> impl Iterator<Item = impl Iterator<Item = u32>> {
        clip.durations().scan(0u32, move |time, ticks| {
            let start = std::mem::replace(time, *time + ticks);
            let (count, ticks) = match self {
                Self::Variable => (ticks.div_ceil(MAX_SAMPLE_TICKS), ticks),
                Self::Constant(step) => {
                    let count = time.div_ceil(step) - start.div_ceil(step);
                    (count, count * step)
                }
            };
            let units = ticks * UNITS_PER_TICK;
            Some((0..count).map(move |sample| units / count + u32::from(sample < units % count)))
        })
    }
}
