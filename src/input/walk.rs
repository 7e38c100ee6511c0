//! Walks paths, lists and folders, one file at a time.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use walkdir::{DirEntry, WalkDir};

use super::list::PathList;
use super::member::{self, Members};
use super::naming::{self, Namer};
use super::siblings::Recent;
use super::{Blob, Found, Input, IsResult, Origin};
use crate::Format;
use crate::formats::Kind;
use crate::output::{FileId, is_work_file};

pub(crate) const OUTPUT_FOLDER: &str = "output folder";

/// What a command is to work on: files, folders to walk, and lists of more.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// Files and folders. `-` is standard input.
    pub paths: Vec<PathBuf>,
    /// A text file that names more of them, one on each line or with a zero byte after each. `-` is standard input.
    pub list: Option<PathBuf>,
    /// The format of the named files, if it is not to be found from their content.
    pub format: Option<Format>,
    /// Whether the members of archives and ROMs are walked too. Those of saves and card images always are.
    pub recursive: bool,
}

impl Inputs {
    /// The given files and folders.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Whether this is one file, which may be a container of many.
    #[doc(hidden)]
    pub fn is_one_file(&self) -> bool {
        self.list.is_none()
            && matches!(&self.paths[..], [path] if !path.is_dir() && member::members_under(path).is_none())
    }

    /// Whether walking twice finds the same, which it does not if a pipe is read.
    #[doc(hidden)]
    pub fn can_be_walked_twice(&self) -> bool {
        self.paths.iter().chain(&self.list).all(|path| !is_standard_input(path) && (path.is_file() || path.is_dir()))
    }

    /// Everything in them, in order of name within each folder. A container is followed by its members.
    pub fn walk(&self) -> impl Iterator<Item = Found> + Send + use<> {
        self.walk_around(None, None)
    }

    /// Leaves out the folder `avoided` if it comes across it, so that a run does not find its own results. With
    /// `is_result`, a file whose results fill a folder makes way for a real folder of that name.
    pub(crate) fn walk_around(&self, avoided: Option<&Path>, is_result: Option<IsResult>) -> Walk {
        let base = naming::common_folder(&self.paths);
        let named = self.paths.clone().into_iter().map(move |path| Ok((naming::mirrored(&path, &base), path, true)));
        let listed = self.list.clone().into_iter().flat_map(listed_roots);
        Walk {
            roots: Box::new(named.chain(listed)),
            folder: None,
            containers: Vec::new(),
            unopened: None,
            is_one_file: self.is_one_file(),
            has_one_root: self.paths.len() == 1 && self.list.is_none(),
            namer: Namer::default(),
            recent: Recent::default(),
            format: self.format,
            recursive: self.recursive,
            avoided: avoided.map(|folder| (folder.into(), folder.exists())),
            has_folders: is_result.is_some() && self.paths.iter().any(|path| path.is_dir()),
            is_result,
        }
    }

    pub(super) fn only(&self) -> Result<Input> {
        match self.is_one_file().then(|| self.walk().next()).flatten() {
            Some(found) => found.into_input(),
            None => Err(Error::request("a folder, where one file is needed")).within(self.paths[0].display()),
        }
    }
}

/// Where a path is mirrored, the path, and whether it was named and not listed; or a list that could not be read.
type Root = Result<(PathBuf, PathBuf, bool), (PathBuf, Error)>;

/// Listed paths are mirrored as seen from the current folder, so that the place of one does not depend on the others.
fn listed_roots(list: PathBuf) -> Box<dyn Iterator<Item = Root> + Send> {
    let base = naming::absolute(Path::new("."));
    match PathList::open(&list) {
        Ok(paths) => Box::new(paths.map(move |path| match path {
            Ok(path) => Ok((naming::mirrored(&path, &base), path, false)),
            Err(error) => Err((list.clone(), error)),
        })),
        Err(error) => Box::new([Err((list, error))].into_iter()),
    }
}

/// What a file or member is, judged as in a folder: one that is not ours is no failure.
pub(crate) fn look_at(path: &Path) -> Option<Found> {
    Some(match Inputs::new([path]).walk().next()? {
        Found::Failed(path, _) => Found::identify(path.clone(), PathBuf::new(), member::open(&path), Origin::InFolder),
        found => found,
    })
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) struct Walk {
    roots: Box<dyn Iterator<Item = Root> + Send>,
    folder: Option<Folder>,
    /// The containers that the walk is inside, outermost first.
    containers: Vec<Members>,
    /// A container that has been found, and whose members come next.
    unopened: Option<Input>,
    is_one_file: bool,
    has_one_root: bool,
    recursive: bool,
    namer: Namer,
    recent: Recent,
    format: Option<Format>,
    /// With whether it was there before the run.
    avoided: Option<(PathBuf, bool)>,
    /// Whether a folder was named, which may lie beside a named file.
    has_folders: bool,
    is_result: Option<IsResult>,
}

struct Folder {
    entries: walkdir::IntoIter,
    root: PathBuf,
    mirrored: PathBuf,
    /// The last folder that a file was found in, and the extensions there.
    extensions: Option<(PathBuf, HashSet<OsString>)>,
}

impl Folder {
    /// One listing saves asking the disk for dozens of names for each file.
    fn extensions_beside(&mut self, file: &Path) -> Option<&HashSet<OsString>> {
        let folder = file.parent()?;
        if self.extensions.as_ref().is_none_or(|(known, _)| known != folder) {
            let names = folder.read_dir().ok()?.flatten().map(|entry| entry.file_name());
            self.extensions = Some((folder.into(), names.map(|name| extension_in_lower_case(&name)).collect()));
        }
        self.extensions.as_ref().map(|(_, extensions)| extensions)
    }
}

fn extension_in_lower_case(name: &OsStr) -> OsString {
    Path::new(name).extension().unwrap_or_default().to_ascii_lowercase()
}

impl Walk {
    fn open(&mut self, path: PathBuf, mirrored: &Path, named: bool) -> Found {
        if named && is_standard_input(&path) {
            return Found::identify(path, "stdin".into(), Blob::drain(io::stdin()), Origin::Named(self.format));
        }
        // Where names ignore case, the file is found again under another spelling of its own name.
        let extensions = self.folder.as_mut().and_then(|folder| folder.extensions_beside(&path));
        let has_sibling = |name: &OsStr| {
            extensions.is_none_or(|known| known.contains(&extension_in_lower_case(name))) && {
                let sibling = path.with_file_name(name);
                sibling.is_file() && !same_file::is_same_file(&sibling, &path).unwrap_or(false)
            }
        };
        let (stem, located) = (self.namer.stem(mirrored, has_sibling), member::locate(&path));
        let (blob, seat, codec) = match located {
            Ok(located) => located,
            Err(error) => return Found::Failed(path, error),
        };
        let stated = codec.and_then(|codec| codec.name().parse().ok());
        let origin = if named { Origin::Named(self.format.or(stated)) } else { Origin::InFolder };
        let mut found = Found::identify(path, stem, Ok(blob), origin).seated(self.recent.share(seat));
        if let Found::Input(input) = &mut found {
            input.rivals = self.is_result.clone().filter(|_| !named || self.has_folders);
        }
        found
    }

    fn next_in_folder(&mut self) -> Option<Found> {
        loop {
            let folder = self.folder.as_mut()?;
            let entry = match folder.entries.next()? {
                Ok(entry) => entry,
                Err(error) => return Some(unreadable(error)),
            };
            if entry.depth() > 0 && is_work_file(entry.file_name()) {
                if entry.file_type().is_dir() {
                    folder.entries.skip_current_dir();
                }
                continue;
            }
            if entry.file_type().is_file() {
                let mirrored = folder.mirrored.join(entry.path().strip_prefix(&folder.root).unwrap_or(entry.path()));
                return Some(self.open(entry.into_path(), &mirrored, false));
            }
            if !entry.file_type().is_dir() {
                return Some(Found::PassedOver(entry.into_path(), "special file"));
            }
            let is_here = |(avoided, _): &&(PathBuf, bool)| entry.depth() > 0 && FileId::same(avoided, entry.path());
            if let Some(&(_, is_old)) = self.avoided.as_ref().filter(is_here) {
                folder.entries.skip_current_dir();
                if is_old {
                    return Some(Found::PassedOver(entry.into_path(), OUTPUT_FOLDER));
                }
            }
        }
    }
}

fn unreadable(error: walkdir::Error) -> Found {
    let path = error.path().map(Path::to_owned).unwrap_or_default();
    match error.into_io_error() {
        None => Found::PassedOver(path, "looping link"),
        Some(_) if path.is_symlink() && !path.exists() => Found::PassedOver(path, "broken link"),
        Some(error) => Found::Failed(path, error.into()),
    }
}

impl Iterator for Walk {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let found = self.next_in_container().or_else(|| self.next_on_disk())?;
        self.unopened = match &found {
            Found::Input(input)
                if input.format.kind() == Kind::Disk || (self.recursive && input.format.kind() == Kind::Archive) =>
            {
                Some(input.clone())
            }
            _ => None,
        };
        Some(found)
    }
}

impl Walk {
    fn next_in_container(&mut self) -> Option<Found> {
        if let Some(container) = self.unopened.take() {
            // One container is mirrored as one folder is: its content, without its name.
            let is_root = self.is_one_file && self.containers.is_empty();
            match Members::of(&container, if is_root { PathBuf::new() } else { container.stem.clone() }) {
                Ok(members) => self.containers.push(members),
                Err(error) => return Some(Found::Failed(container.path, error)),
            }
        }
        loop {
            match self.containers.last_mut()?.next() {
                None => drop(self.containers.pop()),
                found => return found,
            }
        }
    }

    fn next_on_disk(&mut self) -> Option<Found> {
        loop {
            if let Some(found) = self.next_in_folder() {
                return Some(found);
            }
            self.folder = None;
            let (mirrored, root, named) = match self.roots.next()? {
                Ok(root) => root,
                Err((list, error)) => return Some(Found::Failed(list, error)),
            };
            if let Some((container, prefix, members)) = member::members_under(&root) {
                let folder = if self.has_one_root { PathBuf::new() } else { mirrored };
                self.containers.push(Members::some_of(&container, prefix, members, folder));
                return self.next_in_container();
            }
            if is_standard_input(&root) || !root.is_dir() {
                // A list is a share of a folder, so what is not ours is passed over in it too.
                return Some(self.open(root, &mirrored, named || self.format.is_some()));
            }
            // Files come before folders, because the namer remembers only one folder.
            let order = |a: &DirEntry, b: &DirEntry| {
                let is_folder = |entry: &DirEntry| entry.file_type().is_dir();
                is_folder(a).cmp(&is_folder(b)).then_with(|| a.path().as_os_str().cmp(b.path().as_os_str()))
            };
            let entries = WalkDir::new(&root).follow_links(true).sort_by(order).into_iter();
            self.folder = Some(Folder { entries, root, mirrored, extensions: None });
        }
    }
}
