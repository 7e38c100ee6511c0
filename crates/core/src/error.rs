//! The one error type: few kinds to match on, and enough detail to repair a file by hand.

use std::{fmt, io};

use crate::wording::{DefaultVocabulary, Phrase, Setting, Vocabulary};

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
    problem: Phrase,
    /// Innermost first.
    places: Vec<Phrase>,
    field: Option<(String, u64)>,
    values: Option<(String, String)>,
    hints: Vec<Phrase>,
}

impl Error {
    /// An error of any kind.
    #[cold]
    pub fn new(kind: ErrorKind, problem: impl Into<Phrase>) -> Self {
        Self(Box::new(Detail {
            kind,
            problem: problem.into(),
            places: Vec::new(),
            field: None,
            values: None,
            hints: Vec::new(),
        }))
    }

    /// An [`ErrorKind::Malformed`] error.
    pub fn malformed(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Malformed, problem)
    }

    /// An [`ErrorKind::Unsupported`] error.
    pub fn unsupported(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Unsupported, problem)
    }

    /// An [`ErrorKind::OverLimit`] error.
    pub fn over_limit(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::OverLimit, problem)
    }

    /// An [`ErrorKind::Request`] error.
    pub fn request(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Request, problem)
    }

    /// Names the field at fault and its offset.
    #[must_use]
    pub fn at(self, field: impl Into<String>, offset: usize) -> Self {
        self.at_u64(field, offset as u64)
    }

    /// As [`Error::at`], for an offset in a [`Source`](crate::Source), which may not fit a `usize`.
    #[doc(hidden)]
    #[must_use]
    pub fn at_u64(mut self, field: impl Into<String>, offset: u64) -> Self {
        self.0.field = Some((field.into(), offset));
        self
    }

    /// Says what should have been there, and what was.
    #[must_use]
    pub fn expected(mut self, expected: impl fmt::Display, found: impl fmt::Display) -> Self {
        self.0.values = Some((expected.to_string(), found.to_string()));
        self
    }

    /// Says what to do next, in place of any earlier hints.
    #[must_use]
    pub fn advising(mut self, advice: impl Into<Phrase>) -> Self {
        self.0.hints = vec![advice.into()];
        self
    }

    /// Adds a hint after those that it has.
    #[must_use]
    pub fn also_advising(mut self, advice: impl Into<Phrase>) -> Self {
        self.0.hints.push(advice.into());
        self
    }

    /// Without the hints that name `setting`, for a caller who knows that it cannot help.
    #[must_use]
    pub fn not_advising(mut self, setting: Setting) -> Self {
        self.0.hints.retain(|hint| hint.settings().all(|named| named != setting));
        self
    }

    /// Names the file, member or frame that holds the fault. Each call adds one level further out.
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.places.push(place.to_string().into());
        self
    }

    /// Names the setting whose value is at fault.
    #[must_use]
    pub fn about(mut self, setting: Setting) -> Self {
        self.0.places.push(setting.into());
        self
    }

    /// What the user can do next.
    pub fn hints(&self) -> &[Phrase] {
        &self.0.hints
    }

    /// The whole message in the words of one interface, without the hints that its users cannot follow.
    pub fn worded(&self, vocabulary: &dyn Vocabulary) -> String {
        self.message(vocabulary).worded(vocabulary)
    }

    fn message(&self, vocabulary: &dyn Vocabulary) -> Phrase {
        let mut parts: Vec<Phrase> =
            self.0.places.iter().rev().flat_map(|place| [place.clone(), ": ".into()]).collect();
        parts.extend(self.field().map(|(field, offset)| format!("{field} at {offset:#X}: ").into()));
        parts.push(self.0.problem.clone());
        parts.extend(self.values().map(|(expected, found)| format!(" (expected {expected}, found {found})").into()));
        let usable = self.hints().iter().filter(|hint| hint.is_offered(vocabulary));
        parts.into_iter().chain(usable.flat_map(|hint| ["; ".into(), hint.clone()])).collect()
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
        f.write_str(&self.worded(&DefaultVocabulary))
    }
}

/// The whole message, for use inside another.
impl From<Error> for Phrase {
    fn from(error: Error) -> Self {
        error.message(&DefaultVocabulary)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // Windows has a third error for a pipe whose reader has gone, which Rust does not count as a broken one.
        const PIPE_NOT_CONNECTED: i32 = 233;
        if cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED) {
            return Self::new(ErrorKind::Io(io::ErrorKind::BrokenPipe), error.to_string());
        }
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

    /// See [`Error::about`].
    fn about(self, setting: Setting) -> Result<T>;
}

impl<T, E: Into<Error>> Within<T> for Result<T, E> {
    fn within(self, place: impl fmt::Display) -> Result<T> {
        self.map_err(|error| error.into().within(place))
    }

    fn about(self, setting: Setting) -> Result<T> {
        self.map_err(|error| error.into().about(setting))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phrase;
    use crate::wording::Operation;

    #[test]
    fn a_missing_file_says_what_to_do() {
        let error = Error::from(std::fs::read("no such file").unwrap_err());
        assert!(error.to_string().ends_with("; check the spelling, and the folder that you are in"), "{error}");
    }

    #[test]
    fn a_hint_is_left_out_if_its_setting_is_not_offered() {
        struct Only(Setting);
        impl Vocabulary for Only {
            fn offers(&self, setting: Setting) -> bool {
                setting == self.0
            }
        }
        let error = Error::request(phrase!("{} exists; {} is set", "a {} b", Setting::Name))
            .also_advising(phrase!("add {}", Setting::Force))
            .also_advising(phrase!("run {}", Operation::Edit.with(Setting::Fps)));
        let (problem, last) = ("a {} b exists; `name` is set", "run `parapara edit` with `fps`");
        assert_eq!(error.worded(&Only(Setting::Force)), format!("{problem}; add `force`; {last}"));
        assert_eq!(error.worded(&Only(Setting::Output)), format!("{problem}; {last}"));
        assert_eq!(error.not_advising(Setting::Force).hints().len(), 1);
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
