//! What `convert --json` prints: one line for each result.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use parapara::convert::{Doubt, Event};
use serde::Serialize;

use crate::listing::print_json;
use crate::terminal::is_verbose;
use crate::wording::worded;

#[derive(Serialize)]
struct Line<'a> {
    path: Cow<'a, str>,
    output: Option<Cow<'a, str>>,
    #[serde(flatten)]
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    doubt: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Status {
    Written,
    Skipped,
    Outdated,
    Failed { error: String },
    PassedOver { reason: &'static str },
}

#[derive(Default)]
struct Picture {
    results: Vec<(Option<PathBuf>, Status)>,
    doubt: Option<Doubt>,
}

#[derive(Default)]
pub struct ResultLines {
    /// The results that were reported as outdated, and are about to be reported as skipped.
    outdated: HashSet<PathBuf>,
    /// The notes of a joined video, which get their lines once it is written.
    joined: Vec<PathBuf>,
    /// The results of each picture that is being drawn. Only once all are made is it known whether they are in doubt.
    pictures: HashMap<PathBuf, Picture>,
    /// The first failure to print. The results matter more than the report, so it does not stop the run.
    error: Option<io::Error>,
}

impl ResultLines {
    pub fn add(&mut self, event: Event<'_>) {
        match event {
            Event::Chose { input, .. } => {
                self.flush(input);
                self.pictures.insert(input.into(), Picture::default());
            }
            Event::Doubted { input, doubt, .. } => self.pictures.entry(input.into()).or_default().doubt = Some(doubt),
            Event::Finished { input } => self.flush(input),
            Event::Joined { input } => self.joined.push(input.into()),
            Event::Wrote { input, output } if self.joined.is_empty() => {
                self.print(input, Some(output), Status::Written)
            }
            Event::Wrote { output, .. } => {
                std::mem::take(&mut self.joined)
                    .iter()
                    .for_each(|note| self.print(note, Some(output), Status::Written));
            }
            Event::Outdated { output, .. } => _ = self.outdated.insert(output.into()),
            Event::Skipped { input, output } => {
                let status = if self.outdated.remove(output) { Status::Outdated } else { Status::Skipped };
                self.print(input, Some(output), status);
            }
            Event::Failed { input, error } => self.print(input, None, Status::Failed { error: worded(error) }),
            Event::PassedOver { input, what } if is_verbose() => {
                self.print(input, None, Status::PassedOver { reason: what })
            }
            _ => {}
        }
    }

    /// Fails if a line could not be printed.
    pub fn finish(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// Prints the results of `input` that were held back.
    fn flush(&mut self, input: &Path) {
        let Picture { results, doubt } = self.pictures.remove(input).unwrap_or_default();
        results.into_iter().for_each(|(output, status)| self.print_line(input, output.as_deref(), status, doubt));
    }

    fn print(&mut self, input: &Path, output: Option<&Path>, status: Status) {
        match self.pictures.get_mut(input) {
            Some(picture) => picture.results.push((output.map(Into::into), status)),
            None => self.print_line(input, output, status, None),
        }
    }

    fn print_line(&mut self, input: &Path, output: Option<&Path>, status: Status, doubt: Option<Doubt>) {
        if self.error.is_none() {
            let doubt = doubt.map(Doubt::name);
            let line = Line { path: input.to_string_lossy(), output: output.map(Path::to_string_lossy), status, doubt };
            self.error = print_json(&mut io::stdout().lock(), &line).err();
        }
    }
}
