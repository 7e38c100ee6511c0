//! This computer's clock and programs.

use std::time::SystemTime;

use jiff::tz::TimeZone;
use parapara_core::Result;

use super::ffmpeg::InstalledFfmpeg;
use crate::storage::{Ffmpeg, Host};

pub(crate) struct Computer;

impl Host for Computer {
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn zone(&self) -> TimeZone {
        TimeZone::system()
    }

    fn ffmpeg(&self) -> Result<&dyn Ffmpeg> {
        Ok(&InstalledFfmpeg)
    }
}
