//! The computer that the engine runs on: its clock, its time zone, and FFmpeg if it has that.

use std::io::Write;
use std::ops::Range;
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

    /// Fails on a host that cannot run other programs. Success does not mean that FFmpeg is installed: that shows only
    /// when it is first run.
    fn ffmpeg(&self) -> Result<&dyn Ffmpeg>;

    /// Reads a console's timestamp as local time on this computer. A file that gets this time shows in a file manager
    /// with the time that the console showed.
    fn moment(&self, stamp: Timestamp) -> Option<SystemTime> {
        self.zone().to_timestamp(dates::wall_time(stamp)).and_then(SystemTime::try_from).ok()
    }
}

impl dyn Host + '_ {
    /// The current local time, as a console's timestamp.
    pub fn console_time(&self) -> Result<Timestamp> {
        dates::stamp(self.zone().to_datetime(self.now().try_into().unwrap_or_default()))
    }
}

/// The host of a workspace in memory. It has no FFmpeg, because another program cannot reach files in memory.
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

/// Reads and writes the formats that we have no codec for. `warn` is called for damage that FFmpeg was able to skip.
pub(crate) trait Ffmpeg {
    fn probe(&self, path: &Path) -> Result<Streams>;

    /// Decodes some `seconds` of a video at `fps` frames a second, in ordinary colours and scaled to `size`, and calls
    /// `take` with each frame.
    fn read_video(
        &self,
        path: &Path,
        fps: f64,
        size: [usize; 2],
        seconds: Range<f64>,
        warn: &dyn Fn(&Error),
        take: &mut dyn FnMut(&Bitmap) -> Result<()>,
    ) -> Result<()>;

    /// Some `seconds` of the first sound stream in mono, with silence first if it starts after the picture.
    fn read_sound(&self, path: &Path, rate: u32, seconds: Range<f64>, warn: &dyn Fn(&Error)) -> Result<Vec<i16>>;

    /// Turns the file that `write` writes into another format.
    fn recode(&self, recoding: Recoding, write: WriteFile<'_>, out: &mut dyn Write) -> Result<()>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recoding {
    Mp4AsMkv,
    Mp4AsWebm,
    WavAsMp3,
}

/// The video and sound that a media file holds.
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
    /// Whether the file is a single picture with no sound.
    pub is_still: bool,
}
