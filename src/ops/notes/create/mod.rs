//! Makes a note from pictures, animations and video.

mod builder;
mod fitting;
mod job;
mod options;
mod original;
mod parts;

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::ppm::Thrift;
use parapara_flipnote::{AnyDraft, NoteKind, kwz, ppm};

use crate::model::{Output, Workspace, Writer};
#[cfg(feature = "service")]
use crate::storage::Cancel;
use job::Job;
pub use options::CreateOptions;
use parts::PartWriter;

/// What [`Workspace::create`] made, in more detail.
#[doc(hidden)]
#[derive(Debug)]
pub struct Created {
    pub paths: Vec<PathBuf>,
    /// The length and speed of a note that was not split, and how much of the memory meter it fills.
    pub summary: Option<String>,
}

/// A note that is not written anywhere.
#[cfg(feature = "service")]
pub(crate) struct Trial {
    pub file: Vec<u8>,
    /// The share of a DSi's memory meter that it fills.
    pub meter: Option<f64>,
    pub over_limits: Vec<Error>,
}

impl Workspace {
    /// Makes a note from pictures, animations, Aseprite files, folders of pictures and videos, one after another, and gives
    /// the paths that it wrote: one, unless the note was split. `warn` is called for each problem that does not stop the
    /// work.
    pub fn create(
        &self,
        inputs: &[impl AsRef<Path>],
        output: &Output,
        options: &CreateOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Vec<PathBuf>> {
        let inputs: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
        self.create_summarised(&inputs, output, options, &warn).map(|created| created.paths)
    }

    /// As [`Workspace::create`].
    #[doc(hidden)]
    pub fn create_summarised(
        &self,
        inputs: &[&Path],
        output: &Output,
        options: &CreateOptions,
        warn: &dyn Fn(&Error),
    ) -> Result<Created> {
        let implied = CreateOptions::parse_kind(&output.extension()).ok();
        if options.kind.is_some() && implied.is_some() && options.kind != implied {
            return Err(Error::request(phrase!("{} and the output's extension differ", Setting::To))
                .advising("leave out one of them"));
        }
        let job = Job::new(self, inputs, options, self.cancel(), warn)?;
        match options.kind.or(implied).map_or_else(|| job.usual_kind(), Ok)? {
            NoteKind::Ppm => write::<ppm::Draft>(NoteKind::Ppm, &job, inputs[0], output),
            kind => write::<kwz::Draft>(kind, &job, inputs[0], output),
        }
    }

    /// Makes a note whether or not it fits the console.
    #[cfg(feature = "service")]
    pub(crate) fn try_note(
        &self,
        inputs: &[&Path],
        options: &CreateOptions,
        cancel: Cancel<'_>,
        warn: &dyn Fn(&Error),
    ) -> Result<Trial> {
        fn trial<D: AnyDraft>(kind: NoteKind, job: &Job<'_>) -> Result<Trial> {
            let draft: D = job.run(kind, None)?;
            Ok(Trial {
                file: draft.to_bytes(parapara_media::jpeg::encode)?,
                meter: meter(&draft),
                over_limits: draft.over_limits(),
            })
        }
        let job = Job::new(self, inputs, options, cancel, warn)?;
        match options.kind.unwrap_or(NoteKind::Ppm) {
            NoteKind::Ppm => trial::<ppm::Draft>(NoteKind::Ppm, &job),
            kind => trial::<kwz::Draft>(kind, &job),
        }
    }
}

fn write<D: AnyDraft>(kind: NoteKind, job: &Job<'_>, first: &Path, output: &Output) -> Result<Created> {
    let (workspace, options) = (job.workspace, job.options);
    let named_after = workspace.files.absolute(first);
    let stem = if workspace.files.is_folder(first) { named_after.file_name() } else { first.file_stem() };
    let read = job.sources.iter().map(|source| &source.path).chain(options.settings.paths()).chain(&options.original);
    let writer = Writer::new(workspace, output, read);
    let mut parts = PartWriter::new(&writer, &options.settings, stem.unwrap_or("note".as_ref()).into(), job.warn);
    let last: D = job.run(kind, Some(&mut parts).filter(|_| options.split))?;
    let summary = (options.auto_fit && parts.is_empty()).then(|| summary(&last));
    let paths = parts.finish(&last)?;
    if options.split {
        parts.warn_of_leftovers(&last, &paths);
    }
    Ok(Created { paths, summary })
}

/// The share of a DSi's memory meter that a note fills.
fn meter<D: AnyDraft>(draft: &D) -> Option<f64> {
    let frames = draft.frames();
    let costs =
        frames.iter().enumerate().map(|(at, frame)| Thrift::cost(frame, at.checked_sub(1).map(|at| &frames[at])));
    Some(costs.sum::<usize>() as f64 / Thrift::MEMORY_METER as f64).filter(|&share| share > 0.0)
}

fn summary<D: AnyDraft>(draft: &D) -> String {
    let (count, fps) = (draft.frames().len(), draft.speed().fps());
    let meter = meter(draft).map(|share| format!(", and fills {:.0}% of the memory meter", (100.0 * share).ceil()));
    format!("it lasts {:.1} s at {fps} frames a second{}", count as f64 / fps, meter.unwrap_or_default())
}
