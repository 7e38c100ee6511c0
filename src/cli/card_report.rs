//! What the commands that read a catalogue say on standard error.

use crate::Inputs;
use crate::card::Catalogue;

use super::filter_flags::FILTER_ADVICE;
use super::passed_over::{self, PassedOver, WHERE_NOTES_ARE};
use super::terminal::{self, counted, inform, say};
use super::{Failure, Outcome};

/// Reports the files, and then `summary`, or if there is no note, what there is instead.
pub fn conclude(found: &Catalogue, inputs: &Inputs, summary: Option<String>) -> Outcome {
    let outcome = report_files(found);
    if found.notes.is_empty() {
        say(why_no_notes(found, inputs));
    } else {
        summary.into_iter().for_each(inform);
    }
    outcome
}

/// Names the files that failed or need explaining, and with `--verbose` all of them.
pub fn report_files(found: &Catalogue) -> Outcome {
    name_files(found);
    found.failures.iter().for_each(|(path, error)| terminal::failed(path, error));
    if found.failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

/// As [`report_files`], without the failures.
pub fn name_files(found: &Catalogue) {
    found.notes.iter().for_each(|note| terminal::reading(&note.path));
    for (path, what) in &found.passed_over {
        passed_over::report(path, what);
    }
}

fn why_no_notes(found: &Catalogue, inputs: &Inputs) -> String {
    if found.left_out > 0 {
        return format!("the filters left out every note ({} found); {FILTER_ADVICE}", found.left_out);
    }
    let places: Vec<_> = inputs.paths.iter().chain(&inputs.list).map(|path| path.to_string_lossy()).collect();
    let places = places.join(", ");
    if !found.failures.is_empty() {
        return format!("no notes could be read in {places}; {} failed", counted(found.failures.len(), "file"));
    }
    let mut others = PassedOver::default();
    found.passed_over.iter().for_each(|(_, what)| others.add(what));
    found.lone_gifs.iter().for_each(|_| others.add("exported GIF"));
    let only = if others.total() > 0 { format!(", only {others}") } else { String::new() };
    format!("no notes were found in {places}, at any depth{only}; {WHERE_NOTES_ARE}")
}
