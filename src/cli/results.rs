//! The events of a conversion as one line for each result, which `convert --json` prints.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::listing::print_json;
use super::terminal::is_verbose;
use super::wording::worded;
use crate::Error;
use crate::convert::{Doubt, Event};

/// One result, or one input that gave none.
pub struct Line {
    pub path: PathBuf,
    pub output: Option<PathBuf>,
    pub status: Status,
    pub doubt: Option<Doubt>,
}

pub enum Status {
    Written,
    Skipped,
    Outdated,
    Failed(Error),
    PassedOver(&'static str),
}

impl Status {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Written => "written",
            Self::Skipped => "skipped",
            Self::Outdated => "outdated",
            Self::Failed(_) => "failed",
            Self::PassedOver(_) => "passed_over",
        }
    }
}

#[derive(Default)]
struct Picture {
    lines: Vec<Line>,
    doubt: Option<Doubt>,
}

#[derive(Default)]
pub struct Lines {
    /// The results that were reported as outdated, and are about to be reported as skipped.
    outdated: HashSet<PathBuf>,
    /// The notes of a joined video, which get their lines once it is written.
    joined: Vec<PathBuf>,
    /// The results of each picture that is being drawn. Only once all are made is it known whether they are in doubt.
    pictures: HashMap<PathBuf, Picture>,
}

impl Lines {
    /// Gives the lines that `event` completes.
    pub fn add(&mut self, event: Event<'_>) -> Vec<Line> {
        match event {
            Event::Chose { input, .. } => {
                let earlier = self.release(input);
                self.pictures.insert(input.into(), Picture::default());
                return earlier;
            }
            Event::Finished { input } => return self.release(input),
            Event::Wrote { input, output } if self.joined.is_empty() => {
                return self.line(input, Some(output), Status::Written);
            }
            Event::Wrote { output, .. } => {
                let notes = std::mem::take(&mut self.joined);
                return notes.iter().flat_map(|note| self.line(note, Some(output), Status::Written)).collect();
            }
            Event::Skipped { input, output } => {
                let status = if self.outdated.remove(output) { Status::Outdated } else { Status::Skipped };
                return self.line(input, Some(output), status);
            }
            Event::Failed { input, error } => return self.line(input, None, Status::Failed(error.clone())),
            Event::PassedOver { input, what } => return self.line(input, None, Status::PassedOver(what)),
            Event::Doubted { input, doubt, .. } => self.pictures.entry(input.into()).or_default().doubt = Some(doubt),
            Event::Joined { input } => self.joined.push(input.into()),
            Event::Outdated { output, .. } => _ = self.outdated.insert(output.into()),
            _ => {}
        }
        Vec::new()
    }

    /// The lines of `input` that were held back.
    fn release(&mut self, input: &Path) -> Vec<Line> {
        let Picture { lines, doubt } = self.pictures.remove(input).unwrap_or_default();
        lines.into_iter().map(|line| Line { doubt, ..line }).collect()
    }

    /// A new line, unless it is held back.
    fn line(&mut self, input: &Path, output: Option<&Path>, status: Status) -> Vec<Line> {
        let line = Line { path: input.into(), output: output.map(Into::into), status, doubt: None };
        let Some(picture) = self.pictures.get_mut(input) else { return vec![line] };
        picture.lines.push(line);
        Vec::new()
    }
}

#[derive(Serialize)]
struct Json<'a> {
    path: Cow<'a, str>,
    output: Option<Cow<'a, str>>,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    doubt: Option<&'static str>,
}

/// Prints the lines on standard output.
#[derive(Default)]
pub(super) struct JsonLines {
    lines: Lines,
    /// The first failure to print. The results matter more than the report, so it does not stop the run.
    error: Option<io::Error>,
}

impl JsonLines {
    pub fn add(&mut self, event: Event<'_>) {
        for Line { path, output, status, doubt } in self.lines.add(event) {
            let json = Json {
                path: path.to_string_lossy(),
                output: output.as_deref().map(Path::to_string_lossy),
                status: status.name(),
                error: if let Status::Failed(error) = &status { Some(worded(error)) } else { None },
                reason: if let Status::PassedOver(reason) = status { Some(reason) } else { None },
                doubt: doubt.map(Doubt::name),
            };
            if self.error.is_none() && (json.reason.is_none() || is_verbose()) {
                self.error = print_json(&mut io::stdout().lock(), &json).err();
            }
        }
    }

    /// Fails if a line could not be printed.
    pub fn finish(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}
