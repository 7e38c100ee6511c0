//! Frame rates.

use parapara_core::{Rate, TICKS_PER_SECOND};

/// How fast frames follow one another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Speed {
    ticks: u32,
}

const fn of(ticks: u32) -> Speed {
    Speed { ticks }
}

impl Speed {
    /// The speeds that the DSi numbers 1 to 8: 0.5, 1, 2, 4, 6, 12, 20 and 30 frames a second.
    pub const DSI: [Self; 8] = [of(240), of(120), of(60), of(30), of(20), of(10), of(6), of(4)];

    /// The speeds that the 3DS numbers 0 to 10: 0.2, 0.5, 1, 2, 4, 6, 8, 12, 20, 24 and 30 frames a second.
    pub const THREE_DS: [Self; 11] =
        [of(600), of(240), of(120), of(60), of(30), of(20), of(15), of(10), of(6), of(5), of(4)];

    /// Frames a second.
    pub fn fps(self) -> f64 {
        f64::from(TICKS_PER_SECOND) / f64::from(self.ticks)
    }

    /// How long one frame is shown, in [ticks](TICKS_PER_SECOND).
    pub fn ticks(self) -> u32 {
        self.ticks
    }

    /// The rate at which music plays at this speed, if it was sampled at `hertz` while the note ran at `recorded`.
    pub(crate) fn music_rate(self, hertz: u32, recorded: Self) -> Rate {
        Rate { samples: hertz * recorded.ticks, seconds: self.ticks }
    }
}
