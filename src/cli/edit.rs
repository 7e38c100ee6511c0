//! `parapara edit`

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::flipnote::{Speed, Track};
use crate::notes::{self, EditOptions, Ink};
use crate::{Error, Input};
use clap::ArgGroup;

use super::flags::{OneInput, OutputFlags, frame_range};
use super::note_flags::{NoteFlags, keyed_path, note_output, speed};
use super::terminal::{reading, warn, wrote};
use super::{Failure, Outcome};

/// Change a Flipnote's settings, frames or sound, and nothing else
#[derive(clap::Args)]
#[command(group = ArgGroup::new("colouring").multiple(true))]
#[command(after_help = "\
Frames count from 0. --frames, --trim, --delete and --insert count those of the original, and --thumbnail-frame and \
--trigger those of the result.

Examples:
  parapara edit note.ppm --speed 6 --loop -o faster.ppm
  parapara edit note.ppm --trim 10-49 --delete 20,30-32 --in-place
  parapara edit note.ppm --paper black --pen 1=blue --frames 0-11 -o night.ppm
  parapara edit one.ppm --insert 0=title.png --append two.ppm --audio song.mp3 -o both.ppm")]
pub struct Args {
    #[command(flatten)]
    input: OneInput,

    #[command(flatten)]
    output: OutputFlags,

    /// Replace the file itself
    #[arg(long, conflicts_with_all = ["output", "console"])]
    in_place: bool,

    /// Keep only these frames, such as 10-49, and their music
    #[arg(long, value_name = "RANGE", value_parser = frame_range, help_heading = "Frames")]
    trim: Option<RangeInclusive<usize>>,

    /// Remove frames, such as 3,10-12
    #[arg(long, value_name = "FRAMES", value_parser = frame_range, value_delimiter = ',', help_heading = "Frames")]
    delete: Vec<RangeInclusive<usize>>,

    /// Put a note, picture, folder or video before a frame, such as 0=title.png
    #[arg(long, value_name = "FRAME=FILE", value_parser = keyed_path(number), help_heading = "Frames")]
    insert: Vec<(usize, PathBuf)>,

    /// Put a note, picture, folder or video at the end
    #[arg(long, value_name = "FILE", help_heading = "Frames")]
    append: Vec<PathBuf>,

    /// Turn the frames round
    #[arg(long, help_heading = "Frames")]
    reverse: bool,

    /// The paper: white or black, and on a 3DS also red, yellow, green or blue
    #[arg(long, value_name = "COLOUR", group = "colouring", help_heading = "Colours")]
    paper: Option<Ink>,

    /// A layer's pen: red, blue, or inverse (of the paper), such as 2=blue; a 3DS's has two, such as 2=red,green
    #[arg(long, value_name = "LAYER=COLOUR", value_parser = pen, group = "colouring", help_heading = "Colours")]
    pen: Vec<(usize, Vec<Ink>)>,

    /// Give --paper and --pen to these frames only, such as 0,10-20
    #[arg(long, value_parser = frame_range, value_delimiter = ',', requires = "colouring", help_heading = "Colours")]
    frames: Vec<RangeInclusive<usize>>,

    /// Hide layer 1 or 2, or on a 3DS 3
    #[arg(long, value_name = "LAYER", value_delimiter = ',', help_heading = "Colours")]
    hide_layer: Vec<usize>,

    /// Show a hidden layer
    #[arg(long, value_name = "LAYER", value_delimiter = ',', help_heading = "Colours")]
    show_layer: Vec<usize>,

    /// Frames a second: 0.5, 1, 2, 4, 6, 12, 20 or 30, and on a 3DS 0.2, 8 or 24; the music follows
    #[arg(long, value_name = "N", value_parser = exact_fps, help_heading = "Playing")]
    fps: Option<Speed>,

    /// The same as a DSi counts it
    #[arg(long, value_name = "1..8", value_parser = speed, conflicts_with = "fps", help_heading = "Playing")]
    speed: Option<Speed>,

    #[command(flatten)]
    note: NoteFlags,

    /// Remove bgm, se1, se2, se3 or se4
    #[arg(long, value_name = "TRACK", value_delimiter = ',', help_heading = "Sound")]
    remove_track: Vec<Track>,

    /// Change an option, such as stylus=left; info lists the keys
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment, help_heading = "option.bin")]
    set: Vec<(String, String)>,
}

pub fn run(args: Args) -> Outcome {
    let mut output = note_output(args.output)?;
    let mut options = EditOptions::default();
    options.speed = args.speed.or(args.fps);
    options.frames = args.frames;
    options.paper = args.paper;
    options.pens = args.pen;
    let hidden = args.hide_layer.iter().map(|&layer| (layer, false));
    options.layers_visible = hidden.chain(args.show_layer.iter().map(|&layer| (layer, true))).collect();
    options.trim = args.trim;
    options.delete = args.delete;
    options.insert = args.insert;
    options.append = args.append;
    options.reverse = args.reverse;
    options.remove_tracks = args.remove_track;
    options.set = args.set;
    options.settings = args.note.load(&mut output)?;

    let input = args.input.open()?;
    if args.in_place {
        (output.path, output.replace) = (Some(input.path().into()), true);
        if let Some(container) = input.path().ancestors().skip(1).find(|around| around.is_file()) {
            let advice = if Input::open(container).is_ok_and(|around| around.format().is_ordinary_archive()) {
                "an archive is never changed, so name another output with -o".into()
            } else {
                format!("-o {} --force changes it there", container.display())
            };
            return Err(Failure::Usage(Error::request("--in-place needs a file, not a member").advising(advice)));
        }
        if output.is_standard_output() || !input.path().is_file() {
            return Err(Failure::Usage(Error::request("--in-place needs a file, not a pipe")));
        }
    }
    let is_input =
        |path: &Path| path.canonicalize().is_ok_and(|path| input.path().canonicalize().is_ok_and(|own| own == path));
    let own_name = input.path().file_name().filter(|_| options.settings.console.is_none());
    if output.path.is_none() && !output.replace && own_name.is_some_and(|name| is_input(name.as_ref())) {
        let error = Error::request("the result would replace the original").within(input.path().display());
        return Err(error.advising("add --in-place to do that, or name a copy with -o").into());
    }
    options.insert.iter().map(|(_, path)| path).chain(&options.append).for_each(reading);
    wrote(&notes::edit(&input, &output, &options, warn)?);
    Ok(())
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("expected a key and a value, such as stylus=left")?;
    Ok((key.into(), value.into()))
}

fn number(text: &str) -> Result<usize, String> {
    text.trim().parse().map_err(|_| "expected a number before =".into())
}

fn exact_fps(text: &str) -> Result<Speed, String> {
    let found = Speed::THREE_DS.into_iter().find(|speed| text.parse() == Ok(speed.fps()));
    let known = "a note plays at 0.5, 1, 2, 4, 6, 12, 20 or 30 frames a second, and a 3DS's also at 0.2, 8 or 24";
    found.ok_or_else(|| known.into())
}

fn pen(text: &str) -> Result<(usize, Vec<Ink>), String> {
    let (layer, colours) = text.split_once('=').ok_or("expected a layer and a colour, such as 2=blue")?;
    let inks = colours.split(',').map(str::parse).collect::<Result<_, Error>>();
    Ok((number(layer)?, inks.map_err(|error| error.to_string())?))
}
