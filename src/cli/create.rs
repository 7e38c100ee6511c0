//! `parapara create`

use std::path::PathBuf;

use parapara::flipnote::{NoteKind, Speed};
use parapara::notes::{self, CreateOptions};

use crate::Outcome;
use crate::flags::OutputFlags;
use crate::note_flags::{NoteFlags, note_output, speed};
use crate::terminal::{reading, warn, wrote};

/// Make a Flipnote from pictures, animations or video
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara create cat.gif -o cat.ppm
  parapara create cat.gif -o cat.kwz        For the 3DS: 320x240 in six colours
  parapara create drawings --fps 6 --audio song.mp3 --author-from mine.ppm -o note.ppm
  parapara create film.mp4 --fps 12 --colours black,white --split -o film.ppm
  parapara create drawings --effect se1=bang.wav --trigger se1=4,12 -o note.ppm")]
pub struct Args {
    /// PNG, JPEG, BMP, GIF or WebP files, folders of them, or video if FFmpeg is installed
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    output: OutputFlags,

    /// ppm, kwz or kwc [default: by OUT's extension, or else ppm]
    #[arg(long, value_name = "FORMAT", value_parser = CreateOptions::parse_kind)]
    to: Option<NoteKind>,

    /// Pictures a second; animations and video keep their length [default: as the source needs, 12 for stills]
    #[arg(long, value_name = "N", value_parser = CreateOptions::parse_fps, help_heading = "Playing")]
    fps: Option<f64>,

    /// The same as a DSi counts it: 1 to 8 are 0.5, 1, 2, 4, 6, 12, 20 and 30 frames a second
    #[arg(long, value_name = "1..8", value_parser = speed, conflicts_with = "fps", help_heading = "Playing")]
    speed: Option<Speed>,

    #[command(flatten)]
    note: NoteFlags,

    /// Write several notes if it is too much for one: NAME-001.ppm and so on
    #[arg(long, conflicts_with = "ignore_limits", help_heading = "Saving a note")]
    split: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut output = note_output(args.output)?;
    let mut options = CreateOptions::default();
    options.fps = args.fps.or(args.speed.map(Speed::fps));
    options.kind = args.to;
    options.split = args.split;
    options.settings = args.note.load(&mut output)?;
    args.inputs.iter().for_each(reading);
    notes::create(&args.inputs, &output, &options, warn)?.iter().for_each(|path| wrote(path));
    Ok(())
}
