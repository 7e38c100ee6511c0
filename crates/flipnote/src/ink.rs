//! The names of the colours of both consoles.

use std::{fmt, str::FromStr};

use parapara_core::names::{self, alternatives};
use parapara_core::{Error, Result};

/// The colour of the paper or of a pen. A DSi has no yellow or green, and its paper is white or black.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the colours are named for what they are")]
pub enum Ink {
    White,
    Black,
    Red,
    Yellow,
    Green,
    Blue,
    /// On a 3DS, paper that is shown white, or a pen that is not shown.
    None,
    /// On a DSi, the pen that is black on white paper and white on black.
    Inverse,
}

impl Ink {
    pub(crate) const ALL: [Self; 8] =
        [Self::White, Self::Black, Self::Red, Self::Yellow, Self::Green, Self::Blue, Self::None, Self::Inverse];

    fn name(self) -> &'static str {
        ["white", "black", "red", "yellow", "green", "blue", "none", "inverse"][self as usize]
    }

    /// Its index in `known`. If it is not there, the error says that `holder` has no such colour.
    pub(crate) fn index_in(self, known: &[Self], holder: &str) -> Result<usize> {
        known.iter().position(|&ink| ink == self).ok_or_else(|| {
            let names = alternatives(known.iter().map(|ink| ink.name()));
            Error::request(format!("{holder} has no such colour")).expected(names, self)
        })
    }
}

impl fmt::Display for Ink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Ink {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(text, "a note has no such colour", Self::ALL.map(|ink| (ink.name(), ink)))
    }
}
