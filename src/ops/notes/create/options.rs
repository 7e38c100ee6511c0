//! The choices of making a note.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, names, phrase};
use parapara_flipnote::NoteKind;

use crate::model::Window;
use crate::ops::notes::{Music, Settings};

const RATES: RangeInclusive<f64> = 0.01..=240.0;

/// The choices of [`Workspace::create`](crate::Workspace::create).
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CreateOptions {
    /// Pictures a second, from 0.01 to 240. Animations and video keep their length, and each still is one picture. At a
    /// rate that is not one of the console's, pictures are held or dropped to keep time. By default the sources decide,
    /// and stills play at 12.
    pub fps: Option<f64>,
    /// Whether what is too much for one note becomes several.
    pub split: bool,
    /// The kind of note. By default it is a 3DS note or comment if the output ends in `.kwz` or `.kwc`, or if it has no
    /// note's extension and the input came from a 3DS note. Otherwise it is a DSi note.
    pub kind: Option<NoteKind>,
    /// The settings that creating and editing share.
    pub settings: Settings,
    /// Whether to find the smoothest speed and the best dithering that fit the console. A warning tells of any loss.
    pub auto_fit: bool,
    /// How many seconds of the inputs are left out at the start.
    pub start: f64,
    /// The most seconds of the inputs that are taken.
    pub duration: Option<f64>,
    /// Whether the pictures repeat until the music ends.
    pub loop_to_audio: bool,
    /// A note whose frames are replaced, and whose sound, authors and settings are kept.
    pub original: Option<PathBuf>,
}

impl CreateOptions {
    /// Reads a value for [`CreateOptions::kind`].
    #[doc(hidden)]
    pub fn parse_kind(text: &str) -> Result<NoteKind> {
        names::choose(
            text,
            "no such note",
            [("ppm", NoteKind::Ppm), ("kwz", NoteKind::Kwz), ("kwc", NoteKind::Comment)],
        )
    }

    /// Reads a value for [`CreateOptions::fps`].
    #[doc(hidden)]
    pub fn parse_fps(text: &str) -> Result<f64> {
        checked_fps(text.trim().parse().map_err(|_| Error::request("not a number").expected("12 or 0.5", text))?)
    }

    /// Reads a time such as `90`, `1:30` or `0:01:30.5`.
    #[doc(hidden)]
    pub fn parse_seconds(text: &str) -> Result<f64> {
        let parts = text.trim().trim_end_matches('s').splitn(3, ':');
        let add =
            |sum: f64, part: &str| Some(60.0 * sum + part.parse().ok().filter(|part: &f64| part.is_sign_positive())?);
        let seconds = parts.into_iter().try_fold(0.0, add);
        checked_seconds(
            seconds.ok_or_else(|| Error::request("not a time").expected("seconds, such as 7.5 or 1:30", text))?,
        )
    }

    pub(super) fn check(&self) -> Result<()> {
        self.fps.map(checked_fps).transpose()?;
        checked_seconds(self.start).about(Setting::Start)?;
        if self.duration.map(checked_seconds).transpose().about(Setting::Duration)? == Some(0.0) {
            return Err(Error::request("a note cannot last 0 s")).about(Setting::Duration);
        }
        if self.loop_to_audio && !matches!(self.settings.music, Music::File(_)) {
            return Err(Error::request(phrase!("{} needs {}", Setting::LoopToAudio, Setting::Audio)));
        }
        if self.split && self.original.is_some() {
            return Err(Error::request(phrase!("{} and {} do not go together", Setting::Original, Setting::Split)));
        }
        Ok(())
    }

    pub(super) fn window(&self) -> Window {
        Window { skip: self.start, left: self.duration.unwrap_or(f64::INFINITY) }
    }
}

fn checked_fps(fps: f64) -> Result<f64> {
    let refused = || Error::request("not a frame rate").expected(format!("{} to {}", RATES.start(), RATES.end()), fps);
    RATES.contains(&fps).then_some(fps).ok_or_else(refused)
}

fn checked_seconds(seconds: f64) -> Result<f64> {
    let most = limits::OUTPUT_SECONDS.most as f64;
    let refused = || Error::request("not a time").expected(format!("0 to {most} seconds"), seconds);
    (0.0..=most).contains(&seconds).then_some(seconds).ok_or_else(refused)
}
