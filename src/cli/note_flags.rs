//! The flags that `create` and `edit` share.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::flipnote::{ConsoleId, Speed, Timestamp, Track, kwz};
use crate::media::import::{Dither, Fit};
use crate::notes::{self, Colours, Look, Music, Settings};
use crate::{Output, Workspace};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap_lex::OsStrExt;

use super::Failure;
use super::flags::{FinishFlags, OutputFlags, frame_range};

type Frames = Vec<RangeInclusive<usize>>;

#[derive(clap::Args)]
pub struct NoteFlags {
    /// Start again at the end, as a new note does
    #[arg(long = "loop", overrides_with = "no_loop", help_heading = "Playing")]
    looping: bool,

    /// Play once
    #[arg(long, help_heading = "Playing")]
    no_loop: bool,

    /// The frame that menus show, counted from 0
    #[arg(long, value_name = "FRAME", help_heading = "Playing")]
    thumbnail_frame: Option<usize>,

    /// For a picture of another shape: fit (all of it), fill (cropped) or stretch [default: fit]
    #[arg(long, value_name = "HOW", help_heading = "Pictures")]
    fit: Option<Fit>,

    /// How shades are drawn: auto, threshold, ordered or diffusion [default: auto]
    #[arg(long, value_name = "HOW", help_heading = "Pictures")]
    dither: Option<Dither>,

    /// Use only some of white, black, red, blue and a 3DS's yellow and green, such as black,white
    #[arg(long, value_name = "LIST", alias = "colors", help_heading = "Pictures")]
    colours: Option<Colours>,

    /// The pictures are photographs or scans of drawings: clean the paper, and make lines solid [default: where plain]
    #[arg(long, overrides_with = "no_drawing", help_heading = "Pictures")]
    drawing: bool,

    /// Take no picture for a drawing on paper
    #[arg(long, help_heading = "Pictures")]
    no_drawing: bool,

    /// Make the tones darker or lighter
    #[arg(long, value_name = "-100..100", value_parser = Look::parse_amount, allow_hyphen_values = true, help_heading = "Pictures")]
    brightness: Option<i8>,

    /// Make the tones flatter or stronger
    #[arg(long, value_name = "-100..100", value_parser = Look::parse_amount, allow_hyphen_values = true, help_heading = "Pictures")]
    contrast: Option<i8>,

    /// The music: WAV, FLAC, MP3, Ogg, another note, or whatever FFmpeg reads
    #[arg(long, value_name = "FILE", help_heading = "Sound")]
    audio: Option<PathBuf>,

    /// Have no music
    #[arg(long, conflicts_with = "audio", help_heading = "Sound")]
    no_audio: bool,

    /// How loud the music is, such as 1.5, 150% or -6dB
    #[arg(long, value_name = "LEVEL", value_parser = Settings::parse_volume, allow_hyphen_values = true, help_heading = "Sound")]
    volume: Option<f64>,

    /// The sound of se1, se2, se3 or a 3DS's se4, such as se1=bang.wav
    #[arg(long, value_name = "EFFECT=FILE", value_parser = keyed_path(effect), help_heading = "Sound")]
    effect: Vec<(Track, PathBuf)>,

    /// All the frames that start an effect, such as se1=0,12,20-23; se1= is none
    #[arg(long, value_name = "EFFECT=FRAMES", value_parser = trigger, help_heading = "Sound")]
    trigger: Vec<(Track, Frames)>,

    /// The author's name, of at most 10 characters
    #[arg(long, value_name = "NAME", help_heading = "Author")]
    author: Option<String>,

    /// The author's Flipnote Studio ID, 16 hexadecimal digits, or 18 on a 3DS
    #[arg(long, value_name = "ID", value_parser = parse_id, help_heading = "Author")]
    id: Option<String>,

    /// Take the name and the ID from the current author of a note
    #[arg(long, value_name = "NOTE", help_heading = "Author")]
    author_from: Option<PathBuf>,

    /// When it was saved, such as 2015-05-10 or 2015-05-10T20:02:36 [default: now]
    #[arg(long, value_parser = notes::parse_date, help_heading = "Author")]
    date: Option<Timestamp>,

    /// Forbid changes by others on a console
    #[arg(long, overrides_with = "unlock", help_heading = "Author")]
    lock: bool,

    /// Allow changes by others, as a new note does
    #[arg(long, alias = "no-lock", help_heading = "Author")]
    unlock: bool,

    /// Name the file for the card of the console with this ID, unless -o names it
    #[arg(long, value_name = "ID", help_heading = "Saving a note")]
    console: Option<ConsoleId>,

    #[command(flatten)]
    finish: FinishFlags,
}

impl NoteFlags {
    pub fn load(self, output: &mut Output) -> crate::Result<Settings> {
        let mut settings = Settings::default();
        settings.looping = (self.looping || self.no_loop).then_some(self.looping);
        settings.locked = (self.lock || self.unlock).then_some(self.lock);
        settings.thumbnail_frame = self.thumbnail_frame;
        settings.look.fit = self.fit.unwrap_or_default();
        settings.look.dither = self.dither.unwrap_or_default();
        settings.look.colours = self.colours.unwrap_or_default();
        settings.look.drawing = (self.drawing || self.no_drawing).then_some(self.drawing);
        settings.look.brightness = self.brightness.unwrap_or_default();
        settings.look.contrast = self.contrast.unwrap_or_default();
        settings.volume = self.volume;
        settings.music = if self.no_audio { Music::Silence } else { self.audio.map_or(Music::Own, Music::File) };
        settings.effects = self.effect;
        settings.triggers = self.trigger;
        settings.author.name = self.author;
        settings.author.id = self.id;
        settings.author.from = self.author_from;
        settings.author.date = self.date;
        settings.console = self.console;
        settings.finish = self.finish.load(output)?;
        Ok(settings)
    }
}

/// Where a note goes. A name that promises another format is wrong usage.
pub fn note_output(flags: OutputFlags) -> Result<Output, Failure> {
    let output = flags.binary()?;
    Workspace::on_disk().check_note_name(&output).map_err(Failure::Usage)?;
    Ok(output)
}

/// Reads a speed as the console numbers it.
pub fn speed(text: &str) -> Result<Speed, String> {
    let found = text.parse().ok().and_then(|number: usize| Speed::DSI.get(number.wrapping_sub(1)));
    found.copied().ok_or_else(|| "expected 1 to 8; for frames a second, use --fps".into())
}

/// Reads `KEY=FILE`, whatever bytes the file's name has.
pub fn keyed_path<K: Clone + Send + Sync + 'static>(
    key: fn(&str) -> Result<K, String>,
) -> impl TypedValueParser<Value = (K, PathBuf)> {
    OsStringValueParser::new().try_map(move |text: OsString| match text.split_once("=") {
        Some((name, path)) if !path.is_empty() => Ok((key(&name.to_string_lossy())?, PathBuf::from(path))),
        _ => Err("expected = and then a file".to_owned()),
    })
}

fn effect(text: &str) -> Result<Track, String> {
    text.parse()
        .ok()
        .filter(|&track| track != Track::Bgm)
        .ok_or_else(|| "expected se1, se2, se3 or se4 before =".into())
}

fn trigger(text: &str) -> Result<(Track, Frames), String> {
    let (name, frames) = text.split_once('=').ok_or("expected an effect and its frames, such as se1=0,12")?;
    Ok((effect(name)?, frames.split_terminator(',').map(frame_range).collect::<Result<_, _>>()?))
}

/// Reads the ID of a DSi or of a 3DS.
pub fn parse_id(text: &str) -> crate::Result<String> {
    let id = text.parse().map(|id: ConsoleId| id.to_string());
    id.or_else(|error| text.parse().map(|id: kwz::Id| id.to_string()).map_err(|_| error.advising("a 3DS's has 18")))
}
