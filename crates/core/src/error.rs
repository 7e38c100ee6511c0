//! The one error type: few kinds to match on, and enough detail to repair a file by hand.

use std::{fmt, io};

/// A result whose error is parapara's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data breaks the rules of its format.
    Malformed,
    /// The data may be sound, but parapara does not handle it.
    Unsupported,
    /// The data or the request is past a stated limit.
    OverLimit,
    /// The request does not fit the data, such as a frame that a note does not have.
    Request,
    /// The operating system reported a failure.
    Io(io::ErrorKind),
}

/// A failure, with where it is and what was expected there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Detail>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Detail {
    kind: ErrorKind,
    problem: String,
    /// Innermost first.
    places: Vec<String>,
    field: Option<(String, u64)>,
    values: Option<(String, String)>,
    advice: Option<String>,
}

impl Error {
    /// An error of any kind.
    #[cold]
    pub fn new(kind: ErrorKind, problem: impl Into<String>) -> Self {
        Self(Box::new(Detail {
            kind,
            problem: problem.into(),
            places: Vec::new(),
            field: None,
            values: None,
            advice: None,
        }))
    }

    /// An [`ErrorKind::Malformed`] error.
    pub fn malformed(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, problem)
    }

    /// An [`ErrorKind::Unsupported`] error.
    pub fn unsupported(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, problem)
    }

    /// An [`ErrorKind::OverLimit`] error.
    pub fn over_limit(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::OverLimit, problem)
    }

    /// An [`ErrorKind::Request`] error.
    pub fn request(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::Request, problem)
    }

    /// Names the field at fault and its offset.
    #[must_use]
    pub fn at(mut self, field: impl Into<String>, offset: usize) -> Self {
        self.0.field = Some((field.into(), offset as u64));
        self
    }

    /// Says what should have been there, and what was.
    #[must_use]
    pub fn expected(mut self, expected: impl fmt::Display, found: impl fmt::Display) -> Self {
        self.0.values = Some((expected.to_string(), found.to_string()));
        self
    }

    /// Says what to do next.
    #[must_use]
    pub fn advising(mut self, advice: impl Into<String>) -> Self {
        self.0.advice = Some(advice.into());
        self
    }

    /// Says what to do next, if this error is of `kind` and does not say so yet.
    #[doc(hidden)]
    #[must_use]
    pub fn advising_if(self, kind: ErrorKind, advice: &str) -> Self {
        if self.kind() == kind && self.0.advice.is_none() { self.advising(advice) } else { self }
    }

    /// Without the advice that names a flag for which `has_flag` does not hold, such as `--force` or `-o`. Flags between
    /// backticks are part of another command, and do not count.
    #[doc(hidden)]
    #[must_use]
    pub fn for_flags(&self, has_flag: impl Fn(&str) -> bool) -> Self {
        let applies = |clause: &&str| {
            let words = clause.split('`').step_by(2).flat_map(|text| text.split([' ', ',', '(', ')']));
            let is_flag = |word: &&str| {
                *word == "-o"
                    || word.strip_prefix("--").is_some_and(|name| {
                        !name.is_empty() && name.chars().all(|glyph| glyph.is_ascii_lowercase() || glyph == '-')
                    })
            };
            words.filter(is_flag).all(&has_flag)
        };
        let mut fitted = self.clone();
        if let Some((problem, advice)) = self.0.problem.split_once("; ") {
            fitted.0.problem =
                [problem].into_iter().chain(advice.split("; ").filter(applies)).collect::<Vec<_>>().join("; ");
        }
        fitted.0.advice = fitted.0.advice.take().filter(|advice| applies(&advice.as_str()));
        fitted
    }

    /// Names the file, member or frame that holds the fault. Each call adds one level further out.
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.places.push(place.to_string());
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The field at fault and its offset, if there is one.
    pub fn field(&self) -> Option<(&str, u64)> {
        self.0.field.as_ref().map(|(name, offset)| (name.as_str(), *offset))
    }

    /// The expected and the found value, if there are any.
    pub fn values(&self) -> Option<(&str, &str)> {
        self.0.values.as_ref().map(|(expected, found)| (expected.as_str(), found.as_str()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for place in self.0.places.iter().rev() {
            write!(f, "{place}: ")?;
        }
        if let Some((field, offset)) = self.field() {
            write!(f, "{field} at {offset:#X}: ")?;
        }
        f.write_str(&self.0.problem)?;
        if let Some((expected, found)) = self.values() {
            write!(f, " (expected {expected}, found {found})")?;
        }
        self.0.advice.as_ref().map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let advice = match error.kind() {
            io::ErrorKind::NotFound => "check the spelling, and the folder that you are in",
            io::ErrorKind::PermissionDenied => "check that you may read the input and write the output",
            io::ErrorKind::ReadOnlyFilesystem => "check the card's lock switch, or write to another place",
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some space, or write to another disk",
            io::ErrorKind::AddrInUse => "choose another port",
            _ => "",
        };
        let plain = Self::new(ErrorKind::Io(error.kind()), error.to_string());
        if advice.is_empty() || error.raw_os_error().is_none() { plain } else { plain.advising(advice) }
    }
}

/// Adds a place to the error of a result.
pub trait Within<T> {
    /// See [`Error::within`]. The place is only formatted on failure.
    fn within(self, place: impl fmt::Display) -> Result<T>;
}

impl<T, E: Into<Error>> Within<T> for Result<T, E> {
    fn within(self, place: impl fmt::Display) -> Result<T> {
        self.map_err(|error| error.into().within(place))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_file_says_what_to_do_and_advice_is_not_overruled() {
        let error = Error::from(std::fs::read("no such file").unwrap_err());
        let error = error.advising_if(ErrorKind::Io(io::ErrorKind::NotFound), "give up");
        assert!(error.to_string().ends_with("; check the spelling, and the folder that you are in"), "{error}");
    }

    #[test]
    fn advice_names_only_the_flags_that_there_are() {
        let error = Error::request("a --b c exists; add --force; run `parapara edit --fps`").advising("or use -o");
        assert_eq!(error.for_flags(|_| true), error);
        assert_eq!(error.for_flags(|_| false).to_string(), "a --b c exists; run `parapara edit --fps`");
        assert!(error.for_flags(|flag| flag == "-o").to_string().ends_with("--fps`; or use -o"));
    }

    #[test]
    fn reads_from_the_outermost_place_inwards() {
        let error = Error::malformed("too large").at("size", 26).expected("at most 4", 9).within("frame 3");
        assert_eq!(
            error.within("a.ppm").to_string(),
            "a.ppm: frame 3: size at 0x1A: too large (expected at most 4, found 9)"
        );
    }
}
