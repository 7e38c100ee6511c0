//! What `info` and `check` share: a result for each file, as text or as one line of JSON.

use std::io::{self, Write};
use std::path::Path;

use crate::card::Filter;
use crate::{Error, Found, Input, Inputs, Result, printable};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Map, Value};

use super::filter_flags::FILTER_ADVICE;
use super::passed_over::{self, PassedOver, WHERE_NOTES_ARE};
use super::terminal::{failed, reading, say};
use super::wording::worded;

/// What a command has to say of one file.
pub struct FileReport {
    pub fields: Map<String, Value>,
    /// The first line follows the path; the rest are indented.
    pub lines: Vec<String>,
    pub is_whole: bool,
}

/// The JSON for a file that could be read.
#[derive(Serialize)]
pub struct Line {
    path: String,
    format: &'static str,
    #[serde(flatten)]
    fields: Map<String, Value>,
}

impl Line {
    pub fn new(path: &Path, format: &'static str, fields: Map<String, Value>) -> Self {
        Self { path: path.display().to_string(), format, fields }
    }
}

/// The JSON for a file that could not be read.
#[derive(Serialize)]
pub struct ErrorLine {
    path: String,
    error: String,
}

impl ErrorLine {
    pub fn new(path: &Path, error: &Error) -> Self {
        Self { path: path.display().to_string(), error: worded(error) }
    }
}

#[derive(Default)]
pub struct Counts {
    pub whole: usize,
    pub failed: usize,
    pub passed_over: PassedOver,
}

impl Counts {
    /// If there was no file to report on, says what there was instead.
    pub fn explain_if_empty(&self, filter: &Filter) {
        if self.whole + self.failed == 0 {
            let only =
                if self.passed_over.total() > 0 { format!(", only {}", self.passed_over) } else { String::new() };
            say(if filter.is_empty() {
                format!("no file that parapara reads was found{only}; {WHERE_NOTES_ARE}")
            } else {
                format!("no note that meets the filters was found{only}; {FILTER_ADVICE}")
            });
        }
    }
}

/// Prints what `examine` says of each file that `filter` chooses.
pub fn list(
    inputs: &Inputs,
    filter: &Filter,
    json: bool,
    examine: impl Fn(&Input) -> Result<FileReport> + Sync,
) -> io::Result<Counts> {
    let mut counts = Counts::default();
    let mut out = io::stdout().lock();
    for found in each(filter.choose(inputs.walk()), examine) {
        if let (Found::Input(input), _) = &found {
            reading(input.path());
        }
        match found {
            (Found::Input(input), Some(Ok(entry))) => {
                // An archive is no more than its files, which are counted as they follow.
                if !input.format().is_ordinary_archive() {
                    *(if entry.is_whole { &mut counts.whole } else { &mut counts.failed }) += 1;
                }
                print_entry(&mut out, &input, entry, json)?;
            }
            (Found::Input(input), Some(Err(error))) => {
                counts.failed += 1;
                print_error(&mut out, input.path(), &error, json)?;
            }
            (Found::Failed(path, error), _) => {
                counts.failed += 1;
                print_error(&mut out, &path, &error, json)?;
            }
            (Found::PassedOver(path, what), _) => {
                counts.passed_over.add(what);
                passed_over::report(&path, what);
            }
            _ => {}
        }
    }
    Ok(counts)
}

/// The keys of a record that is a JSON object.
pub fn fields_of(record: &impl Serialize) -> Map<String, Value> {
    if let Ok(Value::Object(fields)) = serde_json::to_value(record) { fields } else { Map::new() }
}

fn print_entry(out: &mut impl Write, input: &Input, entry: FileReport, json: bool) -> io::Result<()> {
    if json {
        return print_json(out, &Line::new(input.path(), input.format().name(), entry.fields));
    }
    let lines: Vec<_> = entry.lines.iter().map(printable).collect();
    out.write_all(format!("{}: {}\n", printable(input.path().display()), lines.join("\n  ")).as_bytes())
}

fn print_error(out: &mut impl Write, path: &Path, error: &Error, json: bool) -> io::Result<()> {
    if json {
        return print_json(out, &ErrorLine::new(path, error));
    }
    failed(path, error);
    Ok(())
}

/// Prints one line.
pub fn print_json(out: &mut impl Write, record: &impl Serialize) -> io::Result<()> {
    let line = serde_json::to_string(record)?;
    // JSON leaves some control characters and direction marks unescaped, which a terminal would act on.
    let mut safe = String::with_capacity(line.len() + 1);
    for character in line.chars() {
        if character > '~' && printable(character).starts_with('\\') {
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe.push('\n');
    out.write_all(safe.as_bytes())
}

/// Runs `work` on each file of ours in `walk`, on all cores. The results come in the order of the walk.
fn each<T: Send>(
    mut walk: impl Iterator<Item = Found>,
    work: impl Fn(&Input) -> T + Sync,
) -> impl Iterator<Item = (Found, Option<T>)> {
    /// How many files are worked on at once. Each of them is held open.
    const MAX_OPEN_FILES: usize = 64;
    /// A group also ends at this size, because the files in a zip are held in memory.
    const MAX_OPEN_BYTES: u64 = 512 << 20;
    let next_group = move || {
        let (mut group, mut bytes) = (Vec::new(), 0);
        while group.len() < MAX_OPEN_FILES
            && bytes < MAX_OPEN_BYTES
            && let Some(found) = walk.next()
        {
            bytes += if let Found::Input(input) = &found { input.size() } else { 0 };
            group.push(found);
        }
        let work = |found: &Found| if let Found::Input(input) = found { Some(work(input)) } else { None };
        let results: Vec<_> = group.par_iter().map(work).collect();
        (!group.is_empty()).then(|| group.into_iter().zip(results))
    };
    std::iter::from_fn(next_group).flatten()
}
