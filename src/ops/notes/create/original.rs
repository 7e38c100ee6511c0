//! Carries a note's sound, authors and settings over to new frames.

use std::path::Path;

use parapara_core::{Result, Within, limits};
use parapara_flipnote::{AnyDraft, AnyFrame, Note, NoteKind, Track};

use super::job::Job;
use crate::model::{NoteInLayers, Workspace, pointing_to_repair};
use crate::ops::notes::authorship::locked_by;
use crate::ops::notes::splice::open_alike;
use crate::ops::notes::{Music, sound};

pub(super) struct Original<D>(D);

fn read<T>(workspace: &Workspace, path: &Path, open: impl Fn(&[u8]) -> Result<T>) -> Result<T> {
    let opened = workspace.open_blob(path).and_then(|blob| open(&blob.bytes(limits::NOTE_BYTES)?));
    opened.map_err(pointing_to_repair).within(path.display())
}

pub(super) fn kind_of(workspace: &Workspace, path: &Path) -> Result<NoteKind> {
    read(workspace, path, |file| Ok(Note::parse(file)?.metadata().kind))
}

impl<D: AnyDraft> Original<D> {
    pub fn open(job: &Job<'_>, path: &Path) -> Result<Self> {
        read(job.workspace, path, open_alike).map(Self)
    }

    pub fn frames(&self) -> &[D::Frame] {
        self.0.frames()
    }

    /// The note without its frames, and with every layer shown.
    pub fn emptied(&self) -> Result<D> {
        let mut draft = self.0.clone();
        draft.delete(0..self.frames().len())?;
        draft.set_layers_visible(&vec![true; D::Frame::LAYERS]);
        Ok(draft)
    }

    /// Gives the new frames of `draft` what belonged to the old ones, and records the edit. If the new frames are
    /// `layered`, they say which of the old ones they were. Otherwise those of the same time correspond.
    pub fn continue_in(&self, draft: &mut D, layered: Option<NoteInLayers>, job: &Job<'_>) -> Result<()> {
        let (old, settings) = (&self.0, &job.options.settings);
        let by_time = || {
            (0..old.frames().len()).map(|frame| (frame as f64 / old.speed().fps() - job.options.start, frame)).collect()
        };
        let mut origins: Vec<_> = layered.map_or_else(by_time, |layered| layered.origins);
        // A frame that was copied to hold it for longer starts its effects once.
        origins.dedup_by_key(|(_, origin)| *origin);
        let fps = draft.speed().fps();
        for (seconds, origin) in origins.into_iter().rev().filter(|&(seconds, _)| seconds >= 0.0) {
            let number = (seconds * fps + 1e-6).round() as usize;
            let Some((frame, before)) = draft.frames_mut().get_mut(number).zip(old.frames().get(origin)) else {
                continue;
            };
            frame.effects_mut().iter_mut().zip(before.effects()).for_each(|(starts, started)| *starts |= started);
            settings.set_triggers::<D>(number, frame);
            if origin == old.thumbnail_frame() && settings.thumbnail_frame.is_none() {
                draft.set_thumbnail_frame(number)?;
            }
        }
        settings.warn_of_mute_effects(draft, job.warn);
        self.keep_music(draft, job)?;
        if old.locked() {
            (job.warn)(&locked_by(&old.authors().current));
        }
        settings.author.record_edit(job.workspace, draft)
    }

    /// The music sounds as it did, whatever the speed has become.
    fn keep_music(&self, draft: &mut D, job: &Job<'_>) -> Result<()> {
        let (old, options) = (&self.0, job.options);
        let is_untouched = options.start == 0.0 && options.settings.volume.is_none();
        match options.settings.music {
            Music::Silence => return draft.remove_track(Track::Bgm),
            Music::Own if is_untouched && old.speed() == draft.speed() => return Ok(()),
            Music::Own if is_untouched && old.speed() == old.bgm_speed() => return draft.set_bgm_speed(draft.speed()),
            Music::Own => {
                let mut music = sound::as_heard::<D>(old.track(Track::Bgm), old.bgm_speed(), old.speed());
                music.drain(..music.len().min(sound::samples_in::<D>(options.start)));
                sound::warn_if_clipped(sound::set_volume(&mut music, options.settings.volume), job.warn);
                draft.set_track(Track::Bgm, &music)?;
                draft.set_bgm_speed(draft.speed())?;
            }
            Music::File(_) => {}
        }
        draft.trim_music();
        Ok(())
    }
}
