//! The engine's errors and warnings as Python's, with options in the place of flags.

use std::io;

use parapara::cli::keywords;
use parapara::core::wording::{Operation, Setting, Vocabulary};
use parapara::{Error, ErrorKind};
use pyo3::prelude::*;

/// The flags that no function has an option for.
const NOT_OFFERED: [Setting; 2] = [Setting::FilesFrom, Setting::Split];

/// The command that a call stands for, such as `card list`. Only hints for its options are given.
#[derive(Clone, Copy)]
pub struct Command(pub &'static str);

impl Command {
    fn option(self, setting: Setting) -> Option<(String, bool)> {
        let keyword = keywords::keyword_for(setting.name());
        keywords::of_command(self.0).into_iter().find(|(own, _)| *own == keyword)
    }

    /// Builds the object that `maker` of `_errors.py` makes of `error`.
    fn describe<'py>(self, py: Python<'py>, maker: &str, error: &Error) -> PyResult<Bound<'py, PyAny>> {
        let (kind, cause) = match error.kind() {
            ErrorKind::Malformed => ("malformed", ""),
            ErrorKind::OverLimit => ("over_limit", ""),
            ErrorKind::Request => ("request", ""),
            ErrorKind::Io(io::ErrorKind::NotFound) => ("io", "ENOENT"),
            ErrorKind::Io(io::ErrorKind::AlreadyExists) => ("io", "EEXIST"),
            ErrorKind::Io(io::ErrorKind::PermissionDenied) => ("io", "EACCES"),
            ErrorKind::Io(io::ErrorKind::StorageFull) => ("io", "ENOSPC"),
            ErrorKind::Io(_) => ("io", ""),
            _ => ("unsupported", ""),
        };
        let message = parapara::printable(error.worded(&self));
        py.import("parapara._errors")?.call_method1(maker, (message, kind, cause, error.field(), error.values()))
    }

    pub fn exception<'py>(self, py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
        self.describe(py, "make_error", error)
    }

    pub fn error(self, py: Python<'_>, error: &Error) -> PyErr {
        self.exception(py, error).map_or_else(|failure| failure, PyErr::from_value)
    }

    /// Fails if the caller has turned warnings into errors.
    pub fn warn(self, py: Python<'_>, warning: &Error) -> PyResult<()> {
        self.describe(py, "warn", warning).map(drop)
    }
}

impl Vocabulary for Command {
    fn offers(&self, setting: Setting) -> bool {
        !NOT_OFFERED.contains(&setting) && self.option(setting).is_some()
    }

    fn setting(&self, setting: Setting) -> String {
        match self.option(setting) {
            _ if (self.0, setting) == ("replace", Setting::Output) => "`path`".into(),
            Some((keyword, true)) => format!("`{keyword}=True`"),
            _ => format!("`{}`", keywords::keyword_for(setting.name())),
        }
    }

    fn operation(&self, operation: Operation, arguments: Option<&str>) -> String {
        use Operation::*;
        let (name, arguments) = (operation.name(), arguments.map(|words| format!(" with {words}")).unwrap_or_default());
        match operation {
            Check | Convert | Info => format!("`{name}()`{arguments}"),
            Import => format!("`parapara.import_()`{arguments}"),
            CardAdd | Create | Decompress | PatchApply | PatchMake | Recover => {
                format!("`parapara.{}()`{arguments}", name.replace(' ', "_"))
            }
            _ => format!("the command `parapara {name}`{arguments}"),
        }
    }
}
