//! Puts a source's timing onto a fixed rate.

use parapara_flipnote::Speed;

/// How far a picture may come from its time, in seconds, at a speed that suits it. GIF rounds to a hundredth.
const TOLERANCE: f64 = 0.011;
/// A steady rate is judged by this many pictures.
pub(super) const STEADY_PICTURES: usize = 24;

/// Counts the frames that pictures fill. It rounds the running time and not each picture's, so nothing drifts.
pub(crate) struct Sampler {
    fps: f64,
    seconds: f64,
    frames: usize,
}

impl Sampler {
    pub fn new(fps: f64) -> Self {
        Self { fps, seconds: 0.0, frames: 0 }
    }

    /// The frames for the next picture, which may be none. The first picture always has one.
    pub fn frames_for(&mut self, seconds: f64) -> usize {
        self.seconds += seconds;
        // The nudge makes a time half way between two frames round the same way, whatever error the sum has gathered.
        let end = ((self.seconds * self.fps + 1e-6).round() as usize).max(1);
        end - std::mem::replace(&mut self.frames, end)
    }
}

/// The slowest of `speeds`, which ascend, that shows every picture on time; or else the fastest.
pub(super) fn best_speed(speeds: &[Speed], durations: impl IntoIterator<Item = f64>) -> Speed {
    let fastest = speeds[speeds.len() - 1];
    let mut suited: Vec<_> = speeds.iter().map(|&speed| (speed, Sampler::new(speed.fps()))).collect();
    for seconds in durations {
        suited.retain_mut(|(_, sampler)| {
            sampler.frames_for(seconds) > 0
                && (sampler.frames as f64 / sampler.fps - sampler.seconds).abs() <= TOLERANCE
        });
        if suited.first().is_none_or(|&(speed, _)| speed == fastest) {
            return fastest;
        }
    }
    suited[0].0
}

/// The one of `speeds` that best shows `fps` pictures a second.
pub(crate) fn speed_for_rate(speeds: &[Speed], fps: f64) -> Speed {
    best_speed(speeds, [1.0 / fps; STEADY_PICTURES])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rate_gets_the_slowest_speed_that_keeps_it() {
        let rates = [(0.25, 0.5), (3.0, 6.0), (5.0, 20.0), (10.0, 20.0), (11.988, 12.0), (24.0, 30.0), (60.0, 30.0)];
        for (rate, fps) in rates.into_iter().chain(Speed::DSI.map(|speed| (speed.fps(), speed.fps()))) {
            assert_eq!(speed_for_rate(&Speed::DSI, rate).fps(), fps, "{rate}");
        }
        assert_eq!(best_speed(&Speed::DSI, [0.08, 0.09, 0.08].repeat(50)).fps(), 12.0);
    }

    #[test]
    fn nothing_drifts() {
        let mut sampler = Sampler::new(12.0);
        assert_eq!((0..100_000).map(|_| sampler.frames_for(0.07)).sum::<usize>(), 84_000);
    }
}
