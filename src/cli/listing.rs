//! What `info` and `check` share: a result for each file, as text or as one line of JSON.

use std::io::{self, Write};
use std::path::Path;

use parapara::{Error, Found, Input, Inputs, Result, printable};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::terminal::failed;
use crate::wording::worded;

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
    pub passed_over: usize,
}

/// Prints what `examine` says of each file.
pub fn list(inputs: &Inputs, json: bool, examine: impl Fn(&Input) -> Result<FileReport> + Sync) -> io::Result<Counts> {
    let mut counts = Counts::default();
    let mut out = io::stdout().lock();
    for found in each(inputs, examine) {
        match found {
            (Found::Input(input), Some(Ok(entry))) => {
                *(if entry.is_whole { &mut counts.whole } else { &mut counts.failed }) += 1;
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
            _ => counts.passed_over += 1,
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

/// Walks `inputs` and runs `work` on each file of ours, on all cores. The results come in the order of the walk.
fn each<T: Send, W: Fn(&Input) -> T + Sync>(
    inputs: &Inputs,
    work: W,
) -> impl Iterator<Item = (Found, Option<T>)> + use<T, W> {
    /// How many files are worked on at once. Each of them is held open.
    const MAX_OPEN_FILES: usize = 64;
    /// A group also ends at this size, because the files in a zip are held in memory.
    const MAX_OPEN_BYTES: u64 = 512 << 20;
    let mut walk = inputs.walk();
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
