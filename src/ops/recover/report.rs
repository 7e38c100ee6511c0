//! What a rescue found.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use parapara_core::{Error, Result};
use serde::{Serialize, Serializer};

/// How much of a note is left, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum State {
    /// The console's signature proves every byte.
    Intact,
    /// No damage was found, but no valid signature proves that.
    Unsigned,
    /// Some frames are left.
    Partial,
    /// Only a name or a header is left.
    Lost,
}

impl State {
    /// `intact`, `unsigned`, `partial` or `lost`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Intact => "intact",
            Self::Unsigned => "unsigned",
            Self::Partial => "partial",
            Self::Lost => "lost",
        }
    }
}

/// How a note was found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// As a file of the file system.
    File,
    /// Through the entry of a deleted file.
    Deleted,
    /// By its content.
    Carved,
}

impl Method {
    /// `file`, `deleted` or `carved`.
    pub fn name(self) -> &'static str {
        match self {
            Self::File => "file",
            Self::Deleted => "deleted",
            Self::Carved => "carved",
        }
    }
}

/// One note.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Finding {
    /// The filename in its header, or else the name of its entry, without an extension.
    pub name: String,
    /// How much of it is left.
    pub state: State,
    /// How it was found.
    pub method: Method,
    /// Where it starts in the image, if that is known.
    pub offset: Option<u64>,
    /// Its length in bytes.
    pub size: u64,
    /// How many separate parts of the image it was put together from.
    pub fragments: usize,
    /// Its path in the file system.
    pub source: Option<PathBuf>,
    /// The file that holds it now. A lost note has none.
    pub path: Option<PathBuf>,
    /// Whether that file was there already.
    pub existed: bool,
    /// What is wrong with it.
    pub remarks: Vec<String>,
}

/// The JSON that `recover` prints. `docs/rescue.md` lists the keys.
impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self { offset, size, fragments, existed, ref name, ref remarks, .. } = self;
        let [source, path] =
            [&self.source, &self.path].map(|path| path.as_ref().map(|path| path.display().to_string()));
        let (state, found) = (self.state.name(), self.method.name());
        Fields { name, state, found, offset, size, fragments, source, path, existed, remarks }.serialize(serializer)
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    name: &'a str,
    state: &'static str,
    found: &'static str,
    offset: Option<u64>,
    size: u64,
    fragments: usize,
    source: Option<String>,
    path: Option<String>,
    existed: bool,
    remarks: &'a [String],
}

/// Something that happened during a recovery.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A note has been dealt with.
    Found(&'a Finding),
    /// The file system is damaged, which does not stop the work.
    Warning(&'a Error),
    /// Progress: the bytes that have been searched, and the size of the image.
    Searched(u64, u64),
}

/// The totals of a rescue.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Summary {
    counts: [usize; 4],
    /// Further copies, which were dropped.
    pub duplicates: usize,
    /// Notes that the folder held already.
    pub existing: usize,
    /// The parts of the image that could not be read.
    pub unreadable: Vec<Range<u64>>,
}

impl Summary {
    /// How many notes are in `state`.
    pub fn count(&self, state: State) -> usize {
        self.counts[state as usize]
    }

    /// How many notes are in the folder, whole or in part.
    pub fn saved(&self) -> usize {
        self.counts[..State::Lost as usize].iter().sum()
    }

    pub(super) fn add(&mut self, finding: &Finding) {
        self.counts[finding.state as usize] += 1;
        self.existing += usize::from(finding.existed);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [intact, unsigned, partial, lost] = self.counts;
        write!(f, "{intact} intact, {unsigned} whole but unsigned, {partial} partial, {lost} lost")?;
        let unreadable: u64 = self.unreadable.iter().map(|range| range.end - range.start).sum();
        let extras = [
            ("duplicates dropped", self.duplicates as u64),
            ("already there", self.existing as u64),
            ("unreadable bytes", unreadable),
        ];
        extras.iter().filter(|(_, count)| *count > 0).try_for_each(|(what, count)| write!(f, "; {what}: {count}"))
    }
}
