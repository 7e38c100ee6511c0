//! What the drafts of both consoles have in common.

use std::fmt::Debug;
use std::ops::Range;

use parapara_core::names::alternatives;
use parapara_core::{Error, Pcm, Result};

use super::frame::AnyFrame;
use super::sealed::Sealed;
use crate::kwz::JpegEncoder;
use crate::{Authors, ConsoleId, NoteKind, PrivateKey, Salvage, Speed, Timestamp, Track};

/// A [`ppm::Draft`](crate::ppm::Draft) or a [`kwz::Draft`](crate::kwz::Draft). No other type can implement it.
///
/// Most methods are the drafts' own methods of the same name, whose documentation has the details. An author's ID is
/// text here, as in [`Authors`], because each console has its own form of it.
///
/// ```
/// use parapara_core::Result;
/// use parapara_flipnote::{AnyDraft, AnyFrame, Ink, Note, NoteKind, Timestamp, kwz, ppm};
///
/// fn red_diagonal<D: AnyDraft>(kind: NoteKind, jpeg: kwz::JpegEncoder) -> Result<Vec<u8>> {
///     let mut draft = D::blank(kind, "Ada", &D::default_id(None), Timestamp(800_000_000))?;
///     let mut frame = D::Frame::default();
///     frame.set_pen(0, 0, Ink::Red)?;
///     frame.layers_mut()[0] = D::Frame::layer_from(|x, y| u8::from(x == y));
///     draft.push(frame);
///     draft.to_bytes(jpeg)
/// }
///
/// // Only a 3DS note has a JPEG thumbnail. `parapara_media::jpeg::encode` makes a real one.
/// let jpeg: kwz::JpegEncoder = |_, _, _| Ok(Vec::new());
/// let dsi = red_diagonal::<ppm::Draft>(NoteKind::Ppm, jpeg)?;
/// let three_ds = red_diagonal::<kwz::Draft>(NoteKind::Kwz, jpeg)?;
/// assert_eq!(Note::parse(&dsi)?.metadata().width, 256);
/// assert_eq!(Note::parse(&three_ds)?.metadata().width, 320);
/// # Ok::<(), parapara_core::Error>(())
/// ```
pub trait AnyDraft: Sealed + Debug + Clone + Send + Sync {
    /// `DSi` or `3DS`.
    const CONSOLE: &str;
    /// `ppm` or `kwz`.
    const EXTENSION: &str;
    /// Samples a second, in every track.
    const SAMPLE_RATE: u32;
    /// The console's speeds, from the slowest.
    const SPEEDS: &[Speed];
    /// The console's sound effects: every track but the music.
    const EFFECTS: &[Track];
    /// The most frames that a console holds in one note.
    const MAX_FRAMES: usize;

    /// One frame.
    type Frame: AnyFrame;

    /// A silent note with no frames yet. `kind` chooses among the 3DS's formats, and a DSi's draft ignores it.
    fn blank(kind: NoteKind, name: &str, id: &str, time: Timestamp) -> Result<Self>;
    /// An ID for an author who gives none: that of `console` in a DSi note, and otherwise zeros.
    fn default_id(console: Option<ConsoleId>) -> String;
    /// Opens a file of this console's.
    fn from_bytes(data: &[u8]) -> Result<Self>;
    /// Opens what is left of a damaged file. See [`ppm::Draft::salvage`](crate::ppm::Draft::salvage).
    fn salvage(data: &[u8], keep_time: bool) -> Result<Salvage<Self>>;

    /// The file, which keeps its signature only if nothing has changed. A DSi's draft never calls `jpeg`.
    fn to_bytes(&self, jpeg: JpegEncoder) -> Result<Vec<u8>>;
    /// The file, signed with `key`.
    fn to_signed_bytes(&self, key: &PrivateKey, jpeg: JpegEncoder) -> Result<Vec<u8>>;
    /// Fails if `key` has the wrong size to sign this console's notes.
    fn check_key(key: &PrivateKey) -> Result<()>;
    /// Whether it was opened from a file, and would be written as the same bytes.
    fn is_unchanged(&self) -> bool;
    /// Each of the console's limits that the draft passes, with what would help.
    fn over_limits(&self) -> Vec<Error>;
    /// If not all frames fit one note, removes as many as do and gives them as a note.
    fn take_part(&mut self) -> Result<Option<Self>>;

    /// The frames.
    fn frames(&self) -> &[Self::Frame];
    /// The frames, to change.
    fn frames_mut(&mut self) -> &mut [Self::Frame];
    /// Adds a frame at the end.
    fn push(&mut self, frame: Self::Frame);
    /// Adds frames before frame `at`, or at the end if that is the number of frames. The music stays as it is.
    fn insert(&mut self, at: usize, frames: impl IntoIterator<Item = Self::Frame>) -> Result<()>;
    /// Removes frames. The music stays as it is.
    fn delete(&mut self, frames: Range<usize>) -> Result<()>;
    /// Keeps only these frames, and the music that plays during them.
    fn trim(&mut self, frames: Range<usize>) -> Result<()>;
    /// Reverses the order of the frames. The music stays as it is.
    fn reverse(&mut self);
    /// The frame from which the thumbnail is made.
    fn thumbnail_frame(&self) -> usize;
    /// Sets [`thumbnail_frame`](Self::thumbnail_frame) to a frame that the draft has.
    fn set_thumbnail_frame(&mut self, index: usize) -> Result<()>;

    /// The speed at which it plays.
    fn speed(&self) -> Speed;
    /// Sets one of [`SPEEDS`](Self::SPEEDS). Music that is already there speeds up or slows down with it.
    fn set_speed(&mut self, speed: Speed) -> Result<()>;
    /// Whether it starts again at its end.
    fn looping(&self) -> bool;
    /// Sets [`looping`](Self::looping).
    fn set_looping(&mut self, looping: bool);
    /// Whether its author forbade changes by others. A draft does not enforce that.
    fn locked(&self) -> bool;
    /// Sets [`locked`](Self::locked).
    fn set_locked(&mut self, locked: bool);
    /// For each layer, from the top, whether it is shown.
    fn layers_visible(&self) -> Vec<bool>;
    /// Sets [`layers_visible`](Self::layers_visible). It panics if `visible` has fewer values than there are layers.
    fn set_layers_visible(&mut self, visible: &[bool]);

    /// A track, or `None` if it is empty.
    fn track(&self, track: Track) -> Option<Pcm>;
    /// Replaces a track with mono samples at [`SAMPLE_RATE`](Self::SAMPLE_RATE). No samples remove it.
    fn set_track(&mut self, track: Track, samples: &[i16]) -> Result<()>;
    /// Removes a track, and for an effect the flags that start it.
    fn remove_track(&mut self, track: Track) -> Result<()>;
    /// Drops the music that outlasts the frames.
    fn trim_music(&mut self);
    /// The speed at which the music sounds as it was recorded.
    fn bgm_speed(&self) -> Speed;
    /// Sets [`bgm_speed`](Self::bgm_speed). Call it after [`set_track`](Self::set_track), which sets it too.
    fn set_bgm_speed(&mut self, speed: Speed) -> Result<()>;

    /// Who made it.
    fn authors(&self) -> Authors;
    /// Sets the names, IDs and filenames outright. To record an edit, use [`save_as`](Self::save_as).
    fn set_authors(&mut self, authors: &Authors) -> Result<()>;
    /// Records an edit as a console does: a new author becomes the current one, and the last becomes the parent.
    fn save_as(&mut self, name: &str, id: &str, time: Timestamp) -> Result<()>;
    /// When it was started, which only 3DS notes say.
    fn created(&self) -> Option<Timestamp>;
    /// Sets [`created`](Self::created). It fails for a DSi note.
    fn set_created(&mut self, time: Timestamp) -> Result<()>;
    /// When it was last saved.
    fn modified(&self) -> Timestamp;
    /// Sets [`modified`](Self::modified) alone.
    fn set_modified(&mut self, time: Timestamp);
    /// Gives the note a filename of its own, which follows from the old one and `salt`.
    fn rename(&mut self, salt: u64);
    /// The file's name on a card, with its extension. Only a DSi note's name depends on whose card it is.
    fn name_on_disk(&self, console: Option<ConsoleId>) -> String;

    /// The most samples that a console holds in a track.
    #[doc(hidden)]
    fn max_samples(track: Track) -> usize;
    /// Everything about the file that its pictures and sound do not say, as opaque bytes.
    #[doc(hidden)]
    fn export_layout(&self) -> Result<Vec<u8>>;
    /// The draft that `export_layout` was called on, without its frames. Push the frames, then set the tracks and any
    /// fields: whatever equals the original is stored as it was, and if all does, the file is the same.
    #[doc(hidden)]
    fn from_layout(layout: &[u8]) -> Result<Self>;

    /// The one of [`SPEEDS`](Self::SPEEDS) that shows exactly `fps` frames a second.
    fn speed_of(fps: f64) -> Result<Speed> {
        Self::SPEEDS.iter().copied().find(|speed| speed.fps() == fps).ok_or_else(|| {
            let known: Vec<_> = Self::SPEEDS.iter().map(|speed| speed.fps().to_string()).collect();
            Error::request("no such speed").expected(alternatives(known.iter().map(String::as_str)), fps)
        })
    }

    /// The index of an effect in [`AnyFrame::effects`]. It fails if `track` is not one of [`EFFECTS`](Self::EFFECTS).
    fn effect_index(track: Track) -> Result<usize> {
        Self::EFFECTS.iter().position(|&effect| effect == track).ok_or_else(|| {
            let known = alternatives(Self::EFFECTS.iter().map(|effect| effect.name()));
            Error::request(format!("not an effect of a {} note", Self::CONSOLE)).expected(known, track)
        })
    }
}

/// Implements the methods of [`AnyDraft`] that both drafts already have with the same signature, by calling those.
macro_rules! forward_to_inherent_methods {
    () => {
        forward_to_inherent_methods! {
            fn from_bytes(data: &[u8]) -> Result<Self>;
            fn salvage(data: &[u8], keep_time: bool) -> Result<Salvage<Self>>;
            fn check_key(key: &PrivateKey) -> Result<()>;
            fn is_unchanged(self: &Self) -> bool;
            fn over_limits(self: &Self) -> Vec<Error>;
            fn take_part(self: &mut Self) -> Result<Option<Self>>;
            fn frames(self: &Self) -> &[Frame];
            fn frames_mut(self: &mut Self) -> &mut [Frame];
            fn push(self: &mut Self, frame: Frame);
            fn insert(self: &mut Self, at: usize, frames: impl IntoIterator<Item = Frame>) -> Result<()>;
            fn delete(self: &mut Self, frames: Range<usize>) -> Result<()>;
            fn trim(self: &mut Self, frames: Range<usize>) -> Result<()>;
            fn reverse(self: &mut Self);
            fn thumbnail_frame(self: &Self) -> usize;
            fn set_thumbnail_frame(self: &mut Self, index: usize) -> Result<()>;
            fn speed(self: &Self) -> Speed;
            fn set_speed(self: &mut Self, speed: Speed) -> Result<()>;
            fn looping(self: &Self) -> bool;
            fn set_looping(self: &mut Self, looping: bool);
            fn locked(self: &Self) -> bool;
            fn set_locked(self: &mut Self, locked: bool);
            fn track(self: &Self, track: Track) -> Option<Pcm>;
            fn set_track(self: &mut Self, track: Track, samples: &[i16]) -> Result<()>;
            fn remove_track(self: &mut Self, track: Track) -> Result<()>;
            fn trim_music(self: &mut Self);
            fn bgm_speed(self: &Self) -> Speed;
            fn set_bgm_speed(self: &mut Self, speed: Speed) -> Result<()>;
            fn authors(self: &Self) -> Authors;
            fn set_authors(self: &mut Self, authors: &Authors) -> Result<()>;
            fn modified(self: &Self) -> Timestamp;
            fn set_modified(self: &mut Self, time: Timestamp);
            fn rename(self: &mut Self, salt: u64);
            fn max_samples(track: Track) -> usize;
            fn export_layout(self: &Self) -> Result<Vec<u8>>;
            fn from_layout(layout: &[u8]) -> Result<Self>;
        }
    };
    ($(fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?;)+) => {
        $(fn $name($($argument: $kind),*) $(-> $result)? {
            Self::$name($($argument),*)
        })+
    };
}

pub(super) use forward_to_inherent_methods;
