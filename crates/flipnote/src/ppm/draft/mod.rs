//! The editable note.

mod authorship;
mod editing;
mod layout;
mod layout_file;
mod limits;
mod read;
mod salvage;
mod write;

use parapara_core::{Error, Pcm, Result};

use super::frames::{HIDE_LAYER, LOOP};
use super::header::Header;
use super::{Frame, sound};
use crate::author::StoredName;
use crate::{ConsoleId, Speed, Timestamp, Track};
use layout::Layout;
pub(super) use limits::MEMORY_METER;

/// The flag that consoles always set.
const USUAL_FLAGS: u16 = 0x40;

/// A note that is being made or edited.
///
/// An opened note that is left unchanged gives back the same bytes, and an edit changes only what depends on it. A
/// draft may hold more than a console does: ask [`Draft::over_limits`] before saving, or [`Draft::split`] it.
///
/// ```
/// use parapara_flipnote::ppm::{Draft, Frame, Layer, Pen};
/// use parapara_flipnote::{Note, Speed, Timestamp, Track};
///
/// let mut draft = Draft::new("Ada", "5A0B1C200D3E4F50".parse()?, Timestamp(800_000_000))?;
/// draft.set_speed(Speed::DSI[5])?;
/// for step in 0..12 {
///     let mut frame = Frame { pens: [Pen::Blue, Pen::Red], ..Frame::default() };
///     frame.layers[0] = Layer::from_fn(|x, y| x.abs_diff(40 + 16 * step).pow(2) + y.abs_diff(96).pow(2) < 400);
///     draft.push(frame);
/// }
/// let tone: Vec<i16> = (0..8180).map(|n| ((n as f32 * 0.34).sin() * 8000.0) as i16).collect();
/// draft.set_track(Track::Bgm, &tone)?;
///
/// let bytes = draft.to_bytes()?;
/// assert_eq!(Note::parse(&bytes)?.metadata().seconds(), 1.0);
/// # Ok::<(), parapara_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Draft {
    /// Its sizes, frame count and thumbnail are derived on writing.
    header: Header,
    flags: u16,
    speed: Speed,
    stored_bgm_speed: u8,
    frames: Vec<Frame>,
    /// Kept apart from the header, whose field is too small for a draft that is yet to be split.
    thumbnail_frame: usize,
    /// As stored: encoding loses a little each time.
    tracks: [Vec<u8>; 4],
    layout: Layout,
}

impl Draft {
    /// A silent, looping note at 12 frames a second, with no frames yet. `name` has at most 10 characters.
    pub fn new(name: &str, id: ConsoleId, time: Timestamp) -> Result<Self> {
        let speed = Speed::DSI[5];
        Ok(Self {
            header: Header::new(StoredName::new(name)?, id, time),
            flags: USUAL_FLAGS | LOOP,
            speed,
            stored_bgm_speed: sound::speed_to_stored(speed)?,
            frames: Vec::new(),
            thumbnail_frame: 0,
            tracks: Default::default(),
            layout: Layout::default(),
        })
    }

    /// The speed at which it plays.
    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// Sets one of [`Speed::DSI`]. As on a console, music that is already there speeds up or slows down with it.
    pub fn set_speed(&mut self, speed: Speed) -> Result<()> {
        sound::speed_to_stored(speed).map(|_| self.speed = speed)
    }

    /// The speed at which the music sounds as it was recorded.
    pub fn bgm_speed(&self) -> Speed {
        sound::speed_from_stored(self.stored_bgm_speed).unwrap_or(self.speed)
    }

    /// Sets [`Draft::bgm_speed`]. Call it after [`Draft::set_track`], which sets it too.
    pub fn set_bgm_speed(&mut self, speed: Speed) -> Result<()> {
        if speed != self.bgm_speed() {
            self.stored_bgm_speed = sound::speed_to_stored(speed)?;
        }
        Ok(())
    }

    /// Whether it starts again at its end.
    pub fn looping(&self) -> bool {
        self.flags & LOOP != 0
    }

    /// Sets [`Draft::looping`].
    pub fn set_looping(&mut self, looping: bool) {
        self.set_flag(LOOP, looping);
    }

    /// Whether its author forbade changes by others. A draft does not enforce that.
    pub fn locked(&self) -> bool {
        self.header.lock != 0
    }

    /// Sets [`Draft::locked`].
    pub fn set_locked(&mut self, locked: bool) {
        if locked != self.locked() {
            self.header.lock = locked.into();
        }
    }

    /// For each layer, from the top, whether it is shown.
    pub fn layers_visible(&self) -> [bool; 2] {
        HIDE_LAYER.map(|flag| self.flags & flag == 0)
    }

    /// Sets [`Draft::layers_visible`].
    pub fn set_layers_visible(&mut self, visible: [bool; 2]) {
        for (flag, visible) in HIDE_LAYER.into_iter().zip(visible) {
            self.set_flag(flag, !visible);
        }
    }

    fn set_flag(&mut self, flag: u16, on: bool) {
        self.flags = if on { self.flags | flag } else { self.flags & !flag };
    }

    /// A track as it will decode, or `None` if it is empty.
    pub fn track(&self, track: Track) -> Option<Pcm> {
        sound::decode(self.tracks.get(track as usize)?)
    }

    /// Replaces a track with mono samples at [`SAMPLE_RATE`](super::SAMPLE_RATE); no samples remove it. Music is taken
    /// to be right at the present speed. Samples that the track already decodes to change nothing.
    pub fn set_track(&mut self, track: Track, samples: &[i16]) -> Result<()> {
        if track as usize >= self.tracks.len() {
            return Err(Error::request("a DSi note has no such track").expected("bgm or se1 to se3", track));
        }
        if self.track(track).map(|pcm| pcm.samples).unwrap_or_default() == samples {
            return Ok(());
        }
        self.tracks[track as usize] = sound::encode(samples);
        if track == Track::Bgm && !samples.is_empty() {
            self.stored_bgm_speed = sound::speed_to_stored(self.speed)?;
        }
        Ok(())
    }
}
