//! Everything that an operation is given besides its options.

use std::collections::HashMap;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use parapara_core::wording::Setting;
use parapara_core::{Result, Within};

use crate::bundle::RecentIndexes;
use crate::model::{Companions, Pairings, RecentCatalogues, RecentMembers, Registry};
use crate::storage::{
    Blob, Cancel, Destination, Existing, Folder, Host, Memory, Policy, Sources, files_under, writing,
};

/// A place where files are read and written: the disk, or memory.
///
/// Every operation is a method of this type. The functions of [`convert`](crate::convert) and the other modules are the
/// same operations on the disk. Clones share their files.
///
/// ```
/// use parapara::convert::{Options, Target};
/// use parapara::{Inputs, Output, Workspace};
/// # use parapara::flipnote::{Timestamp, ppm};
/// # let mut draft = ppm::Draft::new("Ada", "5A0B1C200D3E4F50".parse()?, Timestamp(800_000_000))?;
/// # draft.push(ppm::Frame::default());
/// # let note = draft.to_bytes()?;
///
/// let memory = Workspace::in_memory();
/// memory.write("card/note.ppm", &note)?;
/// let mut options = Options::default();
/// options.to = Some(Target::Apng);
/// memory.convert(&Inputs::new(["card"]), &Output::at("pictures"), &options, |_| {})?;
/// assert!(memory.read("pictures/note.apng")?.starts_with(b"\x89PNG"));
/// # Ok::<(), parapara::Error>(())
/// ```
#[derive(Clone)]
pub struct Workspace {
    pub(crate) files: Arc<dyn Folder>,
    pub(crate) destination: Arc<dyn Destination>,
    pub(crate) host: Arc<dyn Host>,
    pub(crate) formats: &'static Registry,
    pub(crate) indexes: Arc<RecentIndexes>,
    /// See [`Workspace::remembering_members`].
    pub(crate) members: Option<Arc<RecentMembers>>,
    /// The catalogues of the last few folders, for a caller that opens many pictures one by one.
    pub(crate) catalogues: Option<Arc<RecentCatalogues>>,
    /// The saved choices that pictures are drawn with.
    pub(crate) pairings: Option<Arc<Pairings>>,
    /// During an import, the new content of the files that it has changed so far, by their keys.
    pub(crate) edits: Option<Arc<Mutex<HashMap<PathBuf, Blob>>>>,
    /// Tells long operations that their caller no longer wants them. See [`Workspace::cancel`].
    pub(crate) is_stopped: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Workspace {
    pub(crate) fn new(
        files: Arc<dyn Folder>,
        destination: Arc<dyn Destination>,
        host: Arc<dyn Host>,
        formats: &'static Registry,
    ) -> Self {
        let (indexes, members, catalogues, pairings, edits, is_stopped) = Default::default();
        Self { files, destination, host, formats, indexes, members, catalogues, pairings, edits, is_stopped }
    }

    /// Writes a new file, and any folders above it. To change a file, [`remove`](Self::remove) it first.
    pub fn write(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let (path, policy) = (path.as_ref(), Policy { existing: Existing::Refuse, sources: &self.sources() });
        self.destination
            .file(path, policy, None, writing(bytes))
            .map(drop)
            .map_err(|error| error.not_advising(Setting::Force))
    }

    /// Deletes a file.
    pub fn remove(&self, path: impl AsRef<Path>) -> Result<()> {
        self.destination.remove(path.as_ref()).within(path.as_ref().display())
    }

    /// The paths of the files at any depth in `folder`, in order of name.
    pub fn files_in(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        files_under(&self.files, folder.as_ref(), |_| true)
    }

    /// Whether to stop. Converting, making a note, listing a card and rescuing ask this as they go.
    pub(crate) fn cancel(&self) -> Cancel<'_> {
        self.is_stopped.as_ref().map_or(Cancel::NEVER, |is_stopped| Cancel(&**is_stopped))
    }

    /// An empty set of inputs, for an operation that has read nothing yet.
    pub(crate) fn sources(&self) -> Sources {
        Sources::new(&self.files)
    }

    /// A workspace with the same formats and host, whose files are those of `memory`.
    pub(crate) fn with_files(&self, memory: Memory) -> Self {
        Self {
            files: Arc::new(memory.clone()),
            destination: Arc::new(memory),
            indexes: Arc::default(),
            members: None,
            catalogues: None,
            ..self.clone()
        }
    }

    /// The same workspace, for a caller that opens many members one by one. It keeps the lists of the last few
    /// containers, and so keeps those files open.
    pub(crate) fn remembering_members(&self) -> Self {
        Self { members: Some(Arc::default()), ..self.clone() }
    }

    /// This workspace with the pairings file that `choices` name, which need not exist yet. `named` are the run's inputs.
    pub(crate) fn with_pairings(&self, choices: &Companions, named: &[PathBuf]) -> Result<Self> {
        let Some(path) = &choices.pairings else { return Ok(self.clone()) };
        let pairings =
            Pairings::new(self.files.clone(), named.iter().map(|path| (self.files.absolute(path), 0)).collect());
        pairings.open(path)?;
        Ok(Self { pairings: Some(Arc::new(pairings)), ..self.clone() })
    }

    /// This workspace for an import into `named`. It keeps the edits, and has pairings even with no file.
    pub(crate) fn editing(&self, named: &[PathBuf]) -> Self {
        let empty = || {
            Arc::new(Pairings::new(
                self.files.clone(),
                named.iter().map(|path| (self.files.absolute(path), 0)).collect(),
            ))
        };
        Self {
            pairings: Some(self.pairings.clone().unwrap_or_else(empty)),
            edits: Some(Arc::default()),
            ..self.remembering_members()
        }
    }

    /// As [`Workspace::with_pairings`], for an operation that only reads the file, which must therefore exist.
    pub(crate) fn reading_pairings(&self, choices: &Companions, named: &[PathBuf]) -> Result<Self> {
        choices.pairings.iter().try_for_each(|path| self.files.open(path).map(drop).within(path.display()))?;
        self.with_pairings(choices, named)
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

// A panic leaves no file half changed, because a result gets its name only when it is whole.
impl UnwindSafe for Workspace {}
impl RefUnwindSafe for Workspace {}
