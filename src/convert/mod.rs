//! Turns files, or whole folders of them, into everyday formats.

pub(crate) mod animation;
mod claims;
mod companions;
mod delivery;
pub(crate) mod extensions;
mod flags;
mod join;
pub(crate) mod note;
mod only;
mod options;
mod overlap;
mod recoding;
mod selection;
mod sharing;
pub(crate) mod sound;
mod sound_options;
mod standing;
mod summary;
mod video;

use std::io::ErrorKind::{BrokenPipe, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::formats::Kind;
use crate::input::{IsResult, OUTPUT_FOLDER};
use crate::output::Existing;
use crate::{Found, Input, Inputs, Output};
pub use companions::Companions;
pub(crate) use delivery::Delivery;
use delivery::{Place, Run};
use flags::UsedFlags;
pub use only::Only;
use only::holds_notes;
pub use options::{Options, Target};
use overlap::Overlap;
use selection::Selection;
pub(crate) use sharing::{Material, Sharing};
pub use sound_options::SoundOptions;
pub use summary::Summary;

/// Something that happened during a run. `input` is the file that it happened to.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Event<'a> {
    /// The run begins. It is a batch unless its input is one file that is no container, and that is not joined.
    Started { is_batch: bool },
    /// A picture is drawn with these other files, in words.
    Chose { input: &'a Path, companions: &'a str },
    /// A result was written.
    Wrote { input: &'a Path, output: &'a Path },
    /// A result was there already.
    Skipped { input: &'a Path, output: &'a Path },
    /// The result that was there is not what the input gives now. It is skipped all the same, and a warning says so.
    Outdated { input: &'a Path, output: &'a Path },
    /// A file is not ours, or holds nothing of what was asked for.
    PassedOver { input: &'a Path, what: &'static str },
    /// Something is wrong, but the conversion goes on.
    Warning { input: &'a Path, warning: &'a Error },
    /// A file could not be converted.
    Failed { input: &'a Path, error: &'a Error },
    /// All work on one of the things that [`Inputs::walk`] finds has ended.
    Finished { input: &'a Path },
    /// A note was added to the joined video.
    Joined { input: &'a Path },
    /// A choice applied to none of the results. This is said once for each, at the end of a run that has results.
    NoEffect { warning: &'a Error },
}

/// Converts `inputs` on all cores, and tells `report` of each [`Event`], from any thread.
///
/// In a batch the output is a folder that mirrors the inputs, results that exist are skipped, and a bad file does not
/// stop the rest. An error is returned only if the request itself is wrong; the [`Summary`] counts failed files.
///
/// With [`Options::join`] the output is one video instead, of all notes that are not bad.
pub fn run(inputs: &Inputs, output: &Output, options: &Options, report: impl Fn(Event<'_>) + Sync) -> Result<Summary> {
    let options = options.settled(output.path.as_deref())?;
    let (inputs, left_out) = &overlap::without_output(inputs, output, &options);
    let only =
        options.only.or_else(|| (options.join || holds_notes(inputs, output.path.as_deref())).then_some(Only::Notes));
    let inputs = &Inputs { recursive: only != Some(Only::Notes), ..inputs.clone() };
    let folder = output.path.as_deref().unwrap_or(Path::new(""));
    let overlap = Arc::new(Overlap::new(inputs, folder, &options));
    let judge = overlap.clone();
    let is_result = IsResult(Arc::new(move |path| judge.is_result(path)));
    let mut walk = inputs.walk_around(output.path.as_deref(), Some(is_result)).peekable();
    let is_batch = options.join
        || left_out.is_some()
        || !inputs.is_one_file()
        || matches!(walk.peek(), Some(Found::Input(input)) if is_container(input));
    let place = place_of(output, &options, is_batch)?;
    let used_flags = &UsedFlags::default();
    let mut selection = Selection::new(&options, used_flags, folder, &overlap);

    let summary = Mutex::new(Summary::default());
    let tally = || summary.lock().unwrap_or_else(PoisonError::into_inner);
    let report = |event: Event<'_>| {
        tally().count(&event);
        report(event);
    };
    let existing = if is_batch && !output.replace && !options.join { Existing::Skip } else { output.existing() };
    let run = Run {
        place,
        existing,
        is_batch,
        has_several_files: !inputs.is_one_file(),
        one_file: options.one_file,
        sources: &Arc::new(output.sources(inputs.paths.iter().chain(&inputs.list).chain(options.companion_paths()))),
        overlap: &overlap,
        claims: &Default::default(),
        shares_names: options.name.is_some(),
        silent: &std::sync::Once::new(),
        used_flags,
        report: &report,
    };
    let convert = |found: Found| {
        if convert_one(&found, &options, &run).is_err() {
            tally().stopped = true;
        }
    };
    report(Event::Started { is_batch });
    if let Some(input) = left_out {
        report(Event::PassedOver { input, what: OUTPUT_FOLDER });
    }
    if let Place::Inside(folder) = place {
        run.as_folder(folder);
    }
    let is_mirrored = is_batch && matches!(place, Place::Inside(_));
    let choose = |found| selection.apply(only::apply(only, if is_mirrored { overlap.apply(found) } else { found }));
    if options.join {
        join::run(walk, choose, &options, &run);
    } else {
        let walk = walk.take_while(|_| !tally().stopped).map(choose);
        if is_batch && !output.is_standard_output() {
            walk.par_bridge().for_each(convert);
        } else {
            walk.for_each(convert);
        }
    }
    let summary = tally().clone();
    if summary.written + summary.skipped > 0 {
        used_flags.warnings(inputs, &options).iter().for_each(|warning| report(Event::NoEffect { warning }));
    }
    Ok(summary)
}

fn place_of<'a>(output: &'a Output, options: &Options, is_batch: bool) -> Result<Place<'a>> {
    let (has_several, has_names) = (is_batch && !options.join, options.name.is_some() && !options.join);
    if has_several && options.one_file {
        return Err(Error::request("it holds several files; choose one of them"));
    }
    match output.path.as_deref() {
        _ if output.is_standard_output() && has_several && options.to != Some(Target::Rgb) => Err(Error::request(
            phrase!("only {} rgb and {} can send several inputs to standard output", Setting::To, Setting::Join),
        )),
        _ if output.is_standard_output() && has_names => {
            Err(Error::request(phrase!("{} needs a folder as the output", Setting::Name)))
        }
        _ if output.is_standard_output() => Ok(Place::StandardOutput),
        None => Ok(Place::Inside(Path::new(""))),
        Some(path) if !has_several && !has_names => Ok(Place::Exact(path)),
        Some(path) if path.exists() && !path.is_dir() => {
            let error =
                Error::request(phrase!("several inputs need a folder as their output, as does {}", Setting::Name));
            Err(error.advising(phrase!("{} makes one video of several notes", Setting::Join))).within(path.display())
        }
        Some(path) => Ok(Place::Inside(path)),
    }
}

fn is_container(input: &Input) -> bool {
    matches!(input.format().kind(), Kind::Disk | Kind::Archive)
}

/// No later result could be written either.
struct OutputLost;

fn convert_one(found: &Found, options: &Options, run: &Run<'_>) -> Result<(), OutputLost> {
    let (input, result) = match found {
        Found::Input(input) if is_container(input) => (input.path(), Ok(())),
        Found::Input(input) => {
            (input.path(), input.format().handler().convert(input, options, &Delivery::new(input, run)))
        }
        Found::Failed(path, error) => (path.as_path(), Err(error.clone())),
        Found::PassedOver(path, what) => {
            (run.report)(Event::PassedOver { input: path, what });
            (path.as_path(), Ok(()))
        }
    };
    finish(input, &result, run);
    match result.map_err(|error| error.kind()) {
        Err(ErrorKind::Io(BrokenPipe | QuotaExceeded | ReadOnlyFilesystem | StorageFull)) => Err(OutputLost),
        _ => Ok(()),
    }
}

fn finish(input: &Path, result: &Result<()>, run: &Run<'_>) {
    result.as_ref().err().inspect(|error| report_failure(input, error, run));
    (run.report)(Event::Finished { input });
}

fn report_failure(input: &Path, error: &Error, run: &Run<'_>) {
    // A reader that has seen enough is no failure.
    if error.kind() != ErrorKind::Io(BrokenPipe) {
        (run.report)(Event::Failed { input, error });
    }
}
