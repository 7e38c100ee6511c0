//! One note of a joined video.

use std::sync::{Mutex, PoisonError};

use parapara_core::wording::Setting;
use parapara_core::{Animation, Error, Result};
use parapara_media::mp4::{AddClip, Outline};

use crate::model::animation::Repeated;
use crate::model::{Delivery, Input, Material, NoteOptions, Run, Sharing, Target, Workspace, note, video};
use crate::ops::card::{Record, RecordMaker};

/// What is remembered of a note between checking it and encoding it.
pub(super) struct JoinedNote {
    pub record: Record,
    pub outline: Outline,
    pub has_sound: bool,
    /// The opened note, if it lies in an image or came from a pipe. A note with a file of its own is closed and opened
    /// again later, since there may be more notes than a process can have open.
    kept: Option<Box<Input>>,
}

impl JoinedNote {
    /// Decodes all that the video will need of `input`, and warns of any damage.
    pub fn check(
        input: &Input,
        recorder: &Mutex<RecordMaker>,
        target: Target,
        options: &NoteOptions,
        to: &Delivery<'_>,
    ) -> Result<Self> {
        to.uses(&[Setting::Salvage]);
        let mut member = None;
        input.format().handler().open_note(input, options, &|warning| to.warn(warning), &mut |note, _| {
            let part = note::selection(note.metadata(), target, options, to);
            let mut animation = note.animation(&part)?;
            (0..animation.info().durations.len()).try_for_each(|index| animation.frame(index).map(drop))?;
            let (sharing, _) = Sharing::new(Material::Note, target, to);
            let outline = Outline::of(Repeated::new(&mut animation, &sharing)?.info());
            let has_sound = !note.soundtrack(&part)?.voices.is_empty();
            let record =
                recorder.lock().unwrap_or_else(PoisonError::into_inner).describe(input, note.metadata().clone());
            let kept = (!to.workspace().files.is_file(input.path()) || input.path().as_os_str() == "-")
                .then(|| input.clone().into());
            member = Some(Self { record, outline, has_sound, kept });
            Ok(())
        })?;
        member.ok_or_else(|| Error::request("it holds no note"))
    }

    pub fn open(&self, workspace: &Workspace) -> Result<Input> {
        self.kept.as_deref().cloned().map_or_else(|| workspace.open_as(&self.record.path, self.record.format), Ok)
    }

    pub fn add_to(
        &self,
        add: &mut AddClip<'_>,
        rate: Option<u32>,
        sharing: &Sharing,
        options: &NoteOptions,
        run: &Run<'_>,
    ) -> Result<()> {
        let input = &self.open(run.workspace)?;
        let delivery = Delivery::new(input, run);
        // Warnings are dropped here, because `check` has already given them.
        input.format().handler().open_note(input, options, &|_| {}, &mut |note, _| {
            let part = note::selection(note.metadata(), sharing.target, options, &delivery);
            let (mut once, sound) = (note.animation(&part)?, note.soundtrack(&part)?);
            let animation = &mut Repeated::new(&mut once, sharing)?;
            video::add_clip(add, animation, Some(&sound), rate, sharing, &|warning| delivery.warn(warning))
        })
    }
}
