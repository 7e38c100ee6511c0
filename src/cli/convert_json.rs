//! What `convert --json` prints: one line for each result.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use parapara::convert::Event;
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
pub struct ResultLines {
    /// The results that were reported as outdated, and are about to be reported as skipped.
    outdated: HashSet<PathBuf>,
    /// The notes of a joined video, which get their lines once it is written.
    joined: Vec<PathBuf>,
    /// The first failure to print. The results matter more than the report, so it does not stop the run.
    error: Option<io::Error>,
}

impl ResultLines {
    pub fn add(&mut self, event: Event<'_>) {
        match event {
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

    fn print(&mut self, input: &Path, output: Option<&Path>, status: Status) {
        if self.error.is_none() {
            let line = Line { path: input.to_string_lossy(), output: output.map(Path::to_string_lossy), status };
            self.error = print_json(&mut io::stdout().lock(), &line).err();
        }
    }
}
