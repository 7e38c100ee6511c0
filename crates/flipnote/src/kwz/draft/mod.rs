//! The editable 3DS note.

mod authorship;
mod layout;
mod layout_file;
mod read;
mod salvage;
mod tracks;
mod write;

use std::ops::Range;

use parapara_core::{Error, Result};

use super::Frame;
use super::check::MAX_FRAMES;
use super::header::{Header, LOCKED, LOOP, speed_to_stored};
use super::names::{Filename, Id};
use crate::author::StoredName;
use crate::{NoteKind, Speed, Timestamp, Track};
use layout::Layout;
use tracks::Recording;
pub use write::JpegEncoder;

/// A 3DS note, comment or folder icon that is being made or edited. It works as [`ppm::Draft`](crate::ppm::Draft) does.
///
/// An opened file that is left unchanged gives back the same bytes. Layers and tracks keep their bytes unless they
/// have changed.
#[derive(Debug, Clone)]
pub struct Draft {
    kind: NoteKind,
    /// Its frame count and thumbnail frame are derived on writing.
    header: Header,
    stored_bgm_speed: u32,
    frames: Vec<Frame>,
    thumbnail_frame: usize,
    tracks: [Recording; 5],
    layout: Layout,
}

impl Draft {
    /// The most frames that a console holds in one note.
    pub const MAX_FRAMES: usize = MAX_FRAMES;

    /// The earlier name of [`Draft::MAX_FRAMES`].
    #[deprecated(note = "renamed to `MAX_FRAMES`")]
    pub const MOST_FRAMES: usize = MAX_FRAMES;

    /// A silent, looping note at 12 frames a second, with no frames yet. `name` has at most 10 characters.
    pub fn new(name: &str, id: Id, time: Timestamp) -> Result<Self> {
        let header = Header {
            created: time,
            modified: time,
            ids: [id; 3],
            names: [StoredName::new(name)?; 3],
            filenames: [Filename::new(id, time, time); 3],
            flags: LOOP,
            speed: Speed::THREE_DS[7],
            ..Header::of_icon()
        };
        Self::with_header(NoteKind::Kwz, header)
    }

    fn with_header(kind: NoteKind, header: Header) -> Result<Self> {
        let (frames, tracks, layout) = Default::default();
        let stored_bgm_speed = speed_to_stored(header.speed)?.into();
        Ok(Self { kind, thumbnail_frame: 0, header, stored_bgm_speed, frames, tracks, layout })
    }

    /// Whether it is a note, a comment or an icon.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// Sets [`Draft::kind`]. A comment or an icon can be written only with one frame and no sound.
    pub fn set_kind(&mut self, kind: NoteKind) -> Result<()> {
        if kind == NoteKind::Ppm {
            return Err(Error::request("a 3DS note cannot be written as a DSi's"));
        }
        if std::mem::replace(&mut self.kind, kind) != kind {
            self.layout.sections.clear();
        }
        Ok(())
    }

    /// The speed at which it plays.
    pub fn speed(&self) -> Speed {
        self.header.speed
    }

    /// Sets one of [`Speed::THREE_DS`]. Music that is already there speeds up or slows down with it.
    pub fn set_speed(&mut self, speed: Speed) -> Result<()> {
        speed_to_stored(speed).map(|_| self.header.speed = speed)
    }

    /// Whether it starts again at its end.
    pub fn looping(&self) -> bool {
        self.header.flags & LOOP != 0
    }

    /// Sets [`Draft::looping`].
    pub fn set_looping(&mut self, looping: bool) {
        self.header.flags = self.header.flags & !LOOP | if looping { LOOP } else { 0 };
    }

    /// Whether its author forbade changes by others. A draft does not enforce that.
    pub fn locked(&self) -> bool {
        self.header.flags & LOCKED != 0
    }

    /// Sets [`Draft::locked`].
    pub fn set_locked(&mut self, locked: bool) {
        self.header.flags = self.header.flags & !LOCKED | if locked { LOCKED } else { 0 };
    }

    /// For layers A, B and C, whether each is shown.
    pub fn layers_visible(&self) -> [bool; 3] {
        [1, 2, 4].map(|flag| self.header.hidden & flag == 0)
    }

    /// Sets [`Draft::layers_visible`].
    pub fn set_layers_visible(&mut self, visible: [bool; 3]) {
        let hidden = visible.iter().rev().fold(0, |flags, &visible| flags << 1 | u8::from(!visible));
        self.header.hidden = self.header.hidden & !7 | hidden;
    }

    crate::editing::frame_editing!();

    /// Each of the console's limits that the draft passes, with what would help.
    pub fn over_limits(&self) -> Vec<Error> {
        let too_many = (self.frames.len() > MAX_FRAMES).then(|| {
            let error = Error::over_limit("too many frames for a console").advising("trim or split the note");
            error.expected(format_args!("at most {MAX_FRAMES}"), self.frames.len())
        });
        too_many.into_iter().chain(Track::ALL.into_iter().filter_map(|track| self.track_over_limit(track))).collect()
    }

    /// If not all frames fit one note, removes as many as do and gives them as a note, with their share of the music
    /// and a filename of their own. It fails if an effect is too long, which no cut helps.
    pub fn take_part(&mut self) -> Result<Option<Self>> {
        if let Some(error) = Track::ALL[1..].iter().find_map(|&track| self.track_over_limit(track)) {
            return Err(error);
        }
        let count = (1..=self.frames.len().min(MAX_FRAMES)).take_while(|&count| self.music_fits(count)).count();
        if count == self.frames.len() {
            return Ok(None);
        }
        let mut part = self.clone();
        part.trim(0..count)?;
        part.thumbnail_frame = if self.thumbnail_frame < count { self.thumbnail_frame } else { 0 };
        self.tracks[0] = self.music_during(count..usize::MAX);
        self.delete(0..count)?;
        part.rename(0);
        self.rename(1);
        Ok(Some(part))
    }
}
