//! Files inside other files.

use std::collections::HashSet;
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::{Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result, Within, limits};

use super::naming::Namer;
use super::{Blob, Found, Input, Origin};

/// One file of a container.
pub(crate) struct Member {
    /// From the container's root: safe to create, and unique whatever the letter case.
    pub path: PathBuf,
    /// One bad member does not block the others.
    pub blob: Result<Blob>,
}

/// The members of one container, identified as they are asked for.
pub(super) struct Members {
    container: Input,
    /// Where their results belong in an output folder.
    folder: PathBuf,
    paths: HashSet<PathBuf>,
    members: std::vec::IntoIter<Member>,
    namer: Namer,
}

impl Members {
    pub fn of(container: &Input, folder: PathBuf) -> Result<Self> {
        let members = container.members()?;
        let paths = members.iter().map(|member| member.path.clone()).collect();
        Ok(Self { container: container.clone(), folder, paths, members: members.into_iter(), namer: Namer::default() })
    }
}

impl Iterator for Members {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let Member { path, blob } = self.members.next()?;
        let stem = self.namer.stem(&self.folder.join(&path), |name| self.paths.contains(&path.with_file_name(name)));
        Some(Found::identify(self.container.path.join(path), stem, blob, Origin::Inside(&self.container)))
    }
}

impl Input {
    /// Its members, if it is a container.
    pub(crate) fn members(&self) -> Result<Vec<Member>> {
        limits::NESTING.check(self.depth + 1)?;
        self.format.handler().members(self)
    }
}

/// Opens a file, or a member that is named as if its container were a folder.
pub(crate) fn open(path: &Path) -> Result<Blob> {
    let error = match Blob::open(path) {
        Err(error) if matches!(error.kind(), ErrorKind::Io(NotADirectory | NotFound)) => error,
        opened => return opened,
    };
    let Some(file) = path.ancestors().skip(1).find(|ancestor| ancestor.is_file()) else { return Err(error) };
    let mut container = Input::open(file)?;
    loop {
        let wanted = path.strip_prefix(&container.path).unwrap_or(path);
        let members = container.members().within(container.path.display())?;
        let (member, depth) = find(members, wanted).ok_or_else(|| {
            let problem = format!("{} has no such member; `parapara info` lists them", container.path.display());
            Error::new(ErrorKind::Io(NotFound), problem)
        })?;
        if depth == wanted.iter().count() {
            return member.blob;
        }
        let inner = container.path.join(wanted.iter().take(depth).collect::<PathBuf>());
        container = Found::identify(inner, PathBuf::new(), member.blob, Origin::Inside(&container)).into_input()?;
    }
}

/// The member at which `wanted` starts, and how many parts its path has. Letter case does not count.
fn find(members: Vec<Member>, wanted: &Path) -> Option<(Member, usize)> {
    let lower = |path: &Path| PathBuf::from(path.to_string_lossy().to_lowercase());
    let wanted = lower(wanted);
    let member = members.into_iter().find(|member| wanted.starts_with(lower(&member.path)))?;
    let depth = member.path.iter().count();
    Some((member, depth))
}
