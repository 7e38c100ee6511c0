//! Collects the frames and music of a new note.

use std::hash::{Hash, Hasher};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, WideHasher, limits, phrase};
use parapara_flipnote::{AnyDraft, AnyFrame, Track};

use super::job::Job;
use super::parts::PartWriter;
use crate::model::Drawn;
use crate::ops::notes::{Music, sound};

/// When splitting, it passes each full part on, so it never holds more than one note's worth of frames.
pub(super) struct NoteBuilder<'a, 'p, D: AnyDraft> {
    job: &'a Job<'a>,
    pub draft: D,
    parts: Option<&'a mut PartWriter<'p>>,
    /// Frames so far, with those of finished parts.
    count: usize,
    /// Whether every picture so far was transparent all over.
    is_clear: bool,
    /// The frames so far, if they are to be repeated.
    repeated: Vec<Drawn<D::Frame>>,
    /// All the music, from the first frame of the first part on.
    music: Vec<i16>,
    /// How many of the music's samples the volume has made too loud.
    clipped: usize,
}

impl<'a, 'p, D: AnyDraft> NoteBuilder<'a, 'p, D> {
    pub fn new(job: &'a Job<'a>, draft: D, parts: Option<&'a mut PartWriter<'p>>) -> Self {
        Self { job, draft, parts, count: 0, is_clear: true, repeated: Vec::new(), music: Vec::new(), clipped: 0 }
    }

    fn seconds(&self, frames: usize) -> f64 {
        frames as f64 / self.draft.speed().fps()
    }

    /// How long the result can become.
    pub fn max_seconds(&self) -> f64 {
        if self.parts.is_some() { limits::OUTPUT_SECONDS.most as f64 } else { self.seconds(self.max_frames()) }
    }

    fn max_frames(&self) -> usize {
        let unlimited = self.job.options.settings.finish.ignore_limits && self.parts.is_none();
        if unlimited { limits::EDITED_FRAMES.most as usize } else { D::MAX_FRAMES }
    }

    /// Ends the music so far at the next frame, and plays `samples` from there.
    pub fn start_music(&mut self, mut samples: Vec<i16>) -> Result<()> {
        let now = sound::samples_in::<D>(self.seconds(self.count));
        if samples.is_empty() && self.music.len() <= now {
            return Ok(());
        }
        self.clipped += sound::set_volume(&mut samples, self.job.options.settings.volume);
        self.music.resize(now, 0);
        self.music.extend(samples);
        let written = sound::samples_in::<D>(self.seconds(self.count - self.draft.frames().len()));
        self.draft.set_track(Track::Bgm, &self.music[written..])?;
        self.draft.set_bgm_speed(self.draft.speed())
    }

    /// Drops the music that a note cannot hold.
    pub fn cut_music_to_limit(&mut self) -> Result<()> {
        let held = self.music.get(..D::max_samples(Track::Bgm));
        held.map_or(Ok(()), |held| self.draft.set_track(Track::Bgm, held))
    }

    /// How many frames the pictures are repeated to.
    fn frames_to_fill(&self) -> usize {
        let wanted = self.job.frames_to_fill::<D>(self.music.len(), self.draft.speed().fps());
        if self.parts.is_some() { wanted } else { wanted.min(self.max_frames()) }
    }

    pub fn push(&mut self, drawn: &Drawn<D::Frame>) -> Result<()> {
        if self.is_clear && !drawn.is_clear {
            // Only now is the paper known that the empty frames at the start should have had.
            let earlier = self.repeated.iter_mut().map(|earlier| &mut earlier.frame).chain(self.draft.frames_mut());
            earlier.into_iter().try_for_each(|frame| frame.set_paper(drawn.frame.paper()))?;
            self.is_clear = false;
        }
        if self.count < self.frames_to_fill() {
            self.repeated.push(drawn.clone());
        }
        self.add(drawn.frame.clone())
    }

    fn add(&mut self, mut frame: D::Frame) -> Result<()> {
        self.job.cancel.check()?;
        let settings = &self.job.options.settings;
        settings.set_triggers::<D>(self.count, &mut frame);
        self.draft.push(frame);
        if settings.thumbnail_frame == Some(self.count) {
            self.draft.set_thumbnail_frame(self.draft.frames().len() - 1)?;
        }
        self.count += 1;
        let max_frames = self.max_frames();
        if self.draft.frames().len() <= max_frames {
            return Ok(());
        }
        if self.parts.is_none() {
            let (seconds, fps) = (self.max_seconds(), self.draft.speed().fps());
            let problem = format!(
                "too many frames: a note holds {max_frames}, which last {seconds:.1} s at {fps} frames a second"
            );
            return Err(Error::over_limit(problem).advising(phrase!(
                "{} finds a lower speed for an animation or a video, {} takes a part, and {} makes several notes",
                Setting::AutoFit,
                Setting::Duration,
                Setting::Split
            )));
        }
        limits::OUTPUT_SECONDS.check(self.seconds(self.count) as u64)?;
        self.name_after_content();
        self.pass_on_a_part().map(drop)
    }

    /// Says whether there was more than fits one note.
    fn pass_on_a_part(&mut self) -> Result<bool> {
        let Some(parts) = &mut self.parts else { return Ok(false) };
        self.draft.take_part()?.map_or(Ok(false), |part| parts.add(&part).map(|()| true))
    }

    /// Derives the note's file name from its pixels, so that notes made in the same second do not get the same name on
    /// a card.
    fn name_after_content(&mut self) {
        let mut hasher = WideHasher::default();
        for layer in self.draft.frames().iter().flat_map(AnyFrame::layers) {
            layer.hash(&mut hasher);
        }
        self.draft.rename(hasher.finish());
    }

    pub fn finish(mut self) -> Result<D> {
        let (options, warn) = (self.job.options, self.job.warn);
        if self.count == 0 && options.start > 0.0 {
            return Err(Error::request(phrase!(
                "the input ends before the {} of {} s",
                Setting::Start,
                options.start.to_string()
            )));
        }
        if self.count == 0 {
            return Err(Error::request("the input holds no picture"));
        }
        let (seconds, is_of_stills) = (self.seconds(self.count), self.job.has_only_stills());
        if is_of_stills
            && !options.loop_to_audio
            && options.duration.is_some_and(|wanted| wanted > seconds + self.seconds(1))
        {
            let short = Error::request(format!("the note lasts only {seconds:.2} s, since each still is one picture"));
            warn(&short.advising(phrase!("a lower {} shows each for longer", Setting::Fps)));
        }
        let repeated = std::mem::take(&mut self.repeated);
        for drawn in repeated.iter().cycle().take(self.frames_to_fill().saturating_sub(self.count)) {
            self.add(drawn.frame.clone())?;
        }
        options.settings.check_frames(self.count)?;
        if let Music::File(path) = &options.settings.music {
            sound::warn_if_cut::<D>(path, &self.music, self.seconds(self.count), warn);
        }
        sound::warn_if_clipped(self.clipped, warn);
        if options.settings.volume.is_some() && self.music.is_empty() && options.original.is_none() {
            warn(&Error::request(phrase!("{} does nothing, since the note has no music", Setting::Volume)));
        }
        if options.original.is_none() {
            self.draft.trim_music();
            self.name_after_content();
        }
        while self.pass_on_a_part()? {}
        Ok(self.draft)
    }
}
