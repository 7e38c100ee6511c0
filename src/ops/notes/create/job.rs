//! One run of `create`, from its sources to a draft.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::ppm::Thrift;
use parapara_flipnote::{AnyDraft, NoteKind, Speed, Track};

use super::builder::NoteBuilder;
use super::original::{self, Original};
use super::parts::PartWriter;
use super::{CreateOptions, fitting};
use crate::model::{FrameMaker, PictureSource, Reel, Sampler, Workspace, pictures};
use crate::ops::notes::{Music, sound};
use crate::storage::Cancel;

const DEFAULT_AUTHOR: &str = "parapara";

pub(super) struct Job<'a> {
    pub workspace: &'a Workspace,
    pub options: &'a CreateOptions,
    pub sources: Vec<PictureSource>,
    pub cancel: Cancel<'a>,
    pub warn: &'a dyn Fn(&Error),
}

/// How many pictures are taken a second, and the speed that shows them. The two differ for a rate that the console lacks.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub fps: f64,
    pub speed: Speed,
}

impl From<Speed> for Pace {
    fn from(speed: Speed) -> Self {
        Self { fps: speed.fps(), speed }
    }
}

impl<'a> Job<'a> {
    pub fn has_only_stills(&self) -> bool {
        self.sources.iter().all(PictureSource::is_still)
    }

    pub fn new(
        workspace: &'a Workspace,
        inputs: &[&Path],
        options: &'a CreateOptions,
        cancel: Cancel<'a>,
        warn: &'a dyn Fn(&Error),
    ) -> Result<Self> {
        options.check()?;
        if inputs.is_empty() {
            return Err(Error::request("a note needs at least one picture"));
        }
        let (mut sources, mounted) = (Vec::new(), &workspace.mounting(inputs)?);
        for input in inputs {
            sources.extend(PictureSource::find(mounted, input, warn)?);
        }
        Ok(Self { workspace, options, sources, cancel, warn })
    }

    /// The kind of the note that the input came from, and otherwise a DSi's.
    pub fn usual_kind(&self) -> Result<NoteKind> {
        match &self.options.original {
            Some(path) => original::kind_of(self.workspace, path),
            None => Ok(self.sources[0]
                .made_from()?
                .and_then(|name| CreateOptions::parse_kind(&name).ok())
                .unwrap_or(NoteKind::Ppm)),
        }
    }

    /// Gives the note, or the last of its parts after `parts` has got the others.
    pub fn run<D: AnyDraft>(&self, kind: NoteKind, parts: Option<&mut PartWriter<'_>>) -> Result<D> {
        let (settings, warn) = (&self.options.settings, self.warn);
        let original = self.options.original.as_deref().map(|path| Original::<D>::open(self, path)).transpose()?;
        let draft = self.blank_note(kind, original.as_ref())?;
        let pace = match self.options.fps {
            Some(fps) => Pace { fps, speed: pictures::speed_for_rate(D::SPEEDS, fps) },
            None => pictures::best_speed(&self.sources, D::SPEEDS)?.unwrap_or(draft.speed()).into(),
        };
        let mut builder = NoteBuilder::new(self, draft, parts);
        let new_maker = || {
            let mut maker = FrameMaker::new(&settings.look)?;
            maker.original = original.as_ref().map_or_else(Vec::new, |original| original.frames().to_vec());
            Ok::<_, Error>(maker)
        };
        let mut maker = new_maker()?;
        let mut reel = self.reel(&mut maker, pace);
        if !self.options.auto_fit {
            self.draw(&mut reel, pace, &mut builder)?;
        } else if let Some(slower) = fitting::fit(self, &mut reel, pace, &mut builder)? {
            maker = new_maker()?;
            reel = self.reel(&mut maker, slower);
            self.draw(&mut reel, slower, &mut builder)?;
        }
        let layered = reel.note_in_layers.take();
        if let Some(layered) = &layered {
            builder.draft.set_layers_visible(&layered.visible);
            builder.draft.set_looping(settings.looping.or(layered.looping).unwrap_or(builder.draft.looping()));
        }
        if layered.is_some() && original.is_none() && settings.music == Music::Own {
            let loss =
                Error::request("an Aseprite file has no sound and no authors, so this is a new note without them");
            warn(&loss.advising(phrase!("name the note that it came from with {}", Setting::Original)));
        }
        let mut draft = builder.finish()?;
        maker.report(warn);
        match original {
            Some(original) => original.continue_in(&mut draft, layered, self).map(|()| draft),
            None => Ok(draft),
        }
    }

    fn reel<'r, F: parapara_flipnote::AnyFrame>(&'r self, maker: &'r mut FrameMaker<F>, pace: Pace) -> Reel<'r, F> {
        Reel {
            window: self.options.window(),
            is_alone: self.sources.len() == 1,
            ..Reel::new(maker, pace.fps, self.warn)
        }
    }

    /// A note with no frames, and with every setting that does not depend on them. It is made first, so that a wrong
    /// setting fails before any picture is read.
    fn blank_note<D: AnyDraft>(&self, kind: NoteKind, original: Option<&Original<D>>) -> Result<D> {
        let settings = &self.options.settings;
        let mut draft = match original {
            Some(original) => original.emptied()?,
            None => {
                let (name, id, date) =
                    settings.author.resolve(self.workspace, DEFAULT_AUTHOR, &D::default_id(settings.console))?;
                D::blank(kind, &name, &id, date)?
            }
        };
        settings.set_flags_and_effects(self.workspace, &mut draft, self.warn)?;
        if original.is_none() {
            settings.warn_of_mute_effects(&draft, self.warn);
        }
        Ok(draft)
    }

    /// Draws every source into `builder` in one pass.
    fn draw<D: AnyDraft>(
        &self,
        reel: &mut Reel<'_, D::Frame>,
        pace: Pace,
        builder: &mut NoteBuilder<'_, '_, D>,
    ) -> Result<()> {
        builder.draft.set_speed(pace.speed)?;
        builder.start_music(self.music::<D>(builder.max_seconds())?)?;
        let (mut thrift, mut sampler) = (Thrift::new(Thrift::PATIENCES[0]), Sampler::new(pace.speed.fps()));
        for source in &self.sources {
            if let Some(sound) = self.sound_of::<D>(source, reel, builder.max_seconds())? {
                builder.start_music(sound)?;
            }
            reel.draw(source, &mut thrift, |drawn| {
                (0..sampler.frames_for(1.0 / pace.fps)).try_for_each(|_| builder.push(drawn))
            })?;
        }
        Ok(())
    }

    /// The music that the user has named, for `seconds` of picture.
    pub fn music<D: AnyDraft>(&self, seconds: f64) -> Result<Vec<i16>> {
        let Music::File(path) = &self.options.settings.music else { return Ok(Vec::new()) };
        sound::read_music::<D>(self.workspace, path, seconds, self.warn)
    }

    /// At most `seconds` of the sound of a source that is about to be read; `None` if the music comes from elsewhere.
    pub fn sound_of<D: AnyDraft>(
        &self,
        source: &PictureSource,
        reel: &Reel<'_, D::Frame>,
        seconds: f64,
    ) -> Result<Option<Vec<i16>>> {
        if self.options.settings.music != Music::Own || self.options.original.is_some() {
            return Ok(None);
        }
        if !source.has_sound() || reel.window.is_over() {
            return Ok(Some(Vec::new()));
        }
        let part = reel.window.skip..reel.window.skip + seconds.min(reel.window.left);
        sound::of_video::<D>(self.workspace, &source.path, part, self.warn).map(Some).within(source.path.display())
    }

    /// How many frames at `fps` the pictures are repeated to, for music of `samples`; 0 if they are not repeated.
    pub fn frames_to_fill<D: AnyDraft>(&self, samples: usize, fps: f64) -> usize {
        let frames_for = |samples: usize| samples as f64 * fps / f64::from(D::SAMPLE_RATE);
        let most = if self.options.split {
            limits::OUTPUT_SECONDS.most as f64 * fps
        } else {
            frames_for(D::max_samples(Track::Bgm))
        };
        if self.options.loop_to_audio { frames_for(samples).ceil().min(most) as usize } else { 0 }
    }
}
