//! Walks the members of one container.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Error, Result, limits};

use super::contents::Contents;
use super::naming::Namer;
use super::siblings::{Location, RecentFolders};
use super::{Found, Input, Member, Origin};
use crate::bundle::{Index, Item};
use crate::text::is_work_file;

/// One thing that a container lists.
enum Listed {
    Member(Member),
    /// A link or the like, and a noun for it.
    Other(PathBuf, &'static str),
    /// Damage that hides all further members.
    Fault(Error),
}

impl From<Item> for Listed {
    fn from(item: Item) -> Self {
        match item {
            Item::File(path, blob) => Self::Member(Member::named(path, blob)),
            Item::Other(path, what) => Self::Other(path, what),
            Item::Fault(error) => Self::Fault(error),
        }
    }
}

/// The members of one container, identified as they are asked for.
pub(super) struct Members {
    container: Input,
    /// The folder for the members' results, relative to an output folder.
    folder: PathBuf,
    /// How many leading components of each member's path are left out of the paths of its results.
    depth: usize,
    listed: Box<dyn Iterator<Item = Listed> + Send>,
    has_member: Box<dyn Fn(&Path) -> bool + Send>,
    /// Whether the members share a compressed stream. Each is then read as it comes, since going back starts it again.
    is_solid: bool,
    /// The last member's failure, which the container's own would only repeat.
    last_failure: Option<Error>,
    namer: Namer,
    contents: Arc<Contents>,
    recent: RecentFolders,
}

impl Members {
    pub fn of(container: &Input, folder: PathBuf) -> Result<Self> {
        let (root, is_root) = (Path::new(""), folder.as_os_str().is_empty());
        if let Some(items) = container.format.layout().and_then(|layout| layout.single_pass(&container.blob)) {
            limits::NESTING.check(container.depth + 1)?;
            let folder = if is_root { folder } else { container.folder_for_any(folder) };
            return Ok(Self::new(container, root, items.map(Listed::from), |_| false, folder).solid(true));
        }
        if let Some(index) = container.index().transpose()? {
            let paths = || index.listing().map(|(path, _)| path.as_ref());
            let folder = if is_root { folder } else { container.folder_for(folder, paths()) };
            return Ok(Self::in_bundle(container, index, root, folder));
        }
        let members = container.members()?;
        let folder =
            if is_root { folder } else { container.folder_for(folder, members.iter().map(|member| &*member.path)) };
        Ok(Self::some_of(container, root, members, folder))
    }

    /// Only `members`, which are all those under `prefix`. The paths of their results leave the prefix out.
    pub fn some_of(container: &Input, prefix: &Path, members: Vec<Member>, folder: PathBuf) -> Self {
        if let Some(Ok(index)) = container.index() {
            return Self::in_bundle(container, index, prefix, folder);
        }
        let paths: HashSet<_> = members.iter().map(|member| member.path.clone()).collect();
        Self::new(container, prefix, members.into_iter().map(Listed::Member), move |path| paths.contains(path), folder)
    }

    fn in_bundle(container: &Input, index: Arc<Index>, prefix: &Path, folder: PathBuf) -> Self {
        let (source, is_solid) = (index.clone(), index.is_solid);
        let items = index.under(prefix).into_iter().map(move |number| source.item(number));
        let listed = items.chain(index.fault.clone().map(Item::Fault)).map(Listed::from);
        let has_member = move |path: &Path| index.has_exactly(path);
        Self::new(container, prefix, listed, has_member, folder).solid(is_solid)
    }

    fn new(
        container: &Input,
        prefix: &Path,
        listed: impl Iterator<Item = Listed> + Send + 'static,
        has_member: impl Fn(&Path) -> bool + Send + 'static,
        folder: PathBuf,
    ) -> Self {
        Self {
            container: container.clone(),
            folder,
            depth: prefix.iter().count(),
            listed: Box::new(listed),
            has_member: Box::new(has_member),
            is_solid: false,
            last_failure: None,
            namer: Namer::new(container.workspace.formats),
            contents: Contents::of(container),
            recent: RecentFolders::default(),
        }
    }

    fn solid(mut self, is_solid: bool) -> Self {
        (self.is_solid, self.namer.remembers_all) = (is_solid, is_solid);
        self
    }

    fn identify(&mut self, Member { path, blob, codec, .. }: Member) -> Found {
        let (container, workspace) = (&self.container, &self.container.workspace);
        let mirrored = self.folder.join(path.iter().skip(self.depth).collect::<PathBuf>());
        let stem = self.namer.stem(&mirrored, |name| (self.has_member)(&path.with_file_name(name)));
        let location = self.recent.share(Location::new(workspace, Some(self.contents.clone()), &path));
        let origin = Origin::Inside(container, codec);
        let found = Found::identify(workspace, container.path.join(path), stem, blob, origin).located_at(location);
        if self.is_solid
            && let Found::Input(input) = &found
            && let Err(error) = input.stored().preload()
        {
            return Found::Failed(input.path.clone(), error);
        }
        found
    }
}

impl Iterator for Members {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let is_bundle = self.container.format.is_ordinary_archive();
        // Stop once the budget is spent. The member that exceeded it has reported that, and thousands more would only
        // repeat the error.
        while !self.container.budget.is_spent() {
            let found = match self.listed.next()? {
                Listed::Member(member) if is_bundle && member.path.iter().any(is_work_file) => continue,
                Listed::Member(member) => self.identify(member),
                Listed::Other(path, what) => Found::PassedOver(self.container.path.join(path), what),
                Listed::Fault(error) if self.last_failure.as_ref() == Some(&error) => continue,
                Listed::Fault(error) => Found::Failed(self.container.path.clone(), error),
            };
            self.last_failure = if let Found::Failed(_, error) = &found { Some(error.clone()) } else { None };
            return Some(found);
        }
        None
    }
}
