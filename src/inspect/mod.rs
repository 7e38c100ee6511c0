//! What a file is, and what is wrong with it.

mod members;

use std::fmt::Display;

use parapara_core::{Error, ErrorKind, Faults, Result, Severity};
use parapara_flipnote::{ConsoleId, PublicKey, Signature};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use serde_json::{Map, Value, json};

use crate::formats::Kind;
use crate::{Found, Input, Inputs};

/// What a file is judged against.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The console whose card holds the notes. With it, the first character of their names is judged too.
    pub console: Option<ConsoleId>,
    /// The key that verifies signatures, instead of the console's.
    pub key: Option<PublicKey>,
}

/// What a file holds.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Description {
    /// For programs. `docs/json.md` lists the keys.
    pub fields: Map<String, Value>,
    /// For people: labels and their texts. The texts come from the file, so pass them through
    /// [`printable`](crate::printable) on the way to a terminal.
    pub lines: Vec<(String, String)>,
}

impl Description {
    pub(crate) fn new(fields: Value) -> Self {
        Self { fields: if let Value::Object(fields) = fields { fields } else { Map::new() }, lines: Vec::new() }
    }

    pub(crate) fn line(&mut self, label: impl Display, text: impl Display) {
        self.lines.push((label.to_string(), text.to_string()));
    }
}

/// What a check found.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// Every fault.
    pub faults: Faults,
    /// For a note, each reason for a console to refuse it: none if it should accept it.
    pub console_objections: Option<Vec<Error>>,
    /// For a note, what its signature says by the key that was given.
    pub signature: Option<Signature>,
}

impl From<Faults> for Report {
    fn from(faults: Faults) -> Self {
        Self { faults, ..Self::default() }
    }
}

impl Report {
    /// Whether parapara can decode all of the file.
    pub fn plays(&self) -> bool {
        self.faults.first_fatal().is_none()
    }

    /// The report for programs. `docs/json.md` lists the keys.
    #[doc(hidden)]
    pub fn fields(&self) -> Map<String, Value> {
        let faults = self.faults.iter().map(|fault| error_fields(&fault.error, Some(fault.severity)));
        let mut fields = Map::new();
        fields.insert("damaged".into(), self.faults.is_damaged().into());
        fields.insert("plays".into(), self.plays().into());
        fields.insert("faults".into(), faults.collect());
        fields.extend(self.signature.map(|signature| ("signature".into(), signature.name().into())));
        if let Some(objections) = &self.console_objections {
            let listed: Value = objections.iter().map(|error| error_fields(error, None)).collect();
            fields.insert("console".into(), json!({ "accepts": objections.is_empty(), "objections": listed }));
        }
        fields
    }
}

fn error_fields(error: &Error, severity: Option<Severity>) -> Value {
    let ((field, offset), (expected, found)) = (error.field().unzip(), error.values().unzip());
    let mut fields =
        json!({ "message": error.to_string(), "field": field, "offset": offset, "expected": expected, "found": found });
    if let Some(severity) = severity {
        fields["severity"] = severity.name().into();
    }
    fields
}

/// Says what `input` holds.
pub fn describe(input: &Input, options: &CheckOptions) -> Result<Description> {
    let mut description = input.format().handler().describe(input, options)?;
    if let Some(codec) = input.compression() {
        description.fields.insert("compression".into(), codec.name().into());
        description.fields.insert("unpacked_size".into(), input.blob.size().into());
        description
            .lines
            .insert(0, ("Compression".into(), format!("{}, {} bytes unpacked", codec.name(), input.blob.size())));
    }
    if lists_members(input) {
        members::describe(input, &mut description)?;
    }
    Ok(description)
}

/// The files of a disk are walked as those of a folder are, and so speak for themselves.
fn lists_members(input: &Input) -> bool {
    input.format().handler().has_members() && input.format().kind() != Kind::Disk
}

/// Finds every fault of `input`. It fails only if the file cannot be read at all.
pub fn check(input: &Input, options: &CheckOptions) -> Result<Report> {
    let mut report = input.format().handler().check(input, options)?;
    if lists_members(input) {
        match members::check(input, options, &mut report.faults) {
            // A table that cannot be read has been reported.
            Err(error) if error.kind() == ErrorKind::OverLimit || report.plays() => return Err(error),
            _ => {}
        }
    }
    Ok(report)
}

/// Walks `inputs` and runs `work` on each file of ours, on all cores. The results come in the order of the walk.
#[doc(hidden)]
pub fn each<T: Send, W: Fn(&Input) -> T + Sync>(
    inputs: &Inputs,
    work: W,
) -> impl Iterator<Item = (Found, Option<T>)> + use<T, W> {
    /// Each holds a file open.
    const AT_ONCE: usize = 64;
    let mut walk = inputs.walk();
    let next_group = move || {
        let group: Vec<Found> = walk.by_ref().take(AT_ONCE).collect();
        let work = |found: &Found| if let Found::Input(input) = found { Some(work(input)) } else { None };
        let results: Vec<_> = group.par_iter().map(work).collect();
        (!group.is_empty()).then(|| group.into_iter().zip(results))
    };
    std::iter::from_fn(next_group).flatten()
}
