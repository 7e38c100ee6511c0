//! The computer that the engine runs on: its clock, its time zone, and FFmpeg if it has that.

use std::io::Write;
use std::path::Path;
use std::time::SystemTime;

use jiff::tz::TimeZone;
use parapara_core::{Error, Result};
use parapara_flipnote::Timestamp;
use parapara_media::import::Bitmap;

use super::destination::WriteFile;
use crate::text::dates;

pub(crate) trait Host: Send + Sync {
    fn now(&self) -> SystemTime;

    fn zone(&self) -> TimeZone;

    /// Fails where no other program can be run. Whether FFmpeg is installed shows only when it is used.
    fn ffmpeg(&self) -> Result<&dyn Ffmpeg>;
}

impl dyn Host + '_ {
    /// The moment at which this computer's clock showed what the console's did, so that a file manager shows that time.
    pub fn moment(&self, stamp: Timestamp) -> Option<SystemTime> {
        self.zone().to_timestamp(dates::wall_time(stamp)).and_then(SystemTime::try_from).ok()
    }

    /// What a console's clock shows now, if it agrees with this computer's.
    pub fn console_time(&self) -> Result<Timestamp> {
        dates::stamp(self.zone().to_datetime(self.now().try_into().unwrap_or_default()))
    }
}

/// The host of files in memory, which FFmpeg cannot reach.
pub(crate) struct MemoryHost {
    pub now: fn() -> SystemTime,
    pub zone: fn() -> TimeZone,
}

impl Host for MemoryHost {
    fn now(&self) -> SystemTime {
        (self.now)()
    }

    fn zone(&self) -> TimeZone {
        (self.zone)()
    }

    fn ffmpeg(&self) -> Result<&dyn Ffmpeg> {
        Err(Error::unsupported("this needs FFmpeg, which works only with files on disk"))
    }
}

/// Reads and writes what we have no codec for. `warn` hears of damage that FFmpeg could pass over.
pub(crate) trait Ffmpeg {
    fn probe(&self, path: &Path) -> Result<Streams>;

    /// Hands over `fps` frames of `size` for each second, one at a time.
    fn read_video(
        &self,
        path: &Path,
        fps: f64,
        size: [usize; 2],
        warn: &dyn Fn(&Error),
        take: &mut dyn FnMut(&Bitmap) -> Result<()>,
    ) -> Result<()>;

    /// At most `seconds` of the first sound stream in mono, with silence first if it starts after the picture.
    fn read_sound(&self, path: &Path, rate: u32, seconds: f64, warn: &dyn Fn(&Error)) -> Result<Vec<i16>>;

    /// Turns the file that `write` writes into another format.
    fn recode(&self, recoding: Recoding, write: WriteFile<'_>, out: &mut dyn Write) -> Result<()>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recoding {
    Mp4AsMkv,
    Mp4AsWebm,
    WavAsMp3,
}

/// What a file holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Streams {
    pub video: Option<Video>,
    pub has_sound: bool,
}

/// A video as it is shown: turned upright, and in square pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Video {
    pub width: f64,
    pub height: f64,
    pub fps: f64,
    /// It is one picture, with no sound.
    pub is_still: bool,
}
