//! A draft's sound.

use std::borrow::Cow;
use std::ops::Range;

use parapara_core::{Error, Pcm, Result, TICKS_PER_SECOND};

use super::Draft;
use crate::kwz::header::speed_to_stored;
use crate::kwz::{SAMPLE_RATE, sound};
use crate::{Speed, Track};

/// About 60 seconds of music and 2 of an effect, as players report.
const MAX_MUSIC_SAMPLES: usize = 30 << 15;
const MAX_EFFECT_SAMPLES: usize = 1 << 15;

#[derive(Debug, Clone, Default)]
pub(super) struct Recording {
    pub samples: Vec<i16>,
    /// The stored codes of an unchanged track, and whether they were decoded with the repair.
    stored: Option<(Vec<u8>, bool)>,
}

impl Recording {
    pub fn read(codes: &[u8], is_from_dsi: bool) -> Self {
        let index = if is_from_dsi { sound::quietest_start(codes) } else { sound::FIRST_INDEX };
        Self { samples: sound::decode(codes, index), stored: Some((codes.to_vec(), is_from_dsi)) }
    }

    /// A new author can change whether players repair the sound, and then the old codes would sound different.
    pub fn codes(&self, is_from_dsi: bool) -> Cow<'_, [u8]> {
        match &self.stored {
            Some((codes, repaired)) if *repaired == is_from_dsi => codes.into(),
            _ => sound::encode(&self.samples, is_from_dsi).into(),
        }
    }
}

impl Draft {
    /// The speed at which the music sounds as it was recorded.
    pub fn bgm_speed(&self) -> Speed {
        Speed::THREE_DS.get(self.stored_bgm_speed as usize).copied().unwrap_or(self.speed())
    }

    /// Sets [`Draft::bgm_speed`]. Call it after [`Draft::set_track`], which sets it too.
    pub fn set_bgm_speed(&mut self, speed: Speed) -> Result<()> {
        if speed != self.bgm_speed() {
            self.stored_bgm_speed = speed_to_stored(speed)?.into();
        }
        Ok(())
    }

    /// A track, or `None` if it is empty. That of a converted DSi note is repaired.
    pub fn track(&self, track: Track) -> Option<Pcm> {
        let samples = &self.tracks[track as usize].samples;
        (!samples.is_empty()).then(|| Pcm { rate: SAMPLE_RATE, channels: 1, samples: samples.clone() })
    }

    /// Replaces a track with mono samples at [`SAMPLE_RATE`]; no samples remove it. Music is taken to be right at the
    /// present speed. Samples that the track already has change nothing.
    pub fn set_track(&mut self, track: Track, samples: &[i16]) -> Result<()> {
        if self.tracks[track as usize].samples != samples {
            self.tracks[track as usize] = Recording { samples: samples.to_vec(), stored: None };
            if track == Track::Bgm && !samples.is_empty() {
                self.stored_bgm_speed = speed_to_stored(self.speed())?.into();
            }
        }
        Ok(())
    }

    /// How many of the music's samples play before a frame.
    fn music_before(&self, frame: usize) -> usize {
        let ticks = frame as u128 * u128::from(self.bgm_speed().ticks());
        let samples = (ticks * u128::from(SAMPLE_RATE)).div_ceil(TICKS_PER_SECOND.into());
        samples.min(self.tracks[0].samples.len() as u128) as usize
    }

    /// Tracks store no decoder's state, so music that is cut has to be encoded again.
    pub(super) fn music_during(&self, frames: Range<usize>) -> Recording {
        let music = &self.tracks[0];
        let samples = &music.samples[self.music_before(frames.start)..self.music_before(frames.end)];
        if samples.len() == music.samples.len() {
            return music.clone();
        }
        Recording { samples: samples.to_vec(), stored: None }
    }

    pub(crate) fn max_samples(track: Track) -> usize {
        if track == Track::Bgm { MAX_MUSIC_SAMPLES } else { MAX_EFFECT_SAMPLES }
    }

    pub(super) fn music_fits(&self, frames: usize) -> bool {
        self.music_before(frames) <= MAX_MUSIC_SAMPLES
    }

    /// A track that came with the note may stay as long as it is.
    pub(super) fn track_over_limit(&self, track: Track) -> Option<Error> {
        let Recording { samples, stored } = &self.tracks[track as usize];
        let most = Self::max_samples(track);
        let length = |samples: usize| format!("{samples} samples or {:.1} s", samples as f64 / f64::from(SAMPLE_RATE));
        (stored.is_none() && samples.len() > most).then(|| {
            Error::over_limit(format!("the {track} track is too long for a console"))
                .advising("shorten it")
                .expected(format_args!("at most {}", length(most)), length(samples.len()))
        })
    }
}
