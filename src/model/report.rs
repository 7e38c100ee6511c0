//! What a handler says of a file: what it holds, and what is wrong with it.

use std::fmt::Display;
use std::path::PathBuf;

use parapara_core::wording::Phrase;
use parapara_core::{Error, Faults, Result, Severity};
use parapara_flipnote::{ConsoleId, PublicKey, Signature};
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use crate::text::json;

/// What `check` and `info` compare a file with.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The console whose card holds the notes. With it, the first character of each file name, which depends on the
    /// console, is checked too.
    pub console: Option<ConsoleId>,
    /// The key that verifies signatures, instead of the console's.
    pub key: Option<PublicKey>,
    /// The game's font. With it, messages are checked for characters that it lacks.
    pub font: Option<PathBuf>,
    /// The messages before they were translated, or the game that holds them. With `font`, each line that is wider than the
    /// widest of those is reported.
    pub original: Option<PathBuf>,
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
    /// The ends of lines that advise a command.
    advice: Vec<String>,
}

impl Description {
    /// A description with no lines yet, whose keys are the fields of the struct `fields`.
    pub(crate) fn new(fields: &impl Serialize) -> Self {
        Self { fields: json::to_object(fields), ..Self::default() }
    }

    /// Adds the fields of another struct.
    pub(crate) fn extend(&mut self, fields: &impl Serialize) {
        self.fields.extend(json::to_object(fields));
    }

    pub(crate) fn line(&mut self, label: impl Display, text: impl Display) {
        self.lines.push((label.to_string(), text.to_string()));
    }

    pub(crate) fn line_with_advice(&mut self, label: &str, text: &str, advice: Phrase) {
        self.line(label, format_args!("{text}; {advice}"));
        self.advice.push(format!("; {advice}"));
    }

    /// The lines for an interface that has no commands.
    pub(crate) fn lines_without_advice(&self) -> Vec<(String, String)> {
        let plain = |text: &str| self.advice.iter().find_map(|advice| text.strip_suffix(advice)).unwrap_or(text).into();
        self.lines.iter().map(|(label, text)| (label.clone(), plain(text))).collect()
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
    /// For a note, whether its signature is valid for the key that was given, or else for the console's.
    pub signature: Option<Signature>,
}

impl From<Faults> for Report {
    fn from(faults: Faults) -> Self {
        Self { faults, ..Self::default() }
    }
}

impl Report {
    /// If parsing failed, a report of that one fault. Otherwise, a report of the `faults` of the parsed value.
    pub(crate) fn of_parsed<T>(parsed: Result<T>, faults: impl FnOnce(T) -> Faults) -> Self {
        let mut fatal = Faults::default();
        fatal.require(parsed).map_or(fatal, faults).into()
    }

    /// Whether parapara can decode all of the file.
    pub fn plays(&self) -> bool {
        self.faults.first_fatal().is_none()
    }
}

/// The JSON that `check` prints. `docs/json.md` lists the keys.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json(&Error::to_string).serialize(serializer)
    }
}

impl Report {
    /// Its JSON, with each message as `word` gives it.
    pub(crate) fn json(&self, word: &dyn Fn(&Error) -> String) -> ReportJson {
        let console = |objections: &'_ Vec<Error>| ConsoleJson {
            accepts: objections.is_empty(),
            objections: objections.iter().map(|error| ErrorJson::new(error, word, None)).collect(),
        };
        ReportJson {
            damaged: self.faults.is_damaged(),
            plays: self.plays(),
            faults: self.faults.iter().map(|fault| ErrorJson::new(&fault.error, word, Some(fault.severity))).collect(),
            signature: self.signature.map(Signature::name),
            console: self.console_objections.as_ref().map(console),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ReportJson {
    damaged: bool,
    plays: bool,
    faults: Vec<ErrorJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signature: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    console: Option<ConsoleJson>,
}

#[derive(Serialize)]
struct ConsoleJson {
    accepts: bool,
    objections: Vec<ErrorJson>,
}

#[derive(Serialize)]
struct ErrorJson {
    message: String,
    field: Option<String>,
    offset: Option<u64>,
    expected: Option<String>,
    found: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    severity: Option<&'static str>,
}

impl ErrorJson {
    fn new(error: &Error, word: &dyn Fn(&Error) -> String, severity: Option<Severity>) -> Self {
        let (field, offset) = error.field().map(|(field, offset)| (field.into(), offset)).unzip();
        let (expected, found) = error.values().map(|(expected, found)| (expected.into(), found.into())).unzip();
        Self { message: word(error), field, offset, expected, found, severity: severity.map(Severity::name) }
    }
}
