//! Pictures, animations, folders and videos as a stream of pictures at a fixed rate.

pub(crate) mod captured;
mod folder;
mod reel;
mod sprite;
mod still;
mod timing;

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::{AnyFrame, Speed, kwz, ppm};
use parapara_media::aseprite::{self, Sprite};
use parapara_media::import;
use parapara_media::recording;

use crate::model::Workspace;
use crate::model::notes::aseprite::console_of;
use crate::storage::{FileKind, Streams, Video};
use captured::Captured;
pub(crate) use folder::pictures_in;
use reel::Take;
pub(crate) use reel::{Reel, Window};
pub(crate) use sprite::NoteInLayers;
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
    Sprite { frames: u16 },
    Captured,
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
        if head.starts_with(captured::MAGIC) {
            return Ok(Self { workspace: workspace.clone(), path: path.into(), content: Content::Captured });
        }
        if is_drawable(&head) {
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
        let content =
            aseprite::frame_count(head).map_or(Content::Picture { may_move }, |frames| Content::Sprite { frames });
        Self { workspace: workspace.clone(), path, content }
    }

    pub fn has_sound(&self) -> bool {
        matches!(self.content, Content::Video { has_sound: true, .. } | Content::Captured)
    }

    /// Whether it is surely a single picture, which is one frame at any speed.
    pub fn is_still(&self) -> bool {
        match self.content {
            Content::Picture { may_move } => !may_move,
            Content::Video { video, .. } => video.is_still,
            Content::Sprite { frames } => frames == 1,
            Content::Captured => false,
        }
    }

    /// The frames a second of a video.
    pub fn fps(&self) -> Option<f64> {
        if let Content::Video { video, .. } = self.content { Some(video.fps) } else { None }
    }

    /// The extension of the note that an Aseprite file was made from.
    pub fn made_from(&self) -> Result<Option<String>> {
        let Content::Sprite { .. } = self.content else { return Ok(None) };
        self.with_file(|file| Ok(console_of(&Sprite::parse(file)?).map(str::to_owned))).within(self.path.display())
    }

    fn with_file<T>(&self, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        read(&self.workspace.files.open(&self.path)?.bytes(limits::IMPORTED_BYTES)?)
    }

    /// Offers `take` each picture that lies in the reel's window.
    pub fn read<F: AnyFrame>(&self, reel: &mut Reel<'_, F>, take: &mut Take<'_, F>) -> Result<()> {
        let (place, warn_of_all) = (self.path.display(), reel.warn);
        let warn = &|warning: &Error| warn_of_all(&warning.clone().within(&place));
        let mut own = Reel { maker: &mut *reel.maker, note_in_layers: None, warn, ..*reel };
        let read = self.read_own(&mut own, take).within(&place);
        (reel.window, reel.note_in_layers) = (own.window, own.note_in_layers);
        read
    }

    fn read_own<F: AnyFrame>(&self, reel: &mut Reel<'_, F>, take: &mut Take<'_, F>) -> Result<()> {
        let period = 1.0 / reel.fps;
        if reel.window.is_over() || (self.is_still() && reel.window.skip >= period) {
            reel.window.cut(period);
            return Ok(());
        }
        match self.content {
            Content::Video { video, .. } => self.read_video(video, reel, take),
            Content::Sprite { .. } => self.with_file(|file| sprite::read(&Sprite::parse(file)?, reel, take)),
            Content::Captured => self.with_file(|file| {
                let mut pictures = Captured::parse(file)?.pictures.into_iter();
                pictures.try_for_each(|(seconds, file)| {
                    reel.offer(seconds, take, &mut |maker| maker.draw(&import::picture(file)?))
                })
            }),
            Content::Picture { .. } => self.with_file(|file| {
                let mut pictures = import::frames(file)?;
                while let Some((picture, duration)) =
                    (!reel.window.is_over()).then(|| pictures.next()).flatten().transpose()?
                {
                    let seconds = duration.map_or(period, |duration| duration.as_secs_f64());
                    reel.offer(seconds, take, &mut |maker| maker.draw(&picture))?;
                }
                Ok(())
            }),
        }
    }

    fn read_video<F: AnyFrame>(&self, video: Video, reel: &mut Reel<'_, F>, take: &mut Take<'_, F>) -> Result<()> {
        // FFmpeg shrinks the video only to twice the canvas, which leaves enough detail for our own, more careful scaling.
        let size = shrunk_to_cover(video, [2 * F::WIDTH, 2 * F::HEIGHT]);
        // A still is read at its own rate, so that it gives exactly one frame.
        let (fps, period) = (if video.is_still { video.fps } else { reel.fps }, 1.0 / reel.fps);
        // Where other sources follow, the frames before the window are counted, in case the video ends among them.
        let start = if reel.is_alone && !video.is_still { std::mem::take(&mut reel.window.skip) } else { 0.0 };
        let seconds = start..start + reel.window.skip + reel.window.left + 1.0 / fps;
        self.workspace.host.ffmpeg()?.read_video(&self.path, fps, size, seconds, reel.warn, &mut |picture| {
            reel.offer(period, take, &mut |maker| maker.draw(picture))
        })
    }

    /// The one of `speeds` that best suits the source's timing; `None` for a still.
    fn best_speed(&self, speeds: &[Speed]) -> Result<Option<Speed>> {
        let for_durations =
            |durations: Vec<f64>| (!durations.is_empty()).then(|| timing::best_speed(speeds, durations));
        match self.content {
            Content::Sprite { .. } => self.with_file(|file| Ok(sprite::best_speed(&Sprite::parse(file)?, speeds))),
            _ if self.is_still() => Ok(None),
            Content::Video { video, .. } => Ok(Some(speed_for_rate(speeds, video.fps))),
            Content::Captured => self.with_file(|file| {
                Ok(for_durations(Captured::parse(file)?.pictures.iter().map(|picture| picture.0).collect()))
            }),
            Content::Picture { .. } => self.with_file(|file| {
                let seconds =
                    import::frames(file)?.map(|decoded| Ok(decoded?.1.map(|duration| duration.as_secs_f64())));
                seconds.filter_map(Result::transpose).collect::<Result<_>>().map(for_durations)
            }),
        }
    }
}

/// Whether a file that starts with `head` is a picture or an animation that we decode ourselves.
fn is_drawable(head: &[u8]) -> bool {
    import::is_picture(head) || aseprite::frame_count(head).is_some()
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
