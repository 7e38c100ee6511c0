//! A look-ahead limiter: it turns the sound down smoothly before a peak comes, so that nothing is clipped.

use std::collections::VecDeque;

const LOOK_AHEAD_SECONDS: f32 = 0.005;
/// The time constant with which the gain comes back after a peak.
const RELEASE_SECONDS: f32 = 0.02;

/// The gain is the least that any sample of a window needs, averaged over a window of the same length. Every term of
/// that average has seen the sample that it is applied to, so no sample passes the threshold.
pub(super) struct Limiter {
    threshold: f32,
    channels: usize,
    release: f32,
    /// The samples that wait for their gain.
    waiting: VecDeque<f32>,
    /// The positions and gains that may yet be the least of a window, both ascending.
    needs: VecDeque<(u64, f32)>,
    /// The least gain of each of the last windows, after release. Its length is that of a window.
    recent: VecDeque<f32>,
    recent_sum: f64,
    position: u64,
}

impl Limiter {
    pub fn new(threshold: f32, rate: u32, channels: usize) -> Self {
        let window = ((rate as f32 * LOOK_AHEAD_SECONDS) as usize).max(1);
        Self {
            threshold,
            channels,
            release: (rate as f32 * RELEASE_SECONDS).recip().min(1.0),
            waiting: VecDeque::new(),
            needs: VecDeque::new(),
            recent: vec![1.0; window].into(),
            recent_sum: window as f64,
            position: 0,
        }
    }

    /// Takes interleaved samples, and appends those whose gain is now known.
    pub fn push(&mut self, samples: &[f32], out: &mut Vec<f32>) {
        for frame in samples.chunks_exact(self.channels) {
            let gain = self.next_gain(frame.iter().fold(0.0, |peak, sample| sample.abs().max(peak)));
            self.waiting.extend(frame);
            if self.position >= self.recent.len() as u64 {
                out.extend((0..self.channels).filter_map(|_| self.waiting.pop_front()).map(|sample| sample * gain));
            }
        }
    }

    /// Appends the samples that still wait, so that as many come out as went in.
    pub fn finish(mut self, out: &mut Vec<f32>) {
        self.push(&vec![0.0; (self.recent.len() - 1) * self.channels], out);
    }

    fn next_gain(&mut self, peak: f32) -> f32 {
        let window = self.recent.len();
        if peak > self.threshold {
            let need = self.threshold / peak;
            while self.needs.back().is_some_and(|&(_, earlier)| earlier >= need) {
                self.needs.pop_back();
            }
            self.needs.push_back((self.position, need));
        }
        if self.needs.front().is_some_and(|&(position, _)| position + window as u64 <= self.position) {
            self.needs.pop_front();
        }
        self.position += 1;
        let last = self.recent[window - 1];
        let least = self.needs.front().map_or(1.0, |&(_, need)| need).min(last + (1.0 - last) * self.release);
        self.recent_sum += f64::from(least) - self.recent.pop_front().map_or(0.0, f64::from);
        self.recent.push_back(least);
        (self.recent_sum / window as f64) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn peaks_come_down_to_the_threshold_in_place_and_the_rest_stays() {
        for length in [1, 100, 48_000] {
            let mut samples = vec![0.1; 2 * length];
            (samples[0], samples[length]) = (2.0, -4.0);
            let (mut limiter, mut out) = (Limiter::new(0.5, 48_000, 2), Vec::new());
            samples.chunks(14).for_each(|block| limiter.push(block, &mut out));
            limiter.finish(&mut out);
            assert_eq!(out.len(), samples.len());
            assert!(out.iter().all(|sample| sample.abs() < 0.5001) && out[length] < -0.499, "{length}");
            assert!(length < 48_000 || (out[length - 500] - 0.1).abs() < 1e-3);
        }
    }
}
