//! The saved choices of what each picture of a game is drawn with, and the file that keeps them.

use std::collections::{BTreeMap, HashMap};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use parapara_core::{Result, Within, limits};

use super::pairings_text::{self, Entries, Key, Paired, PairingEntry, key_of};
use crate::storage::{Destination, Existing, FileStatus, Folder, Policy, Sources, locked, writing};
use crate::text::{encoding, joined, relative, slashed};

#[derive(Default)]
struct State {
    entries: Entries,
    /// What a run has chosen. It is kept apart, so that no picture depends on which were drawn before it.
    added: Entries,
    /// The file, with the status that it had when it was read or written, if it exists.
    file: Option<(PathBuf, Option<FileStatus>)>,
    /// The entries that were asked for, each with the folder that its path starts from.
    used: BTreeMap<Key, PathBuf>,
    /// For each companion, the paths of the pictures that name it. It is made when it is first needed.
    users: Option<HashMap<Key, Vec<String>>>,
}

/// Where a picture lies.
pub(crate) struct Site<'a> {
    pub path: &'a Path,
    /// The file that holds it at any depth, or else itself.
    pub outermost: &'a Path,
    /// The nearest ROM around it.
    pub rom: Option<&'a Path>,
    /// Whether the user named it, and not a folder or a container around it.
    pub is_named: bool,
}

pub(crate) struct Pairings {
    files: Arc<dyn Folder>,
    /// The absolute paths of what the user named, each with how many levels below it a game may start.
    roots: Vec<(PathBuf, usize)>,
    state: Mutex<State>,
}

// It only reads through `files`.
impl RefUnwindSafe for Pairings {}

impl Pairings {
    pub fn new(files: Arc<dyn Folder>, roots: Vec<(PathBuf, usize)>) -> Self {
        Self { files, roots, state: Mutex::default() }
    }

    /// Takes the entries of `path` if it exists, and makes it the file that [`Pairings::save`] writes.
    pub fn open(&self, path: &Path) -> Result<()> {
        let status = self.files.status(path).ok();
        let read = || pairings_text::parse(&encoding::decode(&self.files.open(path)?.bytes(limits::TEXT_BYTES)?)?);
        let entries = status.as_ref().map(|_| read().within(path.display())).transpose()?.unwrap_or_default();
        *locked(&self.state) = State { entries, file: Some((path.into(), status)), ..State::default() };
        Ok(())
    }

    /// Reads the file again if another program has changed it.
    #[cfg(feature = "service")]
    pub fn refresh(&self) -> Result<()> {
        let file = locked(&self.state).file.clone();
        file.filter(|(path, status)| self.files.status(path).ok() != *status)
            .map_or(Ok(()), |(path, _)| self.open(&path))
    }

    /// Takes the pictures of a file's `text`, in place of any entries for them. Gives their number.
    #[cfg(feature = "service")]
    pub fn read(&self, text: &str) -> Result<usize> {
        let (mut entries, mut state) = (pairings_text::parse(text)?, locked(&self.state));
        let count = entries.len();
        state.entries.append(&mut entries);
        state.users = None;
        Ok(count)
    }

    /// The folders from which the paths of a file may lead to `site`, outermost first; and the one for a new entry.
    ///
    /// A file does not say where its game lies, so that it can be shared. Only what the user named can be the game, or a
    /// folder above that, or a ROM. Any folder would let `8/12` of one archive pass for that of another.
    fn bases(&self, site: &Site<'_>) -> (Vec<PathBuf>, PathBuf) {
        let absolute = |path: &Path| self.files.absolute(path);
        let (path, outermost, rom) = (absolute(site.path), absolute(site.outermost), site.rom.map(absolute));
        let mut around = self.roots.iter().filter(|(root, _)| outermost.starts_with(root));
        let root = around.find_map(|(root, levels)| {
            Some(outermost.iter().take(root.iter().count() + levels).collect::<PathBuf>())
                .filter(|root| *root != outermost)
        });
        let named = root.as_deref().unwrap_or(&outermost);
        let is_base = |base: &&Path| named.starts_with(base) || Some(*base) == rom.as_deref();
        let mut bases: Vec<PathBuf> = path.ancestors().skip(1).filter(is_base).map(Into::into).collect();
        bases.reverse();
        let for_a_lone_file = || {
            let file = locked(&self.state).file.clone();
            let near =
                file.into_iter().flat_map(|(file, _)| [absolute(&file).with_file_name(""), absolute(Path::new("."))]);
            near.chain([outermost.with_file_name("")]).find(|folder| outermost.starts_with(folder)).unwrap_or_default()
        };
        (bases, rom.or(root).unwrap_or_else(for_a_lone_file))
    }

    /// The folder from which the entry for `site` starts, and its key; those for a new entry if there is none.
    fn place(&self, site: &Site<'_>) -> (PathBuf, Key) {
        let (path, (bases, new)) = (self.files.absolute(site.path), self.bases(site));
        let keyed = |base: PathBuf| (key_of(&slashed(&relative(&path, &base))), base);
        let state = locked(&self.state);
        let (key, base) =
            bases.into_iter().map(keyed).find(|(key, _)| state.entries.contains_key(key)).unwrap_or_else(|| keyed(new));
        (base, key)
    }

    /// The file that `name` leads to from `base`, in the form of the path of `site`.
    fn path_near(&self, site: &Site<'_>, base: &Path, name: &str) -> PathBuf {
        let folder = site.path.parent().unwrap_or(Path::new(""));
        joined(folder, &relative(&joined(base, name.replace('\\', "/").as_ref()), &self.files.absolute(folder)))
    }

    /// What is saved for `site`.
    pub fn get(&self, site: &Site<'_>) -> Option<Paired> {
        if self.is_empty() {
            return None;
        }
        let ((base, key), mut state) = (self.place(site), locked(&self.state));
        let paired = state.entries.get(&key)?.1.paired(|name| self.path_near(site, &base, name));
        state.used.insert(key, base);
        Some(paired)
    }

    /// The pictures whose entries name `companion`.
    pub fn users_of(&self, companion: &Site<'_>) -> Vec<PathBuf> {
        let (path, (bases, _)) = (self.files.absolute(companion.path), self.bases(companion));
        let State { entries, users, .. } = &mut *locked(&self.state);
        let users = users.get_or_insert_with(|| {
            let mut users = HashMap::<_, Vec<_>>::new();
            for (name, entry) in entries.values() {
                entry.files().for_each(|file| users.entry(key_of(file)).or_default().push(name.clone()));
            }
            users
        });
        let from = |base: &PathBuf| {
            let names = users.get(&key_of(&slashed(&relative(&path, base)))).into_iter().flatten();
            names.map(|name| self.path_near(companion, base, name)).collect::<Vec<_>>()
        };
        bases.iter().flat_map(from).collect()
    }

    fn entry(&self, site: &Site<'_>, paired: &Paired) -> (Key, (String, PairingEntry)) {
        let (base, key) = self.place(site);
        let name = |path: &Path| slashed(&relative(&self.files.absolute(path), &base));
        (key, (name(site.path), PairingEntry::of(paired, name)))
    }

    /// Notes what a run drew `site` with, for the file. An entry that is there stays, unless the user named `site`.
    pub fn add(&self, site: &Site<'_>, paired: &Paired) {
        let ((key, new), mut state) = (self.entry(site, paired), locked(&self.state));
        if state.entries.get(&key).is_none_or(|old| site.is_named && old.1 != new.1) {
            state.added.insert(key, new);
        }
    }

    /// Has `site` drawn with `paired` from now on, or with what is guessed if that is `None`.
    pub fn set(&self, site: &Site<'_>, paired: Option<&Paired>) {
        let ((key, new), mut state) = (self.entry(site, paired.unwrap_or(&Paired::default())), locked(&self.state));
        state.entries.remove(&key);
        state.entries.extend(paired.map(|_| (key, new)));
        state.users = None;
    }

    /// Whether a file is written when it is saved.
    #[cfg(feature = "service")]
    pub fn has_file(&self) -> bool {
        locked(&self.state).file.is_some()
    }

    /// A copy with no file, to which pictures can be added.
    #[cfg(feature = "service")]
    pub fn copy(&self) -> Self {
        let state = State { entries: locked(&self.state).entries.clone(), ..State::default() };
        Self { files: self.files.clone(), roots: self.roots.clone(), state: Mutex::new(state) }
    }

    pub fn is_empty(&self) -> bool {
        locked(&self.state).entries.is_empty()
    }

    /// How many pictures were added.
    pub fn added(&self) -> usize {
        locked(&self.state).added.len()
    }

    /// The entries that were not asked for, each with the path that it would have; `None` if none was asked for.
    pub fn unused(&self) -> Option<Vec<(String, PathBuf)>> {
        let state = locked(&self.state);
        let base = state.used.values().next()?;
        let unused = state.entries.iter().filter(|(key, _)| !state.used.contains_key(*key));
        Some(unused.map(|(_, (name, _))| (name.clone(), joined(base, name.replace('\\', "/").as_ref()))).collect())
    }

    /// The file's content.
    pub fn text(&self) -> String {
        let state = locked(&self.state);
        pairings_text::write(&state.entries.clone().into_iter().chain(state.added.clone()).collect())
    }

    /// Writes the file, if there is one. It fails if another program has changed it meanwhile.
    pub fn save(&self, destination: &dyn Destination) -> Result<()> {
        let Some((path, status)) = locked(&self.state).file.clone() else { return Ok(()) };
        let (sources, existing) =
            (&Sources::new(&self.files), if status.is_some() { Existing::Replace } else { Existing::Refuse });
        if status.is_some() {
            sources.allow_new_version(&path, status);
        }
        destination.file(&path, Policy { existing, sources }, None, writing(self.text().as_bytes()))?;
        locked(&self.state).file = Some((path.clone(), self.files.status(&path).ok()));
        Ok(())
    }
}
