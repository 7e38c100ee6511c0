//! Turns files, or whole folders of them, into everyday formats.

pub(crate) mod animation;
mod companions;
mod delivery;
mod only;
mod options;
mod selection;
mod sound_options;
mod summary;

use std::io::ErrorKind::{BrokenPipe, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use parapara_core::{Error, ErrorKind, Result, Within};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::formats::Kind;
use crate::output::Existing;
use crate::{Found, Input, Inputs, Output};
pub use companions::Companions;
pub(crate) use delivery::Delivery;
use delivery::{Place, Run};
pub use only::Only;
use only::holds_notes;
pub(crate) use options::is_everyday;
pub use options::{Options, Target};
use selection::Selection;
pub use sound_options::SoundOptions;
pub use summary::Summary;

/// Something that happened during a run. `input` is the file that it happened to.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Event<'a> {
    /// The run begins. It is a batch unless its input is one file that is no container.
    Started { is_batch: bool },
    /// A picture is drawn with these other files, in words.
    Chose { input: &'a Path, companions: &'a str },
    /// A result was written.
    Wrote { input: &'a Path, output: &'a Path },
    /// A result was there already.
    Skipped { input: &'a Path, output: &'a Path },
    /// A file is not ours, or holds nothing of what was asked for.
    PassedOver { input: &'a Path, what: &'static str },
    /// Something is wrong, but the conversion goes on.
    Warning { input: &'a Path, warning: &'a Error },
    /// A file could not be converted.
    Failed { input: &'a Path, error: &'a Error },
    /// All work on one of the things that [`Inputs::walk`] finds has ended.
    Finished { input: &'a Path },
}

/// Converts `inputs` on all cores, and tells `report` of each [`Event`], from any thread.
///
/// In a batch the output is a folder that mirrors the inputs, results that exist are skipped, and a bad file does not
/// stop the rest. An error is returned only if the request itself is wrong; the [`Summary`] counts failed files.
pub fn run(inputs: &Inputs, output: &Output, options: &Options, report: impl Fn(Event<'_>) + Sync) -> Result<Summary> {
    let options = options.settled(output.path.as_deref())?;
    let only = options.only.or_else(|| holds_notes(inputs).then_some(Only::Notes));
    let inputs = &Inputs { recursive: only != Some(Only::Notes), ..inputs.clone() };
    let mut walk = inputs.walk_around(output.path.as_deref()).peekable();
    let is_batch = !inputs.is_one_file() || matches!(walk.peek(), Some(Found::Input(input)) if is_container(input));
    if is_batch && options.one_file {
        return Err(Error::request("it holds several files; choose one of them"));
    }
    let place = match output.path.as_deref() {
        _ if output.is_standard_output() => Place::StandardOutput,
        None => Place::Inside(Path::new("")),
        Some(path) if !is_batch && options.name.is_none() => Place::Exact(path),
        Some(path) if path.exists() && !path.is_dir() => {
            return Err(Error::request("several inputs need a folder as their output, as does --name"))
                .within(path.display());
        }
        Some(path) => Place::Inside(path),
    };
    if is_batch && output.is_standard_output() && options.to != Some(Target::Rgb) {
        return Err(Error::request("only --to rgb can send several inputs to standard output"));
    }
    if options.name.is_some() && output.is_standard_output() {
        return Err(Error::request("--name needs a folder as the output"));
    }
    let mut selection = Selection::new(&options, output.path.as_deref().unwrap_or(Path::new("")));

    let summary = Mutex::new(Summary::default());
    let tally = || summary.lock().unwrap_or_else(PoisonError::into_inner);
    let report = |event: Event<'_>| {
        tally().count(&event);
        report(event);
    };
    let existing = if is_batch && !output.replace { Existing::Skip } else { output.existing() };
    let run = Run {
        place,
        existing,
        is_batch,
        one_file: options.one_file,
        outdated: &std::sync::Once::new(),
        report: &report,
    };
    let convert = |found: Found| {
        if convert_one(&found, &options, &run).is_err() {
            tally().stopped = true;
        }
    };
    report(Event::Started { is_batch });
    let walk = walk.take_while(|_| !tally().stopped).map(|found| selection.apply(only::apply(only, found)));
    if is_batch && !output.is_standard_output() {
        walk.par_bridge().for_each(convert);
    } else {
        walk.for_each(convert);
    }
    Ok(tally().clone())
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
    // A reader that has seen enough is no failure.
    if let Some(error) = result.as_ref().err().filter(|error| error.kind() != ErrorKind::Io(BrokenPipe)) {
        (run.report)(Event::Failed { input, error });
    }
    (run.report)(Event::Finished { input });
    match result.map_err(|error| error.kind()) {
        Err(ErrorKind::Io(BrokenPipe | QuotaExceeded | ReadOnlyFilesystem | StorageFull)) => Err(OutputLost),
        _ => Ok(()),
    }
}
