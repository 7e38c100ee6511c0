//! What a check finds: every fault of a file, not only the first.

use crate::{Error, Result};

/// How much a fault matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// An oddity that real files have. Nothing is lost.
    Warning,
    /// The file is damaged, though all of it can still be decoded. A wrong checksum is one.
    Damage,
    /// Some or all of the file cannot be decoded.
    Fatal,
}

impl Severity {
    /// `warning`, `damage` or `fatal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Damage => "damage",
            Self::Fatal => "fatal",
        }
    }
}

/// One thing wrong with a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// How much it matters.
    pub severity: Severity,
    /// What and where it is.
    pub error: Error,
}

/// The faults of one file, in the order they were found.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Faults(Vec<Fault>);

impl Faults {
    /// Adds a fault.
    #[doc(hidden)]
    pub fn add(&mut self, severity: Severity, error: Error) {
        self.0.push(Fault { severity, error });
    }

    /// Adds a [`Severity::Warning`].
    #[doc(hidden)]
    pub fn warn(&mut self, error: Error) {
        self.add(Severity::Warning, error);
    }

    /// Gives the value of `result`, or notes its error as [`Severity::Fatal`].
    #[doc(hidden)]
    pub fn require<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.add(Severity::Fatal, error)).ok()
    }

    /// The faults.
    pub fn iter(&self) -> impl Iterator<Item = &Fault> {
        self.0.iter()
    }

    /// Whether there is anything worse than a warning.
    pub fn is_damaged(&self) -> bool {
        self.iter().any(|fault| fault.severity != Severity::Warning)
    }

    /// The first fault that stops decoding.
    pub fn first_fatal(&self) -> Option<&Error> {
        self.iter().find(|fault| fault.severity == Severity::Fatal).map(|fault| &fault.error)
    }
}
