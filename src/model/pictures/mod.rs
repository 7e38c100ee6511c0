//! Pictures, animations, folders and videos as a stream of pictures at a fixed rate.

mod folder;
mod still;
mod timing;

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::{AnyFrame, Speed, kwz, ppm};
use parapara_media::import::{self, Bitmap};
use parapara_media::recording;

use crate::model::{FrameMaker, Workspace};
use crate::storage::{FileKind, Streams, Video};
pub(crate) use folder::pictures_in;
pub(crate) use still::Still;
pub(crate) use timing::{Sampler, speed_for_rate};

/// How much of a file's start is read: enough to get past a PNG's colour profile to the chunk that marks it as
/// animated.
const HEAD: usize = 16 << 10;

/// One file that gives pictures.
pub(crate) struct PictureSource {
    workspace: Workspace,
    pub path: PathBuf,
    content: Content,
}

enum Content {
    Picture { may_move: bool },
    Video { video: Video, has_sound: bool },
}

impl PictureSource {
    /// The file at `path`, or the pictures in that folder.
    pub fn find(workspace: &Workspace, path: &Path, warn: &dyn Fn(&Error)) -> Result<Vec<Self>> {
        if workspace.files.is_folder(path) {
            folder::pictures_in(workspace, path, warn)
        } else {
            Ok(vec![Self::open(workspace, path).within(path.display())?])
        }
    }

    fn open(workspace: &Workspace, path: &Path) -> Result<Self> {
        let head = head_of(workspace, path)?;
        if import::is_picture(&head) {
            return Ok(Self::picture(workspace, path.into(), &head));
        }
        if is_note(workspace, path) {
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
        // Text must not reach FFmpeg, which would render it as a scrolling video, or follow it as a playlist to other
        // files.
        let text = String::from_utf8_lossy(&head);
        let is_text = |character: char| {
            character != char::REPLACEMENT_CHARACTER && (character.is_whitespace() || !character.is_control())
        };
        if text.trim_end_matches(char::REPLACEMENT_CHARACTER).chars().all(is_text) {
            return Err(Error::unsupported("this is text, not a picture or a video"));
        }
        match workspace.host.ffmpeg().and_then(|ffmpeg| ffmpeg.probe(path)) {
            Ok(Streams { video: Some(video), has_sound }) => Ok(Self {
                workspace: workspace.clone(),
                path: path.into(),
                content: Content::Video { video, has_sound },
            }),
            Err(error) if !recording::is_recording(&head) => Err(error),
            _ => Err(no_picture()),
        }
    }

    fn picture(workspace: &Workspace, path: PathBuf, head: &[u8]) -> Self {
        // `may_move` is only a hint. It saves decoding a thousand stills an extra time just to learn that they have no
        // timing.
        let may_move = head.starts_with(b"GIF") || head.windows(4).any(|tag| tag == b"acTL" || tag == b"ANIM");
        Self { workspace: workspace.clone(), path, content: Content::Picture { may_move } }
    }

    pub fn has_sound(&self) -> bool {
        matches!(self.content, Content::Video { has_sound: true, .. })
    }

    /// Turns the source into frames with `maker`, at `fps` frames a second, and calls `take` with each.
    pub fn draw<F: AnyFrame>(
        &self,
        maker: &mut FrameMaker<F>,
        fps: f64,
        warn: &dyn Fn(&Error),
        mut take: impl FnMut(&F) -> Result<()>,
    ) -> Result<()> {
        self.read(fps, (F::WIDTH, F::HEIGHT), warn, |picture, frames| {
            let frame = maker.frame_of(picture)?;
            (0..frames).try_for_each(|_| take(&frame))
        })
    }

    /// Calls `take` with each picture that is visible at `fps`, and the number of frames that it fills: one for a
    /// still. `canvas` is the size that the pictures will be fitted to.
    fn read(
        &self,
        fps: f64,
        canvas: (usize, usize),
        warn: &dyn Fn(&Error),
        mut take: impl FnMut(&Bitmap, usize) -> Result<()>,
    ) -> Result<()> {
        let place = self.path.display();
        let read = if let Content::Video { video, .. } = self.content {
            // FFmpeg shrinks the video only to twice the canvas, which leaves enough detail for our own, more careful
            // scaling.
            let size = shrunk_to_cover(video, [2 * canvas.0, 2 * canvas.1]);
            // A still is read at its own rate, so that it gives exactly one frame.
            let fps = if video.is_still { video.fps } else { fps };
            let warn = |warning: &Error| warn(&warning.clone().within(&place));
            self.workspace.host.ffmpeg()?.read_video(&self.path, fps, size, &warn, &mut |frame| take(frame, 1))
        } else {
            let mut sampler = Sampler::new(fps);
            self.each_picture(|picture, seconds| match seconds.map_or(1, |seconds| sampler.frames_for(seconds)) {
                0 => Ok(()),
                frames => take(picture, frames),
            })
        };
        read.within(place)
    }

    /// Calls `take` with each picture of the file and its duration in seconds. A file's only picture has no duration,
    /// whatever the file says.
    fn each_picture(&self, mut take: impl FnMut(&Bitmap, Option<f64>) -> Result<()>) -> Result<()> {
        let blob = self.workspace.files.open(&self.path)?;
        let data = blob.bytes(limits::IMPORTED_BYTES)?;
        let mut pictures = import::frames(&data)?.enumerate().peekable();
        while let Some((index, decoded)) = pictures.next() {
            let (picture, duration) = decoded?;
            let moves = index > 0 || pictures.peek().is_some();
            take(&picture, duration.filter(|_| moves).map(|duration| duration.as_secs_f64()))?;
        }
        Ok(())
    }

    /// The one of `speeds` that best suits the source's timing; `None` for a still.
    fn best_speed(&self, speeds: &[Speed]) -> Result<Option<Speed>> {
        let mut durations = Vec::new();
        match self.content {
            Content::Video { video, .. } if video.is_still => {}
            Content::Video { video, .. } => return Ok(Some(speed_for_rate(speeds, video.fps))),
            Content::Picture { may_move: false } => {}
            Content::Picture { may_move: true } => self.each_picture(|_, seconds| {
                durations.extend(seconds);
                Ok(())
            })?,
        }
        Ok((!durations.is_empty()).then(|| timing::best_speed(speeds, durations)))
    }
}

/// The size at which a large video just covers `width` and `height`. A small one keeps its own.
fn shrunk_to_cover(video: Video, [width, height]: [usize; 2]) -> [usize; 2] {
    let scale = (width as f64 / video.width).max(height as f64 / video.height);
    let scale = scale.min(limits::VIDEO_SIDE.most as f64 / video.width.max(video.height)).min(1.0);
    [video.width, video.height].map(|side| ((side * scale).round() as usize).max(1))
}

/// The fastest of `speeds` that any of `sources` needs, or none if all are stills.
pub(crate) fn best_speed(sources: &[PictureSource], speeds: &[Speed]) -> Result<Option<Speed>> {
    let needs = sources.iter().map(|source| source.best_speed(speeds).within(source.path.display()));
    Ok(needs.collect::<Result<Vec<_>>>()?.into_iter().flatten().min_by_key(|speed| speed.ticks()))
}

pub(crate) fn is_note(workspace: &Workspace, path: &Path) -> bool {
    let is_member = !workspace.files.exists(path) && path != Path::new("-");
    let head = if is_member {
        workspace.open_blob(path).and_then(|blob| Ok(blob.head(HEAD)?.into_owned()))
    } else {
        head_of(workspace, path)
    };
    head.is_ok_and(|head| head.starts_with(ppm::MAGIC) || kwz::kind_of(&head).is_some())
}

/// The start of a file, which must be one that can be read a second time.
pub(crate) fn head_of(workspace: &Workspace, path: &Path) -> Result<Vec<u8>> {
    if path == Path::new("-") || workspace.files.status(path)?.kind != FileKind::File {
        return Err(Error::request("pictures, video and sound must come from a file, not a pipe or a folder"));
    }
    Ok(workspace.files.open(path)?.head(HEAD)?.into_owned())
}
