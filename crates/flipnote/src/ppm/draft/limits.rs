//! What a console holds, and splitting a draft that is more.

use parapara_core::{Error, Result};

use super::Draft;
use super::layout::Layout;
use crate::Track;
use crate::ppm::SAMPLE_RATE;
use crate::ppm::check::{MAX_FRAME_BYTES_SEEN, MAX_FRAMES, MAX_TRACK_BYTES};
use crate::ppm::sound::{self, STATE_SIZE};

/// The bytes of frames at which the console's memory meter is full.
pub(crate) const MEMORY_METER: usize = 736_800;

impl Draft {
    /// The most frames that a console holds in one note.
    pub const MAX_FRAMES: usize = MAX_FRAMES;

    /// The earlier name of [`Draft::MAX_FRAMES`].
    #[deprecated(note = "renamed to `MAX_FRAMES`")]
    pub const MOST_FRAMES: usize = MAX_FRAMES;

    /// Each of the console's limits that the draft passes, with what would help. This encodes the frames.
    pub fn over_limits(&self) -> Vec<Error> {
        let mut errors = Vec::new();
        if self.frames.len() > MAX_FRAMES {
            let error = Error::over_limit("too many frames for a console").advising("trim or split the note");
            errors.push(error.expected(format_args!("at most {MAX_FRAMES}"), self.frames.len()));
        }
        // A console lets the last edit pass the meter. A note that was opened at such a size may keep it.
        let most = self.layout.area_size().clamp(MEMORY_METER, MAX_FRAME_BYTES_SEEN);
        let size = self.table_and_frames().1.len();
        if size > most {
            let error = Error::over_limit("the drawings overfill a console's memory meter")
                .advising("use less dithering or fewer frames, or split the note");
            errors.push(error.expected(format_args!("at most {most} bytes"), size));
        }
        errors.extend((0..self.tracks.len()).filter_map(|number| self.track_over_limit(number)));
        errors
    }

    pub(crate) fn max_samples(track: Track) -> usize {
        MAX_TRACK_BYTES.get(track as usize).map_or(0, |bytes| 2 * (bytes - STATE_SIZE))
    }

    fn track_over_limit(&self, number: usize) -> Option<Error> {
        let (size, most) = (self.tracks[number].len(), MAX_TRACK_BYTES[number]);
        let length = |size: usize| {
            let samples = 2 * (size - STATE_SIZE);
            format!("{samples} samples or {:.1} s", samples as f64 / f64::from(SAMPLE_RATE))
        };
        let help = if number == 0 { "shorten it, or split the note" } else { "shorten it" };
        (size > most).then(|| {
            Error::over_limit(format!("the {} track is too long for a console", Track::ALL[number]))
                .advising(help)
                .expected(format_args!("at most {}", length(most)), length(size))
        })
    }

    /// Cuts the draft into notes that each fit a console and play alone, with their share of the music and a filename
    /// of their own. A draft that fits comes back as it is. It fails if an effect is too long, which no cut helps.
    pub fn split(mut self) -> Result<Vec<Self>> {
        if self.over_limits().is_empty() {
            return Ok(vec![self]);
        }
        self.forget_layout();
        let mut parts = Vec::new();
        while let Some(part) = self.take_part()? {
            parts.push(part);
        }
        // What is still too much is music that outlasts the frames, and is never heard.
        self.trim_music();
        parts.push(self);
        Ok(parts)
    }

    /// One step of [`Draft::split`]: if not all frames fit one note, removes as many as do and gives them as a note.
    ///
    /// To split a long source in bounded memory, set the tracks first, call this whenever 1,000 frames are waiting, and
    /// finish with [`Draft::split`].
    pub fn take_part(&mut self) -> Result<Option<Self>> {
        if let Some(error) = (1..self.tracks.len()).find_map(|number| self.track_over_limit(number)) {
            return Err(error);
        }
        // The opened file's layout is not used: its gaps take room, and its coding is seldom the smallest.
        let fresh = Layout::default();
        let music_size = |frames| self.tracks[0].len().min(STATE_SIZE + self.music_bytes_before(frames));
        let mut size = 0;
        let fits = |(index, frame): &(usize, Vec<u8>)| {
            size += frame.len();
            size <= MEMORY_METER && music_size(index + 1) <= MAX_TRACK_BYTES[0]
        };
        let count = fresh.encode(&self.frames).take(MAX_FRAMES).enumerate().take_while(fits).count();
        if count == self.frames.len() {
            return Ok(None);
        }
        let music = self.music_during(0..count);
        self.tracks[0] = sound::cut(&self.tracks[0], self.music_bytes_before(count)..usize::MAX);
        self.forget_layout();
        let [_, se1, se2, se3] = &self.tracks;
        let mut part = Self {
            header: self.header.clone(),
            frames: self.frames.drain(..count).collect(),
            thumbnail_frame: if self.thumbnail_frame < count { self.thumbnail_frame } else { 0 },
            tracks: [music, se1.clone(), se2.clone(), se3.clone()],
            layout: fresh,
            ..*self
        };
        self.thumbnail_frame = self.thumbnail_frame.saturating_sub(count);
        // Both are renamed, so that neither replaces the note that they were cut from.
        part.rename(0);
        self.rename(1);
        Ok(Some(part))
    }

    /// Forgets how the opened file was laid out, its signature included, so that every frame is encoded afresh in the
    /// smallest way and the thumbnail is made anew.
    pub fn forget_layout(&mut self) {
        self.layout = Layout::default();
        self.header.sound_size = 0;
    }
}
