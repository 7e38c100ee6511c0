//! Puts a source's timing onto a fixed rate.

use parapara_flipnote::Speed;

/// How many seconds early or late a picture may be shown, for a speed to count as suiting it. GIF rounds times to a
/// hundredth.
const TOLERANCE: f64 = 0.011;
/// How many pictures of a constant frame rate are simulated to choose a speed for it.
pub(super) const STEADY_PICTURES: usize = 24;

/// Works out how many frames each picture fills. It rounds the total time so far and not each duration, so rounding
/// errors do not add up.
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
        // The tiny addition makes a time exactly between two frames always round up, whatever floating-point error the
        // sum has gathered.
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

/// The slowest of `speeds` that drops no picture, among those that change the durations least. One frame that an artist
/// has retimed then leaves the others as they were.
pub(super) fn nearest_speed(speeds: &[Speed], durations: &[f64]) -> Speed {
    let loss = |speed: &Speed| {
        let mut sampler = Sampler::new(speed.fps());
        let shown = durations.iter().map(|&seconds| (sampler.frames_for(seconds), seconds));
        shown.fold((0, 0), |(dropped, microseconds), (frames, seconds)| {
            let error = (frames as f64 / speed.fps() - seconds).abs();
            (dropped + usize::from(frames == 0), microseconds + (1e6 * error) as u64)
        })
    };
    speeds.iter().copied().min_by_key(loss).unwrap_or(speeds[0])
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
