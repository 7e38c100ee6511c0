//! Pictures, animations, folders and videos as a stream of pictures at a fixed rate. Nothing here knows a note's format.

mod folder;
mod timing;

use std::fs;
use std::path::{Path, PathBuf};

use parapara_core::phrase;
use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{Speed, kwz, ppm};
use parapara_media::import::{self, Bitmap};
use parapara_media::recording;

use crate::ffmpeg::{self, Video};
use crate::input::{Blob, open_blob};
pub(crate) use folder::pictures_in;
pub(crate) use timing::{Sampler, speed_for_rate};

/// Enough to reach the chunk that marks a PNG as animated, past a colour profile.
const HEAD: usize = 16 << 10;

/// One file that gives pictures.
pub(crate) struct Source {
    pub path: PathBuf,
    kind: Kind,
}

enum Kind {
    Picture { may_move: bool },
    Video { video: Video, has_sound: bool },
}

impl Source {
    /// The file at `path`, or the pictures in that folder.
    pub fn find(path: &Path, warn: &dyn Fn(&Error)) -> Result<Vec<Self>> {
        if path.is_dir() { folder::pictures_in(path, warn) } else { Ok(vec![Self::open(path).within(path.display())?]) }
    }

    fn open(path: &Path) -> Result<Self> {
        let head = head_of(path)?;
        if import::is_picture(&head) {
            return Ok(Self::picture(path.into(), &head));
        }
        if is_note(path) {
            return Err(Error::request("this is a note already").advising(phrase!(
                "change it with {}, or join notes with {}",
                Operation::Edit,
                Operation::Edit.with(Setting::Append)
            )));
        }
        let no_picture =
            || Error::request("the file holds no picture").advising(phrase!("give sound with {}", Setting::Audio));
        if head.is_empty() {
            return Err(Error::malformed("the file is empty"));
        }
        // FFmpeg would film a text scrolling by, or follow it as a playlist to other files.
        let text = String::from_utf8_lossy(&head);
        let is_text =
            |glyph: char| glyph != char::REPLACEMENT_CHARACTER && (glyph.is_whitespace() || !glyph.is_control());
        if text.trim_end_matches(char::REPLACEMENT_CHARACTER).chars().all(is_text) {
            return Err(Error::unsupported("this is text, not a picture or a video"));
        }
        match ffmpeg::probe(path) {
            Ok(ffmpeg::Streams { video: Some(video), has_sound }) => {
                Ok(Self { path: path.into(), kind: Kind::Video { video, has_sound } })
            }
            Err(error) if !recording::is_recording(&head) => Err(error),
            _ => Err(no_picture()),
        }
    }

    fn picture(path: PathBuf, head: &[u8]) -> Self {
        // Only a hint, which saves decoding a thousand stills once more to learn that they have no timing.
        let may_move = head.starts_with(b"GIF") || head.windows(4).any(|tag| tag == b"acTL" || tag == b"ANIM");
        Self { path, kind: Kind::Picture { may_move } }
    }

    pub fn has_sound(&self) -> bool {
        matches!(self.kind, Kind::Video { has_sound: true, .. })
    }

    /// Hands over each picture that is seen at `fps`, and the number of frames that it fills: one for a still.
    /// `canvas` is the size that they will be fitted to.
    pub fn read(
        &self,
        fps: f64,
        canvas: (usize, usize),
        warn: &dyn Fn(&Error),
        mut take: impl FnMut(&Bitmap, usize) -> Result<()>,
    ) -> Result<()> {
        let place = self.path.display();
        let read = if let Kind::Video { video, .. } = self.kind {
            // Twice the canvas leaves the last, careful step of fitting something to work with.
            let cover = (2 * canvas.0, 2 * canvas.1);
            // At its own rate a still is one frame.
            let fps = if video.is_still { video.fps } else { fps };
            video.read(&self.path, fps, cover, &|warning| warn(&warning.clone().within(&place)), |frame| take(frame, 1))
        } else {
            let mut sampler = Sampler::new(fps);
            self.each_picture(|picture, seconds| match seconds.map_or(1, |seconds| sampler.frames_for(seconds)) {
                0 => Ok(()),
                frames => take(picture, frames),
            })
        };
        read.within(place)
    }

    /// A picture that is alone in its file has no duration, whatever the file says.
    fn each_picture(&self, mut take: impl FnMut(&Bitmap, Option<f64>) -> Result<()>) -> Result<()> {
        let blob = Blob::open(&self.path)?;
        let data = blob.bytes(limits::IMPORTED_BYTES)?;
        let mut pictures = import::frames(&data)?.enumerate().peekable();
        while let Some((index, decoded)) = pictures.next() {
            let (picture, duration) = decoded?;
            let moves = index > 0 || pictures.peek().is_some();
            take(&picture, duration.filter(|_| moves).map(|duration| duration.as_secs_f64()))?;
        }
        Ok(())
    }

    /// The one of `speeds` that suits its timing, if it has any.
    fn best_speed(&self, speeds: &[Speed]) -> Result<Option<Speed>> {
        let mut durations = Vec::new();
        match self.kind {
            Kind::Video { video, .. } if video.is_still => {}
            Kind::Video { video, .. } => return Ok(Some(speed_for_rate(speeds, video.fps))),
            Kind::Picture { may_move: false } => {}
            Kind::Picture { may_move: true } => self.each_picture(|_, seconds| {
                durations.extend(seconds);
                Ok(())
            })?,
        }
        Ok((!durations.is_empty()).then(|| timing::best_speed(speeds, durations)))
    }
}

/// The fastest of `speeds` that any of `sources` needs, or none if all are stills.
pub(super) fn best_speed(sources: &[Source], speeds: &[Speed]) -> Result<Option<Speed>> {
    let needs = sources.iter().map(|source| source.best_speed(speeds).within(source.path.display()));
    Ok(needs.collect::<Result<Vec<_>>>()?.into_iter().flatten().min_by_key(|speed| speed.ticks()))
}

pub(super) fn is_note(path: &Path) -> bool {
    let is_member = !path.exists() && path != Path::new("-");
    let head =
        if is_member { open_blob(path).and_then(|blob| Ok(blob.head(HEAD)?.into_owned())) } else { head_of(path) };
    head.is_ok_and(|head| head.starts_with(ppm::MAGIC) || kwz::kind_of(&head).is_some())
}

/// The start of a file, which must be one that can be read a second time.
pub(super) fn head_of(path: &Path) -> Result<Vec<u8>> {
    if path == Path::new("-") || !fs::metadata(path)?.is_file() {
        return Err(Error::request("pictures, video and sound must come from a file, not a pipe or a folder"));
    }
    Ok(Blob::open(path)?.head(HEAD)?.into_owned())
}
