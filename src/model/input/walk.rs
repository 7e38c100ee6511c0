//! Walks paths, lists and folders, one file at a time.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Error, Result, Within};

use super::list::PathList;
use super::members::Members;
use super::naming::{self, Namer};
use super::siblings::RecentFolders;
use super::{EarlierResultTest, Found, Input, Origin};
use crate::model::{Format, Kind, Workspace};
use crate::storage::{Descent, FileKind, Folder, Visit};
use crate::text::{extension_in_lower_case, is_system_folder, is_work_file};

pub(crate) const OUTPUT_FOLDER: &str = "output folder";

/// What a command is to work on: files, folders to walk, and lists of more.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// Files and folders. `-` is standard input.
    pub paths: Vec<PathBuf>,
    /// A text file that names more of them, one on each line or with a zero byte after each. `-` is standard input.
    pub list: Option<PathBuf>,
    /// The format of the named files. Without one, it is detected from their content.
    pub format: Option<Format>,
    /// Whether the members of archives and ROMs are walked too. Those of saves, card images, and zip,
    /// tar and 7z archives always are.
    pub recursive: bool,
    /// Whether the paths are treated as several even if there is only one, as those of a script's list must be.
    #[doc(hidden)]
    pub are_several: bool,
}

impl Inputs {
    /// The given files and folders.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

impl Workspace {
    /// Opens a file or a member, and finds its format from its content. `-` is standard input.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Input> {
        self.open_only(&Inputs::new([path.as_ref()]))
    }

    /// Opens a file or a member as `format`, whatever it looks like.
    pub fn open_as(&self, path: impl AsRef<Path>, format: Format) -> Result<Input> {
        self.open_only(&Inputs { format: Some(format), ..Inputs::new([path.as_ref()]) })
    }

    /// Everything in `inputs`, in order of name within each folder. A container is followed by its members.
    pub fn walk(&self, inputs: &Inputs) -> impl Iterator<Item = Found> + Send + use<> {
        self.walk_around(inputs, None, None)
    }

    /// Whether `inputs` are one file, which may be a container of many.
    pub fn is_one_file(&self, inputs: &Inputs) -> bool {
        inputs.list.is_none()
            && !inputs.are_several
            && matches!(&inputs.paths[..], [path] if !self.files.is_folder(path) && self.members_under(path).is_none())
    }

    /// Whether `inputs` can be walked a second time with the same outcome, which is not so if one of them is a pipe.
    pub fn can_walk_twice(&self, inputs: &Inputs) -> bool {
        let is_plain = |path| matches!(self.files.kind(path), Some(FileKind::File | FileKind::Folder));
        inputs.paths.iter().chain(&inputs.list).all(|path| !is_standard_input(path) && is_plain(path))
    }

    /// How many things a walk of `inputs` finds; `None` if counting them would cost as much as the work itself, or use
    /// up a pipe.
    pub fn count(&self, inputs: &Inputs) -> Option<u64> {
        let is_cheap =
            |found: Found| !self.cancel().is_set() && !matches!(found, Found::Input(input) if input.is_solid());
        self.can_walk_twice(inputs)
            .then(|| self.walk(inputs))?
            .try_fold(0, |count, found| is_cheap(found).then_some(count + 1))
    }

    /// Identifies a file or member as if a walk had found it in a folder: a file of no known format is passed over,
    /// instead of failing.
    pub(crate) fn look_at(&self, path: &Path) -> Option<Found> {
        Some(match self.walk(&Inputs::new([path])).next()? {
            Found::Failed(path, _) => {
                Found::identify(self, path.clone(), PathBuf::new(), self.open_blob(&path), Origin::InFolder)
            }
            found => found,
        })
    }

    /// Like [`Workspace::walk`], but skips the folder `avoided`, so that a run does not find its own results. With
    /// `is_result`, the results of a container are also kept apart from those of a folder with the same name; see
    /// [`Input::folder_for`].
    pub(crate) fn walk_around(
        &self,
        inputs: &Inputs,
        avoided: Option<&Path>,
        is_result: Option<EarlierResultTest>,
    ) -> Walk {
        let (files, base) = (self.files.clone(), naming::common_folder(&*self.files, &inputs.paths));
        let root = move |path: PathBuf| Ok((naming::mirrored(&*files, &path, &base), path, true));
        let files = self.files.clone();
        let listed = inputs.list.clone().into_iter().flat_map(move |list| listed_roots(files.clone(), list));
        Walk {
            workspace: self.clone(),
            roots: Box::new(inputs.paths.clone().into_iter().map(root).chain(listed)),
            folder: None,
            containers: Vec::new(),
            unopened: None,
            is_one_file: self.is_one_file(inputs),
            has_one_root: inputs.paths.len() == 1 && inputs.list.is_none(),
            namer: Namer::new(self.formats),
            recent: RecentFolders::default(),
            format: inputs.format,
            recursive: inputs.recursive,
            avoided: avoided.map(|folder| (folder.into(), self.files.exists(folder))),
            has_folders: is_result.is_some() && inputs.paths.iter().any(|path| self.files.is_folder(path)),
            is_result,
        }
    }

    fn open_only(&self, inputs: &Inputs) -> Result<Input> {
        match self.is_one_file(inputs).then(|| self.walk(inputs).next()).flatten() {
            Some(found) => found.into_input(),
            None => Err(Error::request("a folder, where one file is needed")).within(inputs.paths[0].display()),
        }
    }
}

/// A starting point of a walk: its relative path in an output folder, its real path, and whether it was named directly
/// instead of in a list. The error is for a list that could not be read.
type Root = Result<(PathBuf, PathBuf, bool), (PathBuf, Error)>;

/// The starting points that a list names. They are mirrored from the current folder, so that the place of one result
/// does not depend on the other paths in the list.
fn listed_roots(files: Arc<dyn Folder>, list: PathBuf) -> Box<dyn Iterator<Item = Root> + Send> {
    let base = files.absolute(Path::new("."));
    match PathList::open(&files, &list) {
        Ok(paths) => Box::new(paths.map(move |path| match path {
            Ok(path) => Ok((naming::mirrored(&*files, &path, &base), path, false)),
            Err(error) => Err((list.clone(), error)),
        })),
        Err(error) => Box::new([Err((list, error))].into_iter()),
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) struct Walk {
    workspace: Workspace,
    roots: Box<dyn Iterator<Item = Root> + Send>,
    folder: Option<WalkedFolder>,
    /// The containers that the walk is inside, outermost first.
    containers: Vec<Members>,
    /// A container that has been found, and whose members come next.
    unopened: Option<Input>,
    is_one_file: bool,
    has_one_root: bool,
    recursive: bool,
    namer: Namer,
    recent: RecentFolders,
    format: Option<Format>,
    /// The folder to skip, and whether it existed before the run. Only if it did is it reported as passed over.
    avoided: Option<(PathBuf, bool)>,
    /// Whether any of the named paths is a folder, whose results could clash with those of a named file.
    has_folders: bool,
    is_result: Option<EarlierResultTest>,
}

struct WalkedFolder {
    descent: Descent,
    root: PathBuf,
    mirrored: PathBuf,
    /// The last folder that a file was found in, and the extensions there.
    extensions: Option<(PathBuf, HashSet<String>)>,
}

impl WalkedFolder {
    /// The extensions of the files beside `file`. Listing the folder once saves asking the disk about dozens of
    /// possible sibling names for each file.
    fn extensions_beside(&mut self, files: &dyn Folder, file: &Path) -> Option<&HashSet<String>> {
        let folder = file.parent()?;
        if self.extensions.as_ref().is_none_or(|(known, _)| known != folder) {
            let names = files.list(folder).ok()?.into_iter().map(|entry| entry.name);
            self.extensions = Some((folder.into(), names.map(|name| extension_in_lower_case(name.as_ref())).collect()));
        }
        self.extensions.as_ref().map(|(_, extensions)| extensions)
    }
}

impl Walk {
    fn open(&mut self, path: PathBuf, mirrored: &Path, named: bool) -> Found {
        let (workspace, files) = (&self.workspace, &*self.workspace.files);
        if named && is_standard_input(&path) {
            let content = workspace.open_blob(&path);
            return Found::identify(workspace, path, "stdin".into(), content, Origin::Named(self.format));
        }
        // On a file system that ignores case, `a.PPM` would seem to be a sibling of `a.ppm`, hence the check that the
        // two are different files.
        let extensions = self.folder.as_mut().and_then(|folder| folder.extensions_beside(files, &path));
        let has_sibling = |name: &OsStr| {
            extensions.is_none_or(|known| known.contains(&extension_in_lower_case(name.as_ref()))) && {
                let sibling = path.with_file_name(name);
                files.is_file(&sibling) && !files.is_same(&sibling, &path)
            }
        };
        let (stem, located) = (self.namer.stem(mirrored, has_sibling), workspace.locate(&path));
        let (blob, location, codec) = match located {
            Ok(located) => located,
            Err(error) => return Found::Failed(path, error),
        };
        let stated = codec.and_then(|codec| workspace.formats.of_codec(codec).ok());
        let origin = if named { Origin::Named(self.format.or(stated)) } else { Origin::InFolder };
        let mut found =
            Found::identify(workspace, path, stem, Ok(blob), origin).located_at(self.recent.share(location));
        if let Found::Input(input) = &mut found {
            input.is_earlier_result = self.is_result.clone().filter(|_| !named || self.has_folders);
        }
        found
    }

    fn next_in_folder(&mut self) -> Option<Found> {
        loop {
            let folder = self.folder.as_mut()?;
            let (path, visit) = folder.descent.next()?;
            let what = match visit {
                Visit::Unreadable(error) => return Some(Found::Failed(path, error)),
                Visit::Loop => "looping link",
                Visit::Found(FileKind::Link) => "broken link",
                _ if path.file_name().is_some_and(is_work_file) => {
                    folder.descent.skip_folder();
                    continue;
                }
                Visit::Found(FileKind::File) => {
                    let mirrored = folder.mirrored.join(path.strip_prefix(&folder.root).unwrap_or(&path));
                    return Some(self.open(path, &mirrored, false));
                }
                Visit::Found(FileKind::Stream | FileKind::Device) => "special file",
                Visit::Found(FileKind::Folder) if path.file_name().is_some_and(is_system_folder) => {
                    folder.descent.skip_folder();
                    "system folder"
                }
                Visit::Found(FileKind::Folder) => {
                    let avoided =
                        self.avoided.as_ref().filter(|(avoided, _)| self.workspace.files.is_same(avoided, &path));
                    let Some(&(_, existed_before)) = avoided else { continue };
                    folder.descent.skip_folder();
                    if !existed_before {
                        continue;
                    }
                    OUTPUT_FOLDER
                }
            };
            return Some(Found::PassedOver(path, what));
        }
    }
}

impl Iterator for Walk {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let found = self.next_in_container().or_else(|| self.next_file())?;
        self.unopened = match &found {
            Found::Input(input)
                if input.format.is_like_a_folder() || (self.recursive && input.format.kind() == Kind::Archive) =>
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
            // If the only input is a container, its members go straight into the output folder, as the files of a
            // single input folder do.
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

    fn next_file(&mut self) -> Option<Found> {
        loop {
            if let Some(found) = self.next_in_folder() {
                return Some(found);
            }
            self.folder = None;
            let (mirrored, root, named) = match self.roots.next()? {
                Ok(root) => root,
                Err((list, error)) => return Some(Found::Failed(list, error)),
            };
            if let Some((container, prefix, members)) = self.workspace.members_under(&root) {
                let folder = if self.has_one_root { PathBuf::new() } else { mirrored };
                self.containers.push(Members::some_of(&container, &prefix, members, folder));
                return self.next_in_container();
            }
            if is_standard_input(&root) || !self.workspace.files.is_folder(&root) {
                // A list usually names part of a folder, so a listed file of no known format is passed over too.
                return Some(self.open(root, &mirrored, named || self.format.is_some()));
            }
            // Files come before folders, because the namer remembers only one folder.
            let descent = Descent::new(&self.workspace.files, &root).following_links().files_first();
            self.folder = Some(WalkedFolder { descent, root, mirrored, extensions: None });
        }
    }
}
