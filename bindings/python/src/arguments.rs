//! The arguments of a call, as `_options.py` prepares them.

use std::ffi::OsString;
use std::path::PathBuf;

use parapara::Workspace;
use parapara::cli::keywords::{self, Call, Value};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

#[derive(FromPyObject)]
enum Given {
    Switch(bool),
    Words(Vec<OsString>),
}

#[derive(FromPyObject)]
pub struct Arguments {
    paths: Vec<PathBuf>,
    keywords: Vec<(String, Given)>,
    /// The bytes that were given in the place of files, under the paths that stand for them.
    lent: Vec<(PathBuf, PyBackedBytes)>,
}

impl Arguments {
    /// The call, and the disk with the files that are lent to it.
    pub fn split(self) -> (Call, Workspace) {
        let value = |given| match given {
            Given::Switch(is_on) => Value::Switch(is_on),
            Given::Words(words) => Value::Words(words),
        };
        let keywords = self.keywords.into_iter().map(|(name, given)| (name, value(given))).collect();
        let lent = self.lent.into_iter().map(|(path, bytes)| (path, bytes.to_vec())).collect();
        (Call { paths: self.paths, keywords }, Workspace::on_disk().lending(lent))
    }
}

/// The keywords for the flags of a command, each with whether it is a switch.
#[pyfunction]
pub fn keywords_of(command: &str) -> Vec<(String, bool)> {
    keywords::of_command(command)
}
