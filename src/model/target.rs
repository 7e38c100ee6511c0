//! The everyday formats that files are converted to.

use std::fmt;
use std::str::FromStr;

use parapara_core::{Error, Result, names};

/// An everyday format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// H.264 video with AAC sound.
    Mp4,
    /// The same in Matroska. This needs FFmpeg.
    Mkv,
    /// VP9 video with Opus sound. This needs FFmpeg.
    Webm,
    /// An animated GIF.
    Gif,
    /// An animated PNG.
    Apng,
    /// One picture, or a folder with one for each frame.
    Png,
    /// 16-bit sound.
    Wav,
    /// The same, compressed without loss.
    Flac,
    /// The notes of a song.
    Midi,
    /// The instruments of a bank, as a SoundFont.
    Sf2,
    /// Raw RGB24 frames, one after another.
    Rgb,
    /// A palette as JASC text, which most pixel editors load.
    Pal,
    /// A palette as GIMP text.
    Gpl,
    /// A DSi note, from a 3DS note.
    Ppm,
    /// A 3DS note, from a DSi note.
    Kwz,
    /// AAC sound in an MP4 file.
    M4a,
    /// MP3 sound. This needs FFmpeg.
    Mp3,
    /// Messages as JSON.
    Json,
    /// Messages as a gettext catalogue, for translators' tools.
    Po,
    /// Messages as a table, for spreadsheets.
    Csv,
    /// A font in the Glyph Bitmap Distribution Format.
    Bdf,
    /// A note with its layers, for the pixel editor Aseprite.
    Aseprite,
}

const TARGETS: &[(Target, &str)] = &[
    (Target::Mp4, "mp4"),
    (Target::Mkv, "mkv"),
    (Target::Webm, "webm"),
    (Target::Gif, "gif"),
    (Target::Apng, "apng"),
    (Target::Png, "png"),
    (Target::Wav, "wav"),
    (Target::Flac, "flac"),
    (Target::M4a, "m4a"),
    (Target::Mp3, "mp3"),
    (Target::Midi, "midi"),
    (Target::Sf2, "sf2"),
    (Target::Rgb, "rgb"),
    (Target::Pal, "pal"),
    (Target::Gpl, "gpl"),
    (Target::Ppm, "ppm"),
    (Target::Kwz, "kwz"),
    (Target::Json, "json"),
    (Target::Po, "po"),
    (Target::Csv, "csv"),
    (Target::Bdf, "bdf"),
    (Target::Aseprite, "aseprite"),
];

impl Target {
    /// Every format that is written.
    pub fn all() -> impl Iterator<Item = Self> {
        TARGETS.iter().map(|(target, _)| *target)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        TARGETS.iter().find(|(target, _)| *target == self).map_or("", |(_, name)| name)
    }

    /// The extension of its files.
    pub fn extension(self) -> &'static str {
        if self == Self::Midi { "mid" } else { self.name() }
    }

    pub(crate) fn is_video(self) -> bool {
        matches!(self, Self::Mp4 | Self::Mkv | Self::Webm)
    }

    /// Whether it is sound and nothing else.
    pub(crate) fn is_recording(self) -> bool {
        matches!(self, Self::Wav | Self::Flac | Self::M4a | Self::Mp3)
    }

    pub(crate) fn is_note(self) -> bool {
        matches!(self, Self::Ppm | Self::Kwz)
    }

    /// Whether it can hold the frames of an animation.
    pub(crate) fn has_frames(self) -> bool {
        self.is_video() || matches!(self, Self::Gif | Self::Apng | Self::Png | Self::Rgb)
    }

    pub(crate) fn has_sound(self) -> bool {
        self.is_video() || self.is_recording()
    }

    /// Whether the format plays for a certain time. Frames as PNG files or as raw pixels do not.
    pub(crate) fn keeps_time(self) -> bool {
        self.has_sound() || matches!(self, Self::Gif | Self::Apng)
    }

    pub(crate) fn has_transparency(self) -> bool {
        matches!(self, Self::Gif | Self::Apng | Self::Png)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('.');
        let by_name = || names::choose(text, "not a format that convert writes", Self::all().map(|to| (to.name(), to)));
        Self::all().find(|target| target.extension().eq_ignore_ascii_case(text)).map_or_else(by_name, Ok)
    }
}

/// The everyday formats that a file can become.
#[derive(Clone, Copy)]
pub(crate) struct Targets {
    /// The target that is used if none is chosen.
    pub usual: Target,
    pub includes: fn(Target) -> bool,
}

impl Targets {
    pub const PNG: Self = Self { usual: Target::Png, includes: |target| target == Target::Png };
    pub const RECORDINGS: Self = Self { usual: Target::Wav, includes: Target::is_recording };

    /// The targets of an animation without sound. The default is MP4 if the result is for sharing, and otherwise
    /// `usual`.
    pub fn of_animation(usual: Target, is_shared: bool) -> Self {
        Self { usual: if is_shared { Target::Mp4 } else { usual }, includes: Target::has_frames }
    }

    /// Every included target, in the order of [`Target::all`].
    pub fn all(self) -> impl Iterator<Item = Target> {
        Target::all().filter(move |&target| (self.includes)(target))
    }
}
