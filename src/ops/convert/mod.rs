//! Turns files, or whole folders of them, into everyday formats.

mod collisions;
mod copies;
mod export;
mod freshness;
mod join;
mod ledger;
mod note_names;
mod only;
mod options;
mod origins;
mod outcome;
mod overlap;
mod paired;
mod replay;
mod selection;
mod single;
mod storing;
mod summary;
mod unused;

use std::io::ErrorKind::{BrokenPipe, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::model::{
    Conversion, EarlierResultTest, Event, Found, Inputs, OUTPUT_FOLDER, Output, Place, Run, RunState, Target,
    Workspace, Writer,
};
use crate::storage::{Existing, FileKind};
#[cfg(feature = "worker")]
pub(crate) use export::NamedInput;
pub(crate) use export::{Export, ExportedFile, Receiver, Share};
use ledger::Ledger;
pub use only::Only;
use options::BatchOptions;
pub use options::Options;
use origins::Recorder;
pub(crate) use origins::{NAME as ORIGINS, Record, RecordedFile, Source};
use overlap::OutputOverlap;
pub(crate) use replay::{IMPORTED, records as replayed_records};
use selection::Selection;
pub(crate) use single::convert_into;
use storing::ResultWriter;
use summary::Counter;
pub use summary::Summary;

impl Workspace {
    /// Converts `inputs` on all cores, and calls `report` with each [`Event`], from any thread.
    ///
    /// In a batch the output is a folder that mirrors the inputs, results that exist are skipped, and a bad file does
    /// not stop the rest. An error is returned only if the request itself is wrong; the [`Summary`] counts failed
    /// files.
    ///
    /// With [`Options::join`] the output is instead one video of all the notes that can be read.
    pub fn convert(
        &self,
        inputs: &Inputs,
        output: &Output,
        options: &Options,
        report: impl Fn(Event<'_>) + Sync,
    ) -> Result<Summary> {
        let workspace = self.with_pairings(&options.companions, &inputs.paths)?;
        let summary = workspace.convert_all(inputs, output, options, &report)?;
        let file = workspace.pairings.as_ref().zip(options.companions.pairings.as_ref());
        let has_failed = file.is_some_and(|(pairings, path)| paired::finish(self, pairings, path, &report));
        Ok(Summary { failed: summary.failed + usize::from(has_failed), ..summary })
    }

    /// How many inputs [`Workspace::convert`] will report as finished, for a progress bar. See [`Workspace::count`].
    #[doc(hidden)]
    pub fn count_to_convert(&self, inputs: &Inputs, output: &Output, options: &Options) -> Option<u64> {
        self.count(&only::choose(self, inputs, output, &options.batch(options.to)).1)
    }

    fn convert_all(
        &self,
        inputs: &Inputs,
        output: &Output,
        options: &Options,
        report: &(dyn Fn(Event<'_>) + Sync),
    ) -> Result<Summary> {
        let conversion = &options.resolve(self, output.path.as_deref())?;
        let batch = &options.batch(conversion.to);
        let (inputs, skipped_output) = &overlap::without_output(self, inputs, output, batch.to);
        let (only, inputs) = &only::choose(self, inputs, output, batch);
        let folder = output.path.as_deref().unwrap_or(Path::new(""));
        let overlap = Arc::new(OutputOverlap::new(self, inputs, folder, batch));
        let shared = overlap.clone();
        let is_result = EarlierResultTest(Arc::new(move |path| shared.is_result(path)));
        let walk = self.walk_around(inputs, output.path.as_deref(), Some(is_result));
        let mut walk = walk.take_while(|_| !self.cancel().is_set()).peekable();
        let has_several_files = !self.is_one_file(inputs);
        let is_batch = batch.join
            || skipped_output.is_some()
            || has_several_files
            || matches!(walk.peek(), Some(Found::Input(input)) if input.format().is_walked_into());
        let place = place_of(self, output, batch, is_batch)?;

        let (summary, counter) = (Mutex::new(Summary::default()), Counter::default());
        let tally = || summary.lock().unwrap_or_else(PoisonError::into_inner);
        let report = &|event: Event<'_>| {
            let is_reported = counter.count(&event, &mut tally());
            is_reported.then(|| report(event));
        };
        let named = inputs.paths.iter().chain(&inputs.list).chain(options.companion_paths());
        let store = &ResultWriter {
            workspace: self,
            existing: if is_batch && !output.replace && !batch.join { Existing::Skip } else { output.existing() },
            is_batch,
            has_several_files,
            sources: Arc::new(Writer::new(self, output, named).sources),
            overlap: overlap.clone(),
            recorder: Recorder::new(self, folder),
            collisions: batch.name.is_none().then(Default::default),
            report,
        };
        let (state, shares_names) = (&RunState::default(), batch.name.is_some());
        let run = &Run {
            workspace: self,
            options: &conversion.result,
            place,
            recipient: store,
            report,
            is_batch,
            shares_names,
            state,
        };

        report(Event::Started { is_batch });
        if let Some(input) = skipped_output {
            report(Event::PassedOver { input, what: OUTPUT_FOLDER });
        }
        if let Place::Inside(folder) = place {
            run.check_folder_name(folder);
        }
        let is_mirrored = is_batch && matches!(place, Place::Inside(_));
        let mut selection = Selection::new(batch, state, Ledger::new(self, folder), &overlap, report);
        let choose =
            |found| selection.apply(only::apply(*only, if is_mirrored { overlap.apply(found) } else { found }));
        let convert = |found: Found| {
            if convert_found(&found, conversion, run).is_err() {
                tally().stopped = true;
            }
        };
        if batch.join {
            join::run(walk, choose, batch, &conversion.note, store, run);
        } else if is_batch && !output.is_standard_output() {
            walk.take_while(|_| !tally().stopped).map(choose).par_bridge().for_each(convert);
        } else {
            walk.take_while(|_| !tally().stopped).map(choose).for_each(convert);
        }

        store.recorder.finish().inspect(|(input, warning)| report(Event::Warning { input, warning }));
        let summary = Summary { left_out: selection.left_out, ..tally().clone() };
        if summary.written + summary.skipped > 0 {
            let is_format_unused = inputs.format.is_some()
                && inputs.list.is_none()
                && inputs.paths.iter().all(|path| self.files.is_folder(path));
            unused::warnings(options, is_format_unused, state)
                .iter()
                .for_each(|warning| report(Event::NoEffect { warning }));
        }
        Ok(summary)
    }
}

fn place_of<'a>(
    workspace: &Workspace,
    output: &'a Output,
    options: &BatchOptions<'_>,
    is_batch: bool,
) -> Result<Place<'a>> {
    let (has_several, has_names) = (is_batch && !options.join, options.name.is_some() && !options.join);
    let naming = if options.tidy { Setting::Tidy } else { Setting::Name };
    match output.path.as_deref() {
        _ if output.is_standard_output() && has_several && options.to != Some(Target::Rgb) => Err(Error::request(
            phrase!("only {} rgb and {} can send several inputs to standard output", Setting::To, Setting::Join),
        )),
        _ if output.is_standard_output() && has_names => {
            Err(Error::request(phrase!("{} needs a folder as the output", naming)))
        }
        _ if output.is_standard_output() => Ok(Place::StandardOutput),
        None => Ok(Place::Inside(Path::new(""))),
        Some(path) if !has_several && !has_names => Ok(Place::Exact(path)),
        Some(path) if workspace.files.kind(path).is_some_and(|kind| kind != FileKind::Folder) => {
            let error = Error::request(phrase!("several inputs need a folder as their output, as does {}", naming));
            Err(error.advising(phrase!("{} makes one video of several notes", Setting::Join))).within(path.display())
        }
        Some(path) => Ok(Place::Inside(path)),
    }
}

/// The output can take no more results: the disk is full or read-only, or the pipe is closed.
struct OutputLost;

fn convert_found(found: &Found, conversion: &Conversion, run: &Run<'_>) -> Result<(), OutputLost> {
    let Some(input) = outcome::input_to_convert(found, run) else { return Ok(()) };
    let result = single::convert(input, conversion, run);
    outcome::finish(input.path(), &result, run);
    match result.map_err(|error| error.kind()) {
        Err(ErrorKind::Io(BrokenPipe | QuotaExceeded | ReadOnlyFilesystem | StorageFull)) => Err(OutputLost),
        _ => Ok(()),
    }
}
