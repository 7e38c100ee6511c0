//! Choosing short windows at attacks, where a long one would spread noise ahead of the sound.

use super::{FRAME_SAMPLES, SHORT_LINES};

/// Where the first short window has its middle. The eight blocks from here on are a frame's to watch.
const WATCHED_FROM: usize = 576;
/// How many times stronger than the recent past a block must be to count as an attack.
const ATTACK_RATIO: f32 = 8.0;
/// How much of the recent past is left after a block.
const DECAY: f32 = 0.7;
/// The energy of a block below which noise ahead of it is not heard.
const QUIET: f32 = 100.0 * 100.0 * SHORT_LINES as f32;

/// The windows of a frame, numbered as in the stream.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    Long = 0,
    Start = 1,
    Short = 2,
    Stop = 3,
}

#[derive(Default)]
pub struct Switcher {
    recent_energy: f32,
    last_was_short: bool,
    attack_is_due: bool,
}

impl Switcher {
    /// The sequence of a frame, given the samples under the window of the frame after it.
    pub fn next(&mut self, ahead: &[f32]) -> Sequence {
        let attack_follows = self.finds_attack(ahead);
        let sequence = match (self.last_was_short, self.attack_is_due, attack_follows) {
            (_, true, _) | (true, _, true) => Sequence::Short,
            (true, false, false) => Sequence::Stop,
            (false, false, true) => Sequence::Start,
            (false, false, false) => Sequence::Long,
        };
        (self.last_was_short, self.attack_is_due) = (sequence == Sequence::Short, attack_follows);
        sequence
    }

    fn finds_attack(&mut self, samples: &[f32]) -> bool {
        let mut found = false;
        for start in (WATCHED_FROM..WATCHED_FROM + FRAME_SAMPLES).step_by(SHORT_LINES) {
            // Differences, so that a steady bass does not hide a click.
            let (block, earlier) = (&samples[start..][..SHORT_LINES], &samples[start - 1..][..SHORT_LINES]);
            let mut lanes = [0.0; 8];
            for (now, before) in block.as_chunks::<8>().0.iter().zip(earlier.as_chunks::<8>().0) {
                lanes = std::array::from_fn(|lane| lanes[lane] + (now[lane] - before[lane]).powi(2));
            }
            let energy: f32 = lanes.iter().sum();
            found |= energy > QUIET.max(self.recent_energy * ATTACK_RATIO);
            // The floor keeps silence from decaying into slow denormal numbers.
            self.recent_energy = energy.max(self.recent_energy * DECAY).max(1.0);
        }
        found
    }
}
