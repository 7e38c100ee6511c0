//! `parapara convert`

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use crate::card::Template;
use crate::convert::{self, Event, Options, Summary, Target};
use crate::flipnote::Track;
use crate::flipnote::card::is_app_folder;
use crate::{Error, Inputs, Output, Workspace};
use indicatif::ProgressBar;

use super::filter_flags::{FILTER_ADVICE, FilterFlags};
use super::flags::{CompanionFlags, InputFlags, OutputFlags, frame_range};
use super::passed_over::{PassedOver, WHERE_NOTES_ARE};
use super::results::JsonLines;
use super::sharing_flags::SharingFlags;
use super::terminal::{self, counted, inform, is_quiet, is_verbose, say};
use super::wording::worded;
use super::{Failure, Outcome};

/// Make videos, pictures and sound of files or whole folders
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara convert CARD --tidy -o videos            Every note once, as MP4, by date and author
  parapara convert note.ppm -o note.gif --scale 2   A GIF of twice the size
  parapara convert note.ppm --to png -o frames      A folder with each frame
  parapara convert note.ppm --track bgm             The music as it is stored
  parapara convert note.ppm --share --canvas 9:16   An MP4 that sites accept, upright
  parapara convert CARD --join -o all.mp4           One video, with a chapter for each note
  parapara convert game.nds -o pictures             Every picture that can be assembled
  parapara convert hero.nanr --sheet                A sprite sheet with its atlas
  parapara convert game.nds --to po -o text         Every message, for a translator

With a folder or several inputs, OUT is a folder that mirrors them, and a second run skips what is done.
A flag that has no effect on any result gets a warning.")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    #[command(flatten)]
    output: OutputFlags,

    /// mp4, mkv, webm, gif, apng, png, wav, flac, m4a, mp3, midi, sf2, rgb, pal, gpl, ppm, kwz, aseprite, json, po, csv or bdf [default: by OUT's extension, or else by the input]
    #[arg(long, value_name = "FORMAT", alias = "format")]
    to: Option<Target>,

    /// notes, pictures, sound or text [default: notes if a folder or card holds any, else all]
    #[arg(long, value_name = "KIND")]
    only: Option<convert::Only>,

    /// Enlarge by a whole factor [default: 4 for video, else 1]
    #[arg(long, value_name = "N")]
    scale: Option<usize>,

    /// Play it this many times
    #[arg(long, value_name = "N")]
    loops: Option<u32>,

    /// Leave out the title, author and date that results carry
    #[arg(long)]
    no_tags: bool,

    /// Print one line of JSON for each result, with its input, output and status
    #[arg(long)]
    json: bool,

    /// Each distinct note once, all in one folder, named by date, time and author
    #[arg(long, conflicts_with = "name", help_heading = "Flipnotes")]
    tidy: bool,

    /// Only these frames, counted from 0: A-B, A- or A
    #[arg(long, value_name = "A-B", value_parser = frame_range, help_heading = "Flipnotes")]
    frames: Option<RangeInclusive<usize>>,

    /// Only this layer, on a transparent background where the format allows
    #[arg(long, value_name = "N", help_heading = "Flipnotes")]
    layer: Option<usize>,

    /// The note's thumbnail, as PNG
    #[arg(long, help_heading = "Flipnotes")]
    thumbnail: bool,

    /// One track by itself, as it is stored: bgm, se1, se2, se3 or se4
    #[arg(long, help_heading = "Flipnotes")]
    track: Option<Track>,

    /// Convert what is left of damaged notes, and say what was lost
    #[arg(long, help_heading = "Flipnotes")]
    salvage: bool,

    /// Cut a DSi Library note to its own 256x192, and a 3DS folder icon to its 24x24
    #[arg(long, help_heading = "Flipnotes")]
    crop: bool,

    /// Leave a DSi Library note's sound as it is stored, instead of repairing it
    #[arg(long, help_heading = "Flipnotes")]
    raw_sound: bool,

    /// The height of one of Hatena's pictures, with --width [default: the usual for its length]
    #[arg(long, value_name = "PIXELS", help_heading = "DS graphics")]
    height: Option<usize>,

    /// Name results like {author}/{date}_{name}; also id, time, year, month, day, filename, folder, region, hash, root_author, root_id, parent_author, parent_id
    #[arg(long, value_name = "TEMPLATE", help_heading = "Flipnotes")]
    name: Option<Template>,

    #[command(flatten)]
    sharing: SharingFlags,

    #[command(flatten)]
    filter: FilterFlags,

    #[command(flatten)]
    companions: CompanionFlags,

    /// Only this cell or multi-cell, counted from 0, cropped to its objects
    #[arg(long, value_name = "N", help_heading = "DS graphics")]
    cell: Option<usize>,

    /// Only this animation, counted from 0
    #[arg(long, value_name = "N", help_heading = "DS graphics")]
    animation: Option<usize>,

    /// Cells or animations as one PNG, with a JSON atlas as Aseprite writes it
    #[arg(long, help_heading = "DS graphics")]
    sheet: bool,

    /// Show colour 0 instead of making it transparent
    #[arg(long, help_heading = "DS graphics")]
    opaque: bool,

    /// In folders and archives, also palettes, the tiles of assembled pictures, and still animations
    #[arg(long, help_heading = "DS graphics")]
    parts: bool,

    /// Only this texture: its name, or '#N' for its number from 0
    #[arg(long, value_name = "NAME", help_heading = "DS textures and fonts")]
    texture: Option<String>,

    /// The palette for textures [default: by the model's materials, or else by name]
    #[arg(long, value_name = "NAME", help_heading = "DS textures and fonts")]
    texture_palette: Option<String>,

    /// Draw this with a font, instead of its sheet
    #[arg(long, allow_hyphen_values = true, help_heading = "DS textures and fonts")]
    text: Option<String>,

    #[command(flatten)]
    sound: super::sound_flags::SoundFlags,
}

impl Args {
    pub(super) fn load(self) -> Result<(Inputs, Output, Options), Failure> {
        let mut options = Options::default();
        options.to = self.to;
        options.only = self.only;
        options.scale = self.scale;
        options.loops = self.loops;
        options.frames = self.frames;
        options.layer = self.layer;
        options.thumbnail = self.thumbnail;
        options.track = self.track;
        options.salvage = self.salvage;
        options.height = self.height;
        (options.crop, options.sound_as_stored) = (self.crop, self.raw_sound);
        options.sound = self.sound.into();
        (options.name, options.tidy) = (self.name, self.tidy);
        options.companions = self.companions.into();
        options.cell = self.cell;
        options.animation = self.animation;
        options.sheet = self.sheet;
        options.opaque = self.opaque;
        options.parts = self.parts;
        (options.texture, options.texture_palette, options.text) = (self.texture, self.texture_palette, self.text);
        options.no_tags = self.no_tags;
        self.sharing.apply(&mut options);
        options.filter = self.filter.load()?;
        let (inputs, output) = (Inputs::from(self.inputs), self.output.binary()?);
        Ok((inputs, output, options))
    }
}

pub fn run(args: Args) -> Outcome {
    let json = args.json;
    let (inputs, output, options) = args.load()?;
    if json && output.is_standard_output() {
        return Err(Failure::Usage(Error::request("--json and -o - both need standard output; name a file or folder")));
    }
    if output.path.is_none() {
        refuse_output_among(&inputs)?;
    }

    let started = Instant::now();
    // Only a batch has a bar and a summary.
    let bar = OnceLock::new();
    let joined = OnceLock::new();
    let (lines, is_from_card) = (Mutex::new(JsonLines::default()), AtomicBool::new(false));
    let lines = || lines.lock().unwrap_or_else(PoisonError::into_inner);
    let summary = convert::run(&inputs, &output, &options, |event| {
        if json {
            let add = || lines().add(event);
            bar.get().map_or_else(add, |bar: &ProgressBar| bar.suspend(add));
        }
        if matches!(event, Event::Wrote { input, .. } if is_on_a_card(input)) {
            is_from_card.store(true, Ordering::Relaxed);
        }
        match (event, bar.get()) {
            (Event::Started { is_batch: true }, _) => {
                warn_if_named_as_a_file(&output, &options);
                let (inputs, output, options) = (inputs.clone(), output.clone(), options.clone());
                let count = move || Workspace::on_disk().count_to_convert(&inputs, &output, &options);
                let _ = bar.set(terminal::progress_over(count));
            }
            (Event::Finished { .. }, Some(bar)) => bar.inc(1),
            (Event::Wrote { output, .. }, _) if options.join => _ = joined.set(output.to_owned()),
            (Event::Paired { .. }, Some(bar)) => {
                message(event, !is_quiet()).into_iter().for_each(|message| bar.suspend(|| say(message)))
            }
            // A game has hundreds, which the summary counts.
            (Event::Doubted { .. }, Some(_)) if !is_verbose() => {}
            (_, Some(bar)) => message(event, is_verbose()).into_iter().for_each(|message| bar.suspend(|| say(message))),
            (Event::Chose { .. }, None) => message(event, !is_quiet()).into_iter().for_each(say),
            (_, None) => message(event, !is_quiet() && !output.is_standard_output()).into_iter().for_each(say),
        }
    });
    let is_batch = bar.get().inspect(|bar| bar.finish_and_clear()).is_some();
    let summary = summary.map_err(Failure::Usage)?;
    if is_batch {
        let place = match (joined.get(), &output.path) {
            _ if summary.written == 0 || output.is_standard_output() => String::new(),
            (Some(video), _) => format!("; wrote {}", video.display()),
            (_, Some(folder)) => format!("; the results are in {}", folder.display()),
            (_, None) => "; the results are under the current folder".into(),
        };
        inform(format_args!("{summary}, in {:.1} s{place}", started.elapsed().as_secs_f64()));
        if !summary.doubts.is_empty() && !is_verbose() && !json {
            inform(
                "some pictures may not be what the game shows; --verbose names them, and --pairings FILE lets you correct them",
            );
        }
        let is_mirrored = !options.tidy && !options.join && options.name.is_none() && !output.is_standard_output();
        if is_mirrored && is_from_card.into_inner() {
            inform("--tidy would put each distinct note once in one folder, named by date and author");
        }
    }
    conclude(&summary, is_batch, &options)?;
    Ok(lines().finish()?)
}

/// Whether `input` lies in Flipnote Studio's folder, whose names mean nothing to people.
fn is_on_a_card(input: &Path) -> bool {
    std::path::absolute(input).is_ok_and(|path| path.iter().any(|name| name.to_str().is_some_and(is_app_folder)))
}

/// Refuses a last input that is missing or an empty folder, which is probably an output without its `-o`. `convert CARD
/// videos` would mirror both from the folder above them, and so write the videos onto the card.
fn refuse_output_among(inputs: &Inputs) -> Outcome {
    let [_, .., last] = &inputs.paths[..] else { return Ok(()) };
    let is_empty = last.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    let is_missing = !last.exists() && !last.ancestors().any(Path::is_file) && last != Path::new("-");
    if !is_empty && !is_missing {
        return Ok(());
    }
    let error = Error::request(if is_empty { "an empty folder" } else { "no such file or folder" });
    Err(Failure::Usage(error.advising("if it is the output, put -o before it").within(last.display())))
}

fn warn_if_named_as_a_file(output: &Output, options: &Options) {
    let Some(path) = output.path.as_deref().filter(|path| !path.exists() && !options.join) else { return };
    let Ok(named) = path.extension().unwrap_or_default().to_string_lossy().parse() else { return };
    let advice = match named {
        Target::Mp4 | Target::Mkv | Target::Webm => "--join makes one video of all the notes",
        _ => "--join makes one file of all the notes, but only as MP4, MKV or WebM",
    };
    let warning = Error::request("it becomes a folder, with a result for each input").advising(advice);
    terminal::warn(&warning.within(path.display()));
}

fn message(event: Event<'_>, names_each: bool) -> Option<String> {
    let from = |input: &Path| if is_verbose() { format!(", from {}", input.display()) } else { String::new() };
    Some(match event {
        Event::Failed { input, error } => format!("error: {}: {}", input.display(), worded(error)),
        Event::Warning { input, warning } | Event::Doubted { input, reason: Some(warning), .. } => {
            format!("warning: {}: {}", input.display(), worded(warning))
        }
        Event::NoEffect { warning } => format!("warning: {}", worded(warning)),
        _ if !names_each => return None,
        Event::Wrote { output, .. } if output.extension().is_none() && output.is_file() => {
            format!("wrote {}, as one file; end the name with / to mean a folder", output.display())
        }
        Event::Wrote { input, output } => format!("wrote {}{}", output.display(), from(input)),
        Event::Chose { input, companions } => format!("{}: drawn with {companions}", input.display()),
        Event::Paired { output, count } => {
            format!("wrote the choices for {} to {}", counted(count, "picture"), output.display())
        }
        Event::Joined { input } => format!("joined {}", input.display()),
        Event::Skipped { input, output } => format!("already done: {}{}", output.display(), from(input)),
        Event::PassedOver { input, what } => format!("passed over {}: {what}", input.display()),
        _ => return None,
    })
}

fn conclude(summary: &Summary, is_batch: bool, options: &Options) -> Outcome {
    if summary.written + summary.skipped + summary.failed == 0 && !summary.stopped && !options.join {
        say(why_nothing_was_converted(summary, options));
    }
    if summary.failed > 0 {
        if options.join && summary.joined == 0 && summary.left_out > 0 {
            say(format_args!("the filters left out {}; {FILTER_ADVICE}", counted(summary.left_out, "note")));
        }
        if summary.stopped && is_batch {
            say("stopped early, because nothing more can be written; the same command carries on from here");
        }
        return Err(Failure::Reported);
    }
    Ok(())
}

fn why_nothing_was_converted(summary: &Summary, options: &Options) -> String {
    let others = PassedOver(summary.passed_over.clone());
    if summary.left_out > 0 {
        return format!(
            "nothing was converted: the filters left out every note ({} found); {FILTER_ADVICE}",
            summary.left_out
        );
    }
    if others.total() == 0 {
        return format!("nothing to convert was found; {WHERE_NOTES_ARE}");
    }
    let advice = match (options.tidy, options.only.is_some(), options.to.is_some()) {
        (true, ..) => format!("--tidy takes only notes; {WHERE_NOTES_ARE}"),
        (_, true, _) => "try without --only".into(),
        (.., true) => "try without --to".into(),
        _ => WHERE_NOTES_ARE.into(),
    };
    format!("nothing was converted: found only {others}, which --verbose names; {advice}")
}
