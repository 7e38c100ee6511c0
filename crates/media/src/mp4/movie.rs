//! Animations in turn as one video, with a second of picture and of sound at a time.

use std::io::{Seek, Write};

use parapara_core::{Animation, Error, Frame, Result, Within};

use super::{
    audio::Audio,
    boxes::Atom,
    chapters::Chapters,
    file::File,
    index::{self, TIMESCALE},
    options::Options,
    outline::Outline,
    video::Video,
};
use crate::{raster::Raster, sound::Signal};

const REPEAT: Frame<'static> = Frame { pixels: &[], changed_rows: 0..0, shift: (0, 0) };

pub(super) struct Movie<'a, W: Write> {
    /// Those that are still to come.
    clips: &'a [Outline],
    tracks: Tracks<'a>,
    /// The output, until the first animation is added and it becomes `file`.
    out: Option<W>,
    file: Option<File<W>>,
}

struct Tracks<'a> {
    video: Video,
    audio: Option<Audio>,
    chapters: Option<Chapters<'a>>,
    options: &'a Options,
}

struct Silence;

impl Signal for Silence {
    fn append(&mut self, _: &mut Vec<f32>) -> bool {
        false
    }

    fn rewind(&mut self) -> Result<()> {
        Ok(())
    }
}

impl<'a, W: Write + Seek> Movie<'a, W> {
    /// `video` must have been made for `clips`.
    pub fn new(out: W, clips: &'a [Outline], video: Video, audio: Option<Audio>, options: &'a Options) -> Self {
        let chapter = |clip: &'a Outline| Some((clip.chapter.as_deref()?, video.pace.samples(clip).flatten().sum()));
        let chapters = clips.iter().map(chapter).collect::<Option<_>>().map(Chapters::new);
        Self { clips, tracks: Tracks { video, audio, chapters, options }, out: Some(out), file: None }
    }

    /// Writes the next animation. The last one completes the file.
    pub fn add(&mut self, animation: &mut dyn Animation, sound: Option<&mut dyn Signal>) -> Result<()> {
        let info = animation.info();
        let matches = |clip: &Outline| {
            (clip.info.width, clip.info.height) == (info.width, info.height)
                && clip.durations().eq(info.durations.iter().copied())
        };
        let clip = self.clips.first().filter(|clip| matches(clip)).ok_or_else(changed)?;
        let raster = Raster::of_animation(info, self.tracks.options.scale)?;
        self.tracks.video.start(info);
        if let Some(out) = self.out.take() {
            self.file = Some(self.tracks.open(out, self.clips.len())?);
        }
        let mut file = self.file.take().ok_or_else(changed)?;
        let mut silence = Silence;
        let sound: &mut dyn Signal = if let Some(sound) = sound { sound } else { &mut silence };
        self.tracks.write(clip, raster, animation, sound, &mut file)?;
        if let Some(audio) = &mut self.tracks.audio {
            if self.clips.len() == 1 { audio.finish(sound, &mut file)? } else { audio.cut() }
        }
        if self.clips.len() == 1 {
            file.finish(self.tracks.index()?)?;
        } else {
            self.file = Some(file);
        }
        self.clips = &self.clips[1..];
        Ok(())
    }

    /// Fails if an animation was not added.
    pub fn check_complete(&self) -> Result<()> {
        if self.clips.is_empty() { Ok(()) } else { Err(changed()) }
    }
}

fn changed() -> Error {
    Error::request("an animation changed while the video was being written")
}

impl Tracks<'_> {
    fn index(&self) -> Result<[Atom<'_>; 2]> {
        let mut tracks = vec![self.video.media()?];
        tracks.extend(self.audio.as_ref().map(|audio| audio.media(2)));
        tracks.extend(self.chapters.as_ref().map(Chapters::media));
        Ok(index::build(tracks, self.chapters.as_ref().and_then(Chapters::nero_list), self.options))
    }

    fn open<W: Write + Seek>(&mut self, out: W, clips: usize) -> Result<File<W>> {
        let growth = self.video.track.max_growth(clips)
            + self.video.max_key_bytes(clips)
            + self.audio.as_ref().map_or(0, |audio| audio.track.max_growth(clips + 1))
            + self.chapters.as_ref().map_or(0, Chapters::growth);
        let mut file = File::new(out, &self.index()?, growth)?;
        self.chapters.as_mut().map_or(Ok(()), |chapters| chapters.write(&mut file))?;
        Ok(file)
    }

    fn write(
        &mut self,
        clip: &Outline,
        raster: Raster,
        animation: &mut dyn Animation,
        sound: &mut dyn Signal,
        file: &mut File<impl Write + Seek>,
    ) -> Result<()> {
        for (index, durations) in self.video.pace.samples(clip).enumerate() {
            for (showing, duration) in durations.enumerate() {
                let second = self.video.time / u64::from(TIMESCALE);
                let frame = if showing == 0 { raster.frame(animation, index)? } else { REPEAT };
                let changed = &frame.pixels[raster.span(&frame.changed_rows)];
                raster.check_indices(changed).within(format_args!("frame {index}"))?;
                self.video.write(&frame, duration, file)?;
                if self.video.time / u64::from(TIMESCALE) > second {
                    self.let_sound_catch_up(sound, file)?;
                }
            }
        }
        self.let_sound_catch_up(sound, file)
    }

    fn let_sound_catch_up(&mut self, sound: &mut dyn Signal, file: &mut File<impl Write + Seek>) -> Result<()> {
        self.video.track.end_chunk();
        let Some(audio) = &mut self.audio else { return Ok(()) };
        audio.fill_to(Audio::sample_at(self.video.time, audio.track.timescale), sound, file)
    }
}
