//! Writes the results of a conversion to their paths, unless they are there already, and reports that.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};

use super::collisions::CollisionCheck;
use super::freshness::{self, Freshness};
use super::origins::Recorder;
use super::overlap::OutputOverlap;
use crate::model::{Content, Event, Provenance, Recipient, Workspace, WriteNth};
use crate::storage::{Existing, Policy, Sink, Sources, WriteStream};
use crate::text::is_work_file;

pub(super) struct ResultWriter<'a> {
    pub workspace: &'a Workspace,
    pub existing: Existing,
    pub is_batch: bool,
    /// Whether the inputs are more than one file. A container counts as one.
    pub has_several_files: bool,
    /// The files that the user named, which no result may replace.
    pub sources: Arc<Sources>,
    pub overlap: Arc<OutputOverlap>,
    pub recorder: Recorder<'a>,
    /// `None` with a name template, where copies of one note are meant to get the same name.
    pub collisions: Option<CollisionCheck>,
    pub report: &'a (dyn Fn(Event<'_>) + Sync),
}

impl Recipient for ResultWriter<'_> {
    fn file(&self, from: &Provenance<'_>, path: Option<&Path>, content: Content<'_>) -> Result<()> {
        if let Some(path) = path.filter(|path| !self.workspace.files.is_stream(path)) {
            return self.store(from, path, content);
        }
        let destination = &self.workspace.destination;
        let write: WriteStream<'_> = match content {
            Content::Forward(write) => write,
            Content::Seeking(write) => Box::new(|out| destination.spool(write)?.copy_to(out)),
        };
        destination.stream(path, write)?;
        self.delivered(from, &[path.unwrap_or(Path::new("-")).into()], &Freshness::Missing);
        Ok(())
    }

    fn files(&self, from: &Provenance<'_>, paths: &[PathBuf], write: &mut WriteNth<'_>) -> Result<()> {
        let freshness = self.freshness(from, paths, write)?;
        if let Freshness::Missing = freshness {
            let (sources, existing) = (self.sources(from), self.existing(from));
            let mut set = self.workspace.destination.file_set(&sources, from.date);
            for (index, path) in paths.iter().enumerate() {
                set.add(path, existing, Box::new(|out| self.workspace.cancel().writing(out, |out| write(index, out))))?;
            }
            set.commit()?;
            self.recorder.add(from, paths);
        }
        self.delivered(from, paths, &freshness);
        Ok(())
    }

    fn folder(&self, from: &Provenance<'_>, path: &Path, names: &[String], write: &mut WriteNth<'_>) -> Result<()> {
        let (files, paths) = (&*self.workspace.files, names.iter().map(|name| path.join(name)).collect::<Vec<_>>());
        let freshness = self.freshness(from, &paths, write)?;
        if let Freshness::Missing = freshness {
            let folder = self.workspace.destination.folder(path, from.date)?;
            for (index, name) in names.iter().enumerate() {
                folder.file(
                    name.as_ref(),
                    Box::new(|out| self.workspace.cancel().writing(out, |out| write(index, out))),
                )?;
            }
            let had_files = files.names_in(path).any(|name| !is_work_file(&name));
            folder.commit(Policy { existing: self.existing(from), sources: &self.sources(from) })?;
            self.recorder.add(from, &paths);
            if had_files && files.names_in(path).len() > names.len() {
                self.warn(
                    from,
                    &Error::request(format!("{} also holds files from before, which stay", path.display())),
                );
            }
        }
        let is_stale =
            |next: &PathBuf| files.is_file(next) && !freshness::was_made_after(self.workspace, next, inputs_of(from));
        let freshness = match freshness {
            Freshness::UpToDate => paths
                .last()
                .and_then(|last| next_in_number(last))
                .filter(is_stale)
                .map_or(Freshness::UpToDate, Freshness::Surplus),
            freshness => freshness,
        };
        self.delivered(from, &[path.into()], &freshness);
        Ok(())
    }
}

/// The input and its companions.
fn inputs_of<'a>(from: &Provenance<'a>) -> impl Iterator<Item = &'a Path> + use<'a> {
    std::iter::once(from.input).chain(from.companions.iter().map(PathBuf::as_path))
}

impl ResultWriter<'_> {
    fn existing(&self, from: &Provenance<'_>) -> Existing {
        if from.is_part && self.existing == Existing::Refuse { Existing::Skip } else { self.existing }
    }

    /// All that a result must not replace.
    fn sources(&self, from: &Provenance<'_>) -> Sources {
        let (named, overlap) = (self.sources.clone(), self.overlap.clone());
        let sources =
            self.workspace.sources().including(move |path| named.find(path).is_some() || overlap.is_input(path));
        if self.existing(from) != Existing::Skip {
            sources.add(inputs_of(from));
        }
        sources
    }

    /// Whether `paths`, which are one result, are still to be written.
    fn freshness(&self, from: &Provenance<'_>, paths: &[PathBuf], write: &mut WriteNth<'_>) -> Result<Freshness> {
        let files = &*self.workspace.files;
        if let Some(collisions) = self.collisions.as_ref().filter(|_| self.is_batch || from.is_part) {
            paths.iter().try_for_each(|path| collisions.claim(files, path, from.input))?;
        }
        if self.existing(from) != Existing::Skip {
            return Ok(Freshness::Missing);
        }
        // When a file leaves a folder, its neighbours may get other companions or other names, so a change to the
        // folder counts as a change to the input. Notes are exempt: their results carry their date, which shows a swap,
        // and adding one note should not have a whole card compared.
        let has_neighbours = self.has_several_files || (!from.companions.is_empty() && files.is_file(from.input));
        let file = (has_neighbours && from.date.is_none()).then(|| files.file_behind(from.input)).flatten();
        let folder = file.map(|file| file.with_file_name("."));
        freshness::check(self.workspace, paths, inputs_of(from).chain(folder.as_deref()), from.date, write)
    }

    fn store(&self, from: &Provenance<'_>, path: &Path, content: Content<'_>) -> Result<()> {
        // `content` can be written only once, which is enough: it is needed either for comparing or for writing.
        let mut content = Some(content);
        let cancel = self.workspace.cancel();
        let mut write =
            |out: &mut dyn Sink| content.take().map_or(Ok(()), |content| cancel.writing(out, |out| content.write(out)));
        let (paths, sources, existing) = ([path.to_owned()], &self.sources(from), self.existing(from));
        let mut freshness = self.freshness(from, &paths, &mut |_, out| write(out))?;
        if (self.is_batch || from.is_part)
            && existing == Existing::Replace
            && self.overlap.place_of_note(path).is_some()
        {
            // A note among the inputs is never replaced, but it may be this very result from an earlier run.
            sources.refuse(path).or_else(|refusal| {
                freshness = Freshness::UpToDate;
                if freshness::holds(self.workspace, path, Box::new(&mut write))? { Ok(()) } else { Err(refusal) }
            })?;
        }
        let destination = &self.workspace.destination;
        if matches!(freshness, Freshness::Missing)
            && !destination.file(path, Policy { existing, sources }, from.date, Box::new(write))?
        {
            freshness = Freshness::UpToDate;
        }
        matches!(freshness, Freshness::Missing).then(|| self.recorder.add(from, &paths));
        self.delivered(from, &paths, &freshness);
        Ok(())
    }

    fn warn(&self, from: &Provenance<'_>, warning: &Error) {
        (self.report)(Event::Warning { input: from.input, warning });
    }

    /// Reports `outputs`, which have been written if they were missing.
    fn delivered(&self, from: &Provenance<'_>, outputs: &[PathBuf], freshness: &Freshness) {
        let (input, report) = (from.input, self.report);
        let warning = match freshness {
            Freshness::Outdated(file) => {
                Some((file, "is not what it gives now, and is skipped", phrase!("{} makes it again", Setting::Force)))
            }
            Freshness::Surplus(file) => {
                Some((file, "is not among its results any more", "delete it and those after it".into()))
            }
            Freshness::Missing | Freshness::UpToDate => None,
        };
        let is_outdated = warning.is_some();
        if let Some((file, problem, advice)) = warning {
            self.warn(from, &Error::request(format!("{} {problem}", file.display())).advising(advice));
        }
        for output in outputs {
            if is_outdated {
                report(Event::Outdated { input, output });
            }
            let is_new = matches!(freshness, Freshness::Missing);
            report(if is_new { Event::Wrote { input, output } } else { Event::Skipped { input, output } });
        }
    }
}

/// `013.png` for `012.png`.
fn next_in_number(file: &Path) -> Option<PathBuf> {
    let (number, extension) = file.file_name()?.to_str()?.split_once('.')?;
    let next = number.parse::<usize>().ok()? + 1;
    Some(file.with_file_name(format!("{next:0digits$}.{extension}", digits = number.len())))
}
