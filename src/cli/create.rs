//! `parapara create`

use std::path::PathBuf;

use crate::flipnote::{Ink, NoteKind, Speed};
use crate::notes::CreateOptions;
use crate::{Output, Workspace};

use super::flags::OutputFlags;
use super::note_flags::{NoteFlags, note_output, speed};
use super::terminal::{inform, reading, warn, wrote};
use super::{Failure, Outcome};

/// Make a Flipnote from pictures, animations or video
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara create cat.gif -o cat.ppm
  parapara create cat.gif -o cat.kwz        For the 3DS: 320x240 in six colours
  parapara create film.mp4 --duration 20 --auto-fit
  parapara create edited.aseprite --original note.ppm -o edited.ppm
  parapara create drawings --fps 6 --audio song.mp3 --author-from mine.ppm -o note.ppm
  parapara create film.mp4 --fps 12 --colours black,white --split -o film.ppm
  parapara create drawings --effect se1=bang.wav --trigger se1=4,12 -o note.ppm")]
pub struct Args {
    /// PNG, JPEG, BMP, GIF, WebP or Aseprite files, folders of them, or video if FFmpeg is installed
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    output: OutputFlags,

    /// ppm, kwz or kwc [default: by OUT's extension, or as the note that the input came from, or ppm]
    #[arg(long, value_name = "FORMAT", value_parser = CreateOptions::parse_kind)]
    to: Option<NoteKind>,

    /// Pictures a second; animations and video keep their length [default: as the source needs, 12 for stills]
    #[arg(long, value_name = "N", value_parser = CreateOptions::parse_fps, help_heading = "Playing")]
    fps: Option<f64>,

    /// The same as a DSi counts it: 1 to 8 are 0.5, 1, 2, 4, 6, 12, 20 and 30 frames a second
    #[arg(long, value_name = "1..8", value_parser = speed, conflicts_with = "fps", help_heading = "Playing")]
    speed: Option<Speed>,

    /// Begin so many seconds into the inputs, such as 7.5 or 1:30
    #[arg(long, value_name = "S", value_parser = CreateOptions::parse_seconds, help_heading = "Playing")]
    start: Option<f64>,

    /// Take at most so many seconds of the inputs
    #[arg(long, value_name = "S", value_parser = CreateOptions::parse_seconds, help_heading = "Playing")]
    duration: Option<f64>,

    /// Repeat the pictures until the music ends
    #[arg(long, requires = "audio", help_heading = "Playing")]
    loop_to_audio: bool,

    /// The colour beside and behind the pictures: white, black, or any on a 3DS [default: as the first picture suits]
    #[arg(long, value_name = "COLOUR", help_heading = "Pictures")]
    paper: Option<Ink>,

    #[command(flatten)]
    note: NoteFlags,

    /// Keep the sound, the authors and the settings of this note, and replace its frames
    #[arg(long, value_name = "NOTE", conflicts_with = "split", help_heading = "Saving a note")]
    original: Option<PathBuf>,

    /// Find the smoothest speed and the best dithering that fit the console
    #[arg(long, conflicts_with = "ignore_limits", help_heading = "Saving a note")]
    auto_fit: bool,

    /// Write several notes if it is too much for one: NAME-001.ppm and so on
    #[arg(long, conflicts_with = "ignore_limits", help_heading = "Saving a note")]
    split: bool,
}

impl Args {
    pub(super) fn load(self) -> Result<(Vec<PathBuf>, Output, CreateOptions), Failure> {
        let mut output = note_output(self.output)?;
        let mut options = CreateOptions::default();
        options.fps = self.fps.or(self.speed.map(Speed::fps));
        options.kind = self.to;
        options.split = self.split;
        options.settings = self.note.load(&mut output)?;
        options.settings.look.paper = self.paper;
        options.auto_fit = self.auto_fit;
        options.start = self.start.unwrap_or_default();
        options.duration = self.duration;
        options.loop_to_audio = self.loop_to_audio;
        options.original = self.original;
        Ok((self.inputs, output, options))
    }
}

pub fn run(args: Args) -> Outcome {
    let (inputs, output, options) = args.load()?;
    inputs.iter().for_each(reading);
    let inputs: Vec<_> = inputs.iter().map(PathBuf::as_path).collect();
    let created = Workspace::on_disk().create_summarised(&inputs, &output, &options, &warn)?;
    created.paths.iter().for_each(|path| wrote(path));
    created.summary.iter().for_each(inform);
    Ok(())
}
