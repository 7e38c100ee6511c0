//! Changes to a card, all worked out before the first is made.

use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::ErrorKind::{NotFound, PermissionDenied};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::limits::LIST_BYTES;
use parapara_core::{Error, Result, Within};
use parapara_flipnote::card::{Entry, List, ListKind};

use super::home::Home;
use crate::input::{Blob, resolved};
use crate::output::{Existing, FileSet, FolderLock, Sources};

/// One file that a [`Plan`] writes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Step {
    /// A note is copied to the card.
    Note { from: PathBuf, to: PathBuf },
    /// A list is written, after the one that it replaces has been copied to `backup`.
    List { path: PathBuf, added: usize, removed: usize, backup: Option<PathBuf> },
}

/// What a command would change. Dropping it is a dry run.
#[derive(Debug, Default)]
pub struct Plan {
    steps: Vec<(Step, Arc<[u8]>)>,
    pub(super) warnings: Vec<Error>,
    request: Option<Request>,
}

/// What a plan was made from, so that it can be made again once no other run is changing the card.
struct Request {
    homes: Vec<Home>,
    fill: Box<Fill>,
}

type Fill = dyn Fn(&mut Plan) -> Result<()> + Send + Sync + UnwindSafe + RefUnwindSafe;

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.homes.fmt(f)
    }
}

/// A list as it was found.
pub(super) struct OldList {
    path: PathBuf,
    kind: ListKind,
    bytes: Option<Vec<u8>>,
    pub entries: Vec<Entry>,
    /// Whether it is there, with the right checksum.
    pub is_sound: bool,
}

impl OldList {
    pub fn exists(&self) -> bool {
        self.bytes.is_some()
    }
}

impl Plan {
    /// The steps, in their order. There are none if all is as it should be.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().map(|(step, _)| step)
    }

    /// Whatever is wrong but does not stop the work.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Takes all steps or none, and then tells `done` of each. A note is on the card before a list names it.
    ///
    /// It waits for other runs that are changing the card, and keeps what they have changed since the plan was made, so
    /// the steps can differ from [`Plan::steps`].
    pub fn apply(self, done: impl FnMut(&Step)) -> Result<()> {
        let Some(Request { homes, fill }) = self.request.filter(|_| !self.steps.is_empty()) else { return Ok(()) };
        // In one order, so that two runs cannot wait for each other.
        let folders: BTreeSet<_> = homes.iter().map(|home| resolved(&home.0)).collect();
        let locks: Vec<_> = folders.iter().map(|folder| FolderLock::take(folder)).collect::<Result<_>>()?;
        let mut plan = Self::default();
        fill(&mut plan)?;
        plan.write()?;
        drop(locks);
        plan.steps().for_each(done);
        Ok(())
    }

    /// The plan that `fill` makes for `homes`.
    pub(super) fn new(
        homes: Vec<Home>,
        fill: impl Fn(&mut Self) -> Result<()> + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        let mut plan = Self::default();
        fill(&mut plan)?;
        Ok(Self { request: Some(Request { homes, fill: Box::new(fill) }), ..plan })
    }

    fn write(&self) -> Result<()> {
        let sources = Sources::default();
        sources.add(self.steps().filter_map(|step| if let Step::Note { from, .. } = step { Some(from) } else { None }));
        let mut set = FileSet::new(&sources);
        set.flushed = true;
        let mut add = |path: &Path, existing, bytes: &[u8]| set.add(path, existing, |out| Ok(out.write_all(bytes)?));
        for (step, bytes) in &self.steps {
            match step {
                Step::Note { to: path, .. } | Step::List { path, backup: None, .. } => {
                    add(path, Existing::Refuse, bytes)?;
                }
                Step::List { path, backup: Some(backup), .. } => {
                    let old = fs::read(path).within(path.display())?;
                    if !holds(backup, &old) {
                        add(backup, Existing::Refuse, &old)?;
                    }
                    add(path, Existing::Replace, bytes)?;
                }
            }
        }
        set.commit()
    }

    /// Notes must be planned before the lists that name them.
    pub(super) fn copy_note(&mut self, from: PathBuf, to: PathBuf, bytes: Arc<[u8]>) {
        self.steps.push((Step::Note { from, to }, bytes));
    }

    /// Reads what can be read of a list, and warns if it is damaged.
    pub(super) fn read_list(&mut self, path: PathBuf, kind: ListKind) -> Result<OldList> {
        let bytes = match path.symlink_metadata() {
            Err(error) if error.kind() == NotFound => None,
            Ok(found) if !found.is_file() => return Err(Error::request("not a plain file")).within(path.display()),
            _ => Some(
                Blob::open(&path).and_then(|blob| Ok(blob.bytes(LIST_BYTES)?.into_owned())).within(path.display())?,
            ),
        };
        let list = bytes.as_deref().and_then(|bytes| List::parse(bytes).ok());
        let is_sound = list.as_ref().is_some_and(|list| list.wrong_checksum.is_none());
        if bytes.is_some() && !is_sound {
            self.warnings.push(Error::malformed("the list is damaged").within(path.display()));
        }
        Ok(OldList { path, kind, bytes, entries: list.map(|list| list.entries).unwrap_or_default(), is_sound })
    }

    /// Plans to write a list with `entries`, unless it is sound and has them, or is absent and would be empty.
    pub(super) fn write_list(&mut self, old: OldList, entries: Vec<Entry>) -> Result<()> {
        if entries == old.entries && (old.is_sound || !old.exists()) {
            return Ok(());
        }
        require_writable(&old.path)?;
        let missing_from = |all: &[Entry], other: &[Entry]| all.iter().filter(|entry| !other.contains(entry)).count();
        let added = missing_from(&entries, &old.entries);
        let removed = (old.entries.len() + added).saturating_sub(entries.len());
        let mut list = List::new(old.kind);
        list.entries = entries;
        let bytes = list.to_bytes().within(old.path.display())?;
        let backup = old.bytes.as_deref().map(|bytes| backup_name(&old.path, bytes));
        self.steps.push((Step::List { path: old.path, added, removed, backup }, bytes.into()));
        Ok(())
    }
}

/// No backup replaces another, so the console's own list is never lost. That of an interrupted run serves again.
fn backup_name(path: &Path, content: &[u8]) -> PathBuf {
    let mut names = (1..).map(|number| {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".into() } else { format!(".{number}.bak") });
        PathBuf::from(name)
    });
    names.find(|name| name.symlink_metadata().is_err() || holds(name, content)).unwrap_or_default()
}

fn holds(path: &Path, content: &[u8]) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == content.len() as u64)
        && fs::read(path).is_ok_and(|found| found == content)
}

/// A rename would replace a read-only list without a word, although someone has meant it to stay.
fn require_writable(list: &Path) -> Result<()> {
    let is_denied = File::options().write(true).open(list).is_err_and(|error| error.kind() == PermissionDenied);
    if is_denied || list.metadata().is_ok_and(|file| file.permissions().readonly()) {
        let error = Error::request("the list is read-only, so nothing is changed").advising("make it writable first");
        return Err(error).within(list.display());
    }
    Ok(())
}
