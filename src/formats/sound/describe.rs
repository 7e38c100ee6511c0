//! What `info` says of songs and recordings, whether they are files of their own or parts of an archive.

use std::fmt::{self, Display};

use parapara_core::Result;
use parapara_nitro::sound::{Encoding, SAMPLE_RATE, Timing};
use serde::Serialize;

use crate::text::{counted, json};

/// One of a file's many songs or waves, any of which may be damaged.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Item<T> {
    Read(T),
    Failed { error: String },
}

impl<T: Display> Display for Item<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(fields) => fields.fmt(f),
            Self::Failed { error } => write!(f, "error: {error}"),
        }
    }
}

impl<T> From<Result<T>> for Item<T> {
    fn from(read: Result<T>) -> Self {
        read.map_or_else(|error| Self::Failed { error: error.to_string() }, Self::Read)
    }
}

#[derive(Serialize)]
pub(super) struct SongFields {
    seconds: f64,
    loop_start: Option<f64>,
    ticks: u64,
}

impl From<Timing> for SongFields {
    fn from(timing: Timing) -> Self {
        let loop_start = timing.repeat.as_ref().map(|repeat| repeat.samples.start as f64 / f64::from(SAMPLE_RATE));
        Self { seconds: timing.seconds(), loop_start, ticks: timing.ticks }
    }
}

impl Display for SongFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clock = |seconds: f64| {
            let tenths = (seconds * 10.0).round() as u64;
            format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
        };
        f.write_str(&clock(self.seconds))?;
        self.loop_start.map_or(Ok(()), |start| write!(f, ", loops from {}", clock(start)))
    }
}

#[derive(Serialize)]
pub(super) struct RecordingFields {
    pub encoding: Encoding,
    pub rate: u16,
    /// `None` for a wave, which always has one channel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channels: Option<usize>,
    pub samples: usize,
    pub loop_start: Option<usize>,
}

impl Display for RecordingFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.channels.map_or(Ok(()), |channels| write!(f, "{} of ", counted(channels, "channel")))?;
        write!(f, "{} samples at {} Hz, {}", self.samples, self.rate, json::name_of(&self.encoding))?;
        self.loop_start.map_or(Ok(()), |start| write!(f, ", loops from {start}"))
    }
}
