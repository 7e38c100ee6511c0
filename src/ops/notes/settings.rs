//! What making a note and editing one can both set.

use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_flipnote::{AnyDraft, AnyFrame, ConsoleId, Track};

use super::{Authorship, sound};
use crate::model::{Finish, Look, Workspace, is_about};

/// How much of an effect's file is read. It is far more than a console holds, so that an error can say how long the
/// effect is.
const EFFECT_SECONDS: f64 = 600.0;
const MAX_VOLUME: f64 = 16.0;

/// Where a note's music comes from.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Music {
    /// What the edited note or the video has.
    #[default]
    Own,
    /// There is none.
    Silence,
    /// A sound file, a video or the music of another note, cut to the note's length.
    File(PathBuf),
}

/// What [`Workspace::create`] and [`Workspace::edit`] share. Frames are those of the result, counted from 0.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Whether the note starts again at its end. A new note does by default.
    pub looping: Option<bool>,
    /// Whether others are forbidden to change the note on a console. A new note is not locked by default.
    pub locked: Option<bool>,
    /// The frame that menus show.
    pub thumbnail_frame: Option<usize>,
    /// The music.
    pub music: Music,
    /// What the music's samples are multiplied by, from 0 to 16.
    pub volume: Option<f64>,
    /// Sound files for effects. A note gives its own effect of the same number.
    pub effects: Vec<(Track, PathBuf)>,
    /// For each effect, the frames that start it, replacing the frames that did so before. An end of `usize::MAX` is
    /// the last frame.
    pub triggers: Vec<(Track, Vec<RangeInclusive<usize>>)>,
    /// How pictures become frames.
    pub look: Look,
    /// Who saves the note.
    pub author: Authorship,
    /// The console whose card the note is meant for. Unless the output names a file, the note gets the file name that
    /// this console expects.
    pub console: Option<ConsoleId>,
    /// The limits and the signature.
    pub finish: Finish,
}

impl Settings {
    /// Reads a value for [`Settings::volume`], such as `1.5`, `150%` or `-6dB`.
    #[doc(hidden)]
    pub fn parse_volume(text: &str) -> Result<f64> {
        let lower = text.trim().to_lowercase();
        let number = |digits: &str| digits.trim().parse::<f64>().ok();
        let volume = match (lower.strip_suffix('%'), lower.strip_suffix("db")) {
            (Some(percent), _) => number(percent).map(|percent| percent / 100.0),
            (_, Some(decibels)) => number(decibels).map(|decibels| 10f64.powf(decibels / 20.0)),
            _ => number(&lower),
        };
        checked_volume(volume.unwrap_or(f64::NAN), text)
    }

    /// The sound files and notes that the settings name.
    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        let music = if let Music::File(path) = &self.music { Some(path) } else { None };
        self.effects.iter().map(|(_, path)| path).chain(music).chain(&self.author.from)
    }

    /// Sets what does not depend on the frames.
    pub(super) fn set_flags_and_effects<D: AnyDraft>(
        &self,
        workspace: &Workspace,
        draft: &mut D,
        warn: &dyn Fn(&Error),
    ) -> Result<()> {
        self.finish.key.iter().try_for_each(D::check_key).about(Setting::Key)?;
        self.volume.map(|volume| checked_volume(volume, volume)).transpose().about(Setting::Volume)?;
        draft.set_looping(self.looping.unwrap_or(draft.looping()));
        draft.set_locked(self.locked.unwrap_or(draft.locked()));
        self.triggers.iter().try_for_each(|(track, _)| D::effect_index(*track).map(drop))?;
        for (track, path) in &self.effects {
            D::effect_index(*track)?;
            let mut samples = sound::read::<D>(workspace, path, *track, EFFECT_SECONDS, warn)?;
            if !self.finish.ignore_limits {
                sound::cut_effect::<D>(&mut samples, *track, &|warning| warn(&warning.within(path.display())));
            }
            draft.set_track(*track, &samples)?;
            let too_long = draft.over_limits().into_iter().find(|limit| is_about(limit, *track));
            if let Some(limit) = too_long.filter(|_| !self.finish.ignore_limits) {
                return Err(limit.within(path.display()));
            }
        }
        Ok(())
    }

    /// Sets which effects frame `number` starts. Effects that `triggers` does not mention stay as they are.
    pub(super) fn set_triggers<D: AnyDraft>(&self, number: usize, frame: &mut D::Frame) {
        for (effect, starts) in D::EFFECTS.iter().zip(frame.effects_mut()) {
            let lists = self.triggers.iter().filter(|(track, _)| track == effect);
            let asked = lists.map(|(_, frames)| frames.iter().any(|range| range.contains(&number)));
            *starts = asked.reduce(|a, b| a || b).unwrap_or(*starts);
        }
    }

    /// Fails if the thumbnail or a trigger names a frame that a note of `count` frames lacks.
    pub(super) fn check_frames(&self, count: usize) -> Result<()> {
        if let Some(frame) = self.thumbnail_frame {
            frames_among(&(frame..=frame), count).about(Setting::ThumbnailFrame)?;
        }
        let mut ranges = self.triggers.iter().flat_map(|(_, frames)| frames);
        ranges.try_for_each(|range| frames_among(range, count).map(drop)).about(Setting::Trigger)
    }

    /// Warns of effects that were asked for and will not be heard.
    pub(super) fn warn_of_mute_effects<D: AnyDraft>(&self, draft: &D, warn: &dyn Fn(&Error)) {
        for (effect, &track) in D::EFFECTS.iter().enumerate() {
            let started = draft.frames().iter().any(|frame| frame.effects()[effect]);
            let triggered = self.triggers.iter().any(|(named, frames)| *named == track && !frames.is_empty());
            if triggered && draft.track(track).is_none() {
                warn(&Error::request(format!("{track} has no sound to start")).advising(phrase!(
                    "add {} {}=FILE",
                    Setting::Effect,
                    track.to_string()
                )));
            } else if !triggered && !started && self.effects.iter().any(|(named, _)| *named == track) {
                warn(&Error::request(format!("no frame starts {track}")).advising(phrase!(
                    "add {} {}=FRAMES",
                    Setting::Trigger,
                    track.to_string()
                )));
            }
        }
    }

    /// The file name that the note needs on the chosen console, if one was chosen.
    pub(super) fn name_on_disk(&self, draft: &impl AnyDraft) -> Option<String> {
        self.console.map(|console| draft.name_on_disk(Some(console)))
    }
}

fn checked_volume(volume: f64, found: impl std::fmt::Display) -> Result<f64> {
    let refused = || {
        Error::request("not a volume").expected(format!("0 to {MAX_VOLUME} times, such as 1.5, 150% or -6dB"), found)
    };
    (0.0..=MAX_VOLUME).contains(&volume).then_some(volume).ok_or_else(refused)
}

/// `range` in a note of `count` frames. An end of `usize::MAX` is open; any other must be a frame.
pub(super) fn frames_among(range: &RangeInclusive<usize>, count: usize) -> Result<Range<usize>> {
    let (first, last) = (*range.start(), *range.end());
    let highest = if last == usize::MAX { first } else { last.max(first) };
    if highest >= count {
        let known = format!("0 to {}", count.saturating_sub(1));
        return Err(Error::request("the note has no such frame").expected(known, highest));
    }
    if range.is_empty() {
        return Err(Error::request("the range holds no frame"));
    }
    Ok(first..last.min(count - 1) + 1)
}
