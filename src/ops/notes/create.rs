//! Makes a note from pictures, animations and video.

use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, WideHasher, Within, limits, names, phrase};
use parapara_flipnote::{AnyDraft, AnyFrame, NoteKind, Track, kwz, ppm};

use super::parts::PartWriter;
use super::{Music, Settings, sound};
use crate::model::{FrameMaker, Output, PictureSource, Sampler, Workspace, Writer, pictures};

const DEFAULT_AUTHOR: &str = "parapara";
const RATES: RangeInclusive<f64> = 0.01..=240.0;

/// The choices of [`Workspace::create`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CreateOptions {
    /// Pictures a second, from 0.01 to 240. Animations and video keep their length, and each still is one picture. At a
    /// rate that is not one of the console's, pictures are held or dropped to keep time. By default the sources decide,
    /// and stills play at 12.
    pub fps: Option<f64>,
    /// Whether what is too much for one note becomes several.
    pub split: bool,
    /// The kind of note. By default it is a 3DS note or comment if the output ends in `.kwz` or `.kwc`, and otherwise a
    /// DSi note.
    pub kind: Option<NoteKind>,
    /// The settings that creating and editing share.
    pub settings: Settings,
}

impl CreateOptions {
    /// Reads a value for [`CreateOptions::kind`].
    #[doc(hidden)]
    pub fn parse_kind(text: &str) -> Result<NoteKind> {
        names::choose(
            text,
            "no such note",
            [("ppm", NoteKind::Ppm), ("kwz", NoteKind::Kwz), ("kwc", NoteKind::Comment)],
        )
    }

    /// Reads a value for [`CreateOptions::fps`].
    #[doc(hidden)]
    pub fn parse_fps(text: &str) -> Result<f64> {
        checked_fps(text.trim().parse().map_err(|_| Error::request("not a number").expected("12 or 0.5", text))?)
    }
}

fn checked_fps(fps: f64) -> Result<f64> {
    let refused = || Error::request("not a frame rate").expected(format!("{} to {}", RATES.start(), RATES.end()), fps);
    RATES.contains(&fps).then_some(fps).ok_or_else(refused)
}

impl Workspace {
    /// Makes a note from pictures, animations, folders of pictures and videos, one after another, and gives the paths
    /// that it wrote: one, unless the note was split. `warn` is called for each problem that does not stop the work.
    pub fn create(
        &self,
        inputs: &[impl AsRef<Path>],
        output: &Output,
        options: &CreateOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Vec<PathBuf>> {
        let implied = CreateOptions::parse_kind(&output.extension()).ok();
        if options.kind.is_some() && implied.is_some() && options.kind != implied {
            return Err(Error::request(phrase!("{} and the output's extension differ", Setting::To))
                .advising("leave out one of them"));
        }
        match options.kind.or(implied).unwrap_or(NoteKind::Ppm) {
            NoteKind::Ppm => create_as::<ppm::Draft>(NoteKind::Ppm, self, inputs, output, options, warn),
            kind => create_as::<kwz::Draft>(kind, self, inputs, output, options, warn),
        }
    }
}

fn create_as<D: AnyDraft>(
    kind: NoteKind,
    workspace: &Workspace,
    inputs: &[impl AsRef<Path>],
    output: &Output,
    options: &CreateOptions,
    warn: impl Fn(&Error) + Sync,
) -> Result<Vec<PathBuf>> {
    let first = inputs.first().ok_or_else(|| Error::request("a note needs at least one picture"))?.as_ref();
    let mut draft: D = blank_note(workspace, kind, &options.settings, &warn)?;
    let (mut sources, mounted) = (Vec::new(), &workspace.mounting(inputs)?);
    for input in inputs {
        sources.extend(PictureSource::find(mounted, input.as_ref(), &warn)?);
    }
    let speed = match options.fps {
        Some(fps) => pictures::speed_for_rate(D::SPEEDS, checked_fps(fps)?),
        None => pictures::best_speed(&sources, D::SPEEDS)?.unwrap_or(draft.speed()),
    };
    draft.set_speed(speed)?;

    let named_after = workspace.files.absolute(first);
    let stem = if workspace.files.is_folder(first) { named_after.file_name() } else { first.file_stem() };
    let writer =
        Writer::new(workspace, output, sources.iter().map(|source| &source.path).chain(options.settings.paths()));
    let parts = PartWriter::new(&writer, &options.settings, stem.unwrap_or("note".as_ref()).into(), &warn);
    let mut builder = NoteBuilder { options, draft, parts, count: 0, music: Vec::new() };
    if let Music::File(path) = &options.settings.music {
        builder.start_music(sound::read_music::<D>(workspace, path, builder.max_seconds(), &warn)?)?;
    }
    let fps = options.fps.unwrap_or(speed.fps());
    let (mut maker, mut sampler) = (FrameMaker::new(&options.settings.look)?, Sampler::new(speed.fps()));
    for source in &sources {
        if options.settings.music == Music::Own {
            let own =
                source.has_sound().then(|| sound::of_video::<D>(workspace, &source.path, builder.max_seconds(), &warn));
            builder.start_music(own.transpose().within(source.path.display())?.unwrap_or_default())?;
        }
        source.draw(&mut maker, fps, &warn, |frame| {
            (0..sampler.frames_for(1.0 / fps)).try_for_each(|_| builder.push(frame))
        })?;
    }
    builder.finish(&warn)
}

/// A note with no frames, and with every setting that does not depend on them. It is made first, so that a wrong
/// setting fails before any picture is read.
fn blank_note<D: AnyDraft>(
    workspace: &Workspace,
    kind: NoteKind,
    settings: &Settings,
    warn: &dyn Fn(&Error),
) -> Result<D> {
    let (name, id, date) = settings.author.resolve(workspace, DEFAULT_AUTHOR, &D::default_id(settings.console))?;
    let mut draft = D::blank(kind, &name, &id, date)?;
    settings.set_flags_and_effects(workspace, &mut draft, warn)?;
    settings.warn_of_mute_effects(&draft, warn);
    Ok(draft)
}

/// Collects the frames and music of a new note. When splitting, it passes each full part on, so it never holds more
/// than one note's worth of frames.
struct NoteBuilder<'a, D> {
    options: &'a CreateOptions,
    draft: D,
    parts: PartWriter<'a>,
    /// Frames so far, with those of finished parts.
    count: usize,
    /// All the music, from the first frame of the first part on.
    music: Vec<i16>,
}

impl<D: AnyDraft> NoteBuilder<'_, D> {
    fn seconds(&self, frames: usize) -> f64 {
        frames as f64 / self.draft.speed().fps()
    }

    /// How long the result can become.
    fn max_seconds(&self) -> f64 {
        if self.options.split { limits::OUTPUT_SECONDS.most as f64 } else { self.seconds(self.max_frames()) }
    }

    fn max_frames(&self) -> usize {
        let unlimited = self.options.settings.finish.ignore_limits && !self.options.split;
        if unlimited { limits::EDITED_FRAMES.most as usize } else { D::MAX_FRAMES }
    }

    /// Ends the music so far at the next frame, and plays `samples` from there.
    fn start_music(&mut self, samples: Vec<i16>) -> Result<()> {
        let now = sound::samples_in::<D>(self.seconds(self.count));
        if samples.is_empty() && self.music.len() <= now {
            return Ok(());
        }
        self.music.resize(now, 0);
        self.music.extend(samples);
        let written = sound::samples_in::<D>(self.seconds(self.count - self.draft.frames().len()));
        self.draft.set_track(Track::Bgm, &self.music[written..])
    }

    fn push(&mut self, frame: &D::Frame) -> Result<()> {
        let settings = &self.options.settings;
        let mut frame = frame.clone();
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
        if !self.options.split {
            let (seconds, fps) = (self.max_seconds(), self.draft.speed().fps());
            return Err(Error::over_limit(format!(
                "too many frames: a note holds {max_frames}, which last {seconds:.1} s at {fps} frames a second"
            ))
            .advising(phrase!(
                "{} makes several notes, and a lower {} takes fewer frames from an animation or a video",
                Setting::Split,
                Setting::Fps
            )));
        }
        limits::OUTPUT_SECONDS.check(self.seconds(self.count) as u64)?;
        self.name_after_content();
        self.draft.take_part()?.map_or(Ok(()), |part| self.parts.add(&part))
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

    fn finish(mut self, warn: &dyn Fn(&Error)) -> Result<Vec<PathBuf>> {
        if self.count == 0 {
            return Err(Error::request("the input holds no picture"));
        }
        self.options.settings.check_frames(self.count)?;
        if let Music::File(path) = &self.options.settings.music {
            sound::warn_if_cut::<D>(path, &self.music, self.seconds(self.count), warn);
        }
        self.draft.trim_music();
        self.name_after_content();
        while self.options.split
            && let Some(part) = self.draft.take_part()?
        {
            self.parts.add(&part)?;
        }
        let written = self.parts.finish(&self.draft)?;
        if self.options.split {
            self.parts.warn_of_leftovers(&self.draft, &written);
        }
        Ok(written)
    }
}
