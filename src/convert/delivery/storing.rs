//! Writes a result where its delivery says, unless it is there already, and reports that.

use std::io::Write;
use std::path::{Path, PathBuf};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, Result};

use super::Delivery;
use crate::convert::Event;
use crate::convert::standing::{self, Standing};
use crate::output::{self, Existing, FileSet, Policy, Sink, Sources, StagedFolder};

impl Delivery<'_> {
    /// A result that is one file, written from start to end.
    pub fn file(&self, extension: &str, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        match self.file_path(extension)? {
            Some(path) if !output::is_stream(&path) => self.store(&path, |out| write(out)),
            stream => self.stream(stream.as_deref(), write),
        }
    }

    /// A file, and beside it a text that is made from its name.
    pub fn file_with_sidecar(
        &self,
        extensions: [&str; 2],
        write: impl Fn(&mut dyn Write) -> Result<()>,
        text: impl FnOnce(&str) -> String,
    ) -> Result<()> {
        let path = self.file_path(extensions[0])?.filter(|path| !output::is_stream(path));
        let path = path.ok_or_else(|| Error::request("two files cannot go to one stream"))?;
        let sidecar = path.with_extension(extensions[1]);
        if sidecar == path {
            return Err(Error::request(phrase!(
                "{} names the .{}, and not the file beside it",
                Setting::Output,
                extensions[0]
            )));
        }
        let text = text(&path.file_name().unwrap_or_default().to_string_lossy());
        let write =
            |index, out: &mut dyn Sink| if index == 0 { write(out) } else { Ok(out.write_all(text.as_bytes())?) };
        let (paths, sources) = ([path, sidecar], self.sources());
        let standing = self.standing(&paths, write)?;
        if let Standing::Missing = standing {
            let mut set = FileSet::new(&sources);
            set.date = self.date;
            for (index, path) in paths.iter().enumerate() {
                set.add(path, self.run.existing, |out| write(index, out))?;
            }
            set.commit()?;
        }
        self.delivered(&paths, &standing);
        Ok(())
    }

    /// A result that is one file, whose writer goes back over it.
    pub fn seekable_file(&self, extension: &str, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        match self.file_path(extension)? {
            Some(path) if !output::is_stream(&path) => self.store(&path, write),
            stream => self.stream(stream.as_deref(), |out| output::spool(out, write)),
        }
    }

    /// A result that is a folder of files with these `names`. `write` writes the one with a given index.
    pub fn folder(&self, names: &[String], mut write: impl FnMut(usize, &mut dyn Sink) -> Result<()>) -> Result<()> {
        let path = match &self.part {
            Some(part) => self.named(part.clone(), ""),
            None => self.own_folder(names.iter().map(Path::new))?,
        };
        let files: Vec<_> = names.iter().map(|name| path.join(name)).collect();
        let standing = self.standing(&files, &mut write)?;
        if let Standing::Missing = standing {
            let folder = StagedFolder::new(&path, self.date)?;
            names.iter().enumerate().try_for_each(|(index, name)| folder.file(name, |out| write(index, out)))?;
            let is_shared = path.read_dir().is_ok_and(|mut entries| entries.nth(1).is_some());
            folder.commit(Policy { existing: self.run.existing, sources: &self.sources() })?;
            if is_shared && path.read_dir().is_ok_and(|entries| entries.count() > names.len()) {
                self.warn(&Error::request(format!("{} also holds files from before, which stay", path.display())));
            }
        }
        let standing = match (standing, files.last().and_then(|last| next_in_number(last))) {
            (Standing::Done, Some(next)) if next.is_file() && !standing::was_made_after(&next, self.inputs()) => {
                Standing::Surplus(next)
            }
            (standing, _) => standing,
        };
        self.delivered(&[path], &standing);
        Ok(())
    }

    /// The input and its companions.
    fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(self.input.path()).chain(self.companions.iter().map(PathBuf::as_path))
    }

    /// All that this result must not replace.
    fn sources(&self) -> Sources {
        let (named, overlap) = (self.run.sources.clone(), self.run.overlap.clone());
        let sources = Sources::including(move |path| named.find(path).is_some() || overlap.is_input(path));
        if self.run.existing != Existing::Skip {
            sources.add(self.inputs());
        }
        sources
    }

    /// Whether `files`, which are one result, are still to be written.
    fn standing(&self, files: &[PathBuf], write: impl FnMut(usize, &mut dyn Sink) -> Result<()>) -> Result<Standing> {
        if self.run.is_batch && !self.run.shares_names {
            files.iter().try_for_each(|file| self.run.claims.take(file, self.input.path()))?;
        }
        if self.run.existing != Existing::Skip {
            return Ok(Standing::Missing);
        }
        // With a file gone from the folder, this one may have another companion, or that file's name for its result.
        // A note's date shows that, which spares comparing a whole card when one note is added.
        let has_neighbours = self.run.has_several_files || (!self.companions.is_empty() && self.input.path().is_file());
        let file = output::file_behind(self.input.path()).filter(|_| has_neighbours && self.date.is_none());
        let folder = file.map(|file| file.with_file_name("."));
        standing::judge(files, self.inputs().chain(folder.as_deref()), self.date, write)
    }

    fn store(&self, path: &Path, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        // It is called either to compare or to write.
        let mut write = Some(write);
        let mut write = |out: &mut dyn Sink| write.take().map_or(Ok(()), |write| write(out));
        let (files, sources) = ([path.to_owned()], &self.sources());
        let mut standing = self.standing(&files, |_, out| write(out))?;
        if self.run.is_batch && self.run.existing == Existing::Replace && self.run.overlap.place_of_note(path).is_some()
        {
            // A note among the inputs is never replaced, but it may be this very result from an earlier run.
            sources.refuse(path).or_else(|refusal| {
                standing = Standing::Done;
                if output::holds(path, &mut write)? { Ok(()) } else { Err(refusal) }
            })?;
        }
        let policy = Policy { existing: self.run.existing, sources };
        if matches!(standing, Standing::Missing) && !output::write_file(path, policy, self.date, write)? {
            standing = Standing::Done;
        }
        self.delivered(&files, &standing);
        Ok(())
    }

    fn stream(&self, path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        output::write_stream(path, write)?;
        self.delivered(&[path.unwrap_or(Path::new("-")).into()], &Standing::Missing);
        Ok(())
    }

    /// Reports `outputs`, which have been written if they were missing.
    fn delivered(&self, outputs: &[PathBuf], standing: &Standing) {
        let (input, report) = (self.input.path(), self.run.report);
        let warning = match standing {
            Standing::Outdated(file) => {
                Some((file, "is not what it gives now, and is skipped", phrase!("{} makes it again", Setting::Force)))
            }
            Standing::Surplus(file) => {
                Some((file, "is not among its results any more", "delete it and those after it".into()))
            }
            Standing::Missing | Standing::Done => None,
        };
        let is_outdated = warning.is_some();
        if let Some((file, problem, advice)) = warning {
            self.warn(&Error::request(format!("{} {problem}", file.display())).advising(advice));
        }
        for output in outputs {
            if is_outdated {
                report(Event::Outdated { input, output });
            }
            let is_new = matches!(standing, Standing::Missing);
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
