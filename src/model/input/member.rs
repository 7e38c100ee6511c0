//! Finding and opening files inside other files.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, Within, limits, phrase};
use parapara_nitro::compression::Codec;

use super::bundled::{member_of, members_in};
use super::contents::Contents;
use super::siblings::Location;
use super::{Found, Input, Origin};
use crate::bundle::Index;
use crate::model::{Member, Workspace};
use crate::storage::Blob;

impl Member {
    /// If `wanted` starts with this member's path, the number of components that the path takes up. `wanted` must be in
    /// lower case.
    fn parts_by_path(&self, wanted: &Path) -> Option<usize> {
        if !self.nameless && differs_in_ascii(&self.path, wanted) {
            return None;
        }
        let path = lower_case(&self.path);
        let depth = path.iter().count();
        let own: PathBuf = wanted.iter().take(depth).collect();
        let by_number = self.nameless && own.parent() == path.parent() && number_in(&own) == number_in(&path);
        (own == path || by_number).then_some(depth)
    }

    /// If `wanted` names this member without its extension, `wanted` with the extension put in. Users copy such paths
    /// from the names of results.
    fn with_missing_extension(&self, wanted: &Path) -> Option<PathBuf> {
        let start = self.path.parent().filter(|folder| !differs_in_ascii(folder, wanted))?;
        let rest = wanted.strip_prefix(start.join(self.path.file_stem()?)).ok()?;
        Some(self.path.iter().chain(rest).collect())
    }
}

fn lower_case(path: &Path) -> PathBuf {
    path.to_string_lossy().to_lowercase().replace('\\', "/").into()
}

/// Whether `path` plainly is no start of `wanted`. This spares a ROM's thousands of paths a full comparison.
fn differs_in_ascii(path: &Path, wanted: &Path) -> bool {
    let [path, wanted] = [path, wanted].map(|own| own.as_os_str().as_encoded_bytes().iter());
    let mut pairs = path.zip(wanted).take_while(|(a, b)| a.is_ascii() && b.is_ascii());
    // Separators have several spellings.
    pairs.find(|(a, b)| !a.eq_ignore_ascii_case(b)).is_some_and(|(a, b)| !b"/\\.".contains(a) && !b"/\\.".contains(b))
}

/// 12 for `12`, `012` and `012.ncgr`.
pub(crate) fn number_in(path: &Path) -> Option<usize> {
    path.file_name()?.to_str()?.split('.').next()?.parse().ok()
}

impl Input {
    /// Its members, if it is a container.
    pub(crate) fn members(&self) -> Result<Vec<Member>> {
        self.shared_members().map(Arc::unwrap_or_clone)
    }

    /// The same, with no copy of a list that the workspace remembers.
    fn shared_members(&self) -> Result<Arc<Vec<Member>>> {
        if let Some(index) = self.index() {
            return Ok(members_in(&*index?, Path::new("")).into());
        }
        limits::NESTING.check(self.depth + 1)?;
        let list = || self.format.handler().members(self).map(Arc::new);
        let members = match self.workspace.members.as_ref().zip(self.version()) {
            Some((recent, version)) => recent.get(version, list)?,
            None => list()?,
        };
        if let Some(budget) = self.budget_for_members() {
            let sizes = members.iter().map(|member| member.blob.as_ref().map_or(0, Blob::size));
            self.overlap.get_or_init(|| (sizes.clone().sum::<u64>() / self.blob.size().max(1)).max(1));
            budget.check_ahead(sizes, self.repeats)?;
        }
        Ok(members)
    }

    pub(crate) fn open_member(&self, member: Member) -> Found {
        let stem = member.path.file_stem().unwrap_or_default().into();
        let location = Location::new(&self.workspace, Some(Contents::of(self)), &member.path);
        Found::identify(
            &self.workspace,
            self.path.join(member.path),
            stem,
            member.blob,
            Origin::Inside(self, member.codec),
        )
        .located_at(location)
    }

    /// [`Input::find_member`] for many paths. The members are listed only once for those that are exact.
    pub(crate) fn find_members<'a>(&self, wanted: impl Iterator<Item = &'a Path>) -> Result<Vec<(Member, PathBuf)>> {
        let wanted: Vec<_> = wanted.collect();
        let starts: HashSet<&OsStr> = wanted.iter().flat_map(|path| path.ancestors()).map(Path::as_os_str).collect();
        let all = if self.format.is_ordinary_archive() { Ok(Arc::default()) } else { self.shared_members() };
        let all = all.within(self.path.display())?;
        let members: Vec<_> = all.iter().filter(|member| starts.contains(member.path.as_os_str())).collect();
        let exact = |path: &Path| {
            members.iter().find_map(|&member| Some((member.clone(), path.strip_prefix(&member.path).ok()?.into())))
        };
        wanted.into_iter().map(|path| exact(path).map_or_else(|| self.find_member(path), Ok)).collect()
    }

    /// The outermost container that can be written again, or else this file, and this file's path in that.
    pub(crate) fn outermost_writable(&self) -> (&Self, PathBuf) {
        self.ancestors()
            .take_while(|(container, _)| !container.format.is_ordinary_archive())
            .last()
            .unwrap_or((self, PathBuf::new()))
    }

    /// Finds the member that the start of `wanted` names, by its path in any letter case or by its number. Also gives
    /// the rest of `wanted`, which is a path inside that member.
    pub(crate) fn find_member(&self, wanted: &Path) -> Result<(Member, PathBuf)> {
        let (lower, index) = (lower_case(wanted), self.index().transpose().within(self.path.display())?);
        if let Some(index) = &index {
            let at = |path| Some((member_of(index, index.find(path)?)?, lower.strip_prefix(path).ok()?.into()));
            if let Some(found) = lower.ancestors().find_map(at) {
                return Ok(found);
            }
            // The member may lie past the damage.
            index.fault.clone().map_or(Ok(()), Err).within(self.path.display())?;
        }
        // In a bundle, only the members that the advice could name are needed now.
        let neighbours = |index: Arc<Index>| {
            let numbers = lower.ancestors().flat_map(|stem| index.with_stem(stem));
            Ok(Arc::new(numbers.filter_map(|&number| member_of(&index, number)).collect()))
        };
        let members = index.map_or_else(|| self.shared_members(), neighbours).within(self.path.display())?;
        let number = lower.iter().next().and_then(|first| first.to_str()?.parse().ok());
        let by_path = members.iter().enumerate().find_map(|(at, member)| Some((at, member.parts_by_path(&lower)?)));
        let by_number =
            || members.iter().position(|member| number.is_some() && member.number == number).map(|at| (at, 1));
        let (at, parts) = by_path.or_else(by_number).ok_or_else(|| {
            let problem = format!("{} has no member {}", self.path.display(), wanted.display());
            let advice = match members.iter().find_map(|member| member.with_missing_extension(wanted)) {
                Some(path) => format!("it has {}", path.display()).into(),
                None => phrase!("{} lists them", Operation::Info),
            };
            Error::new(ErrorKind::Io(NotFound), problem).advising(advice)
        })?;
        Ok((members[at].clone(), lower.iter().skip(parts).collect()))
    }
}

impl Workspace {
    /// The bytes of a file, or of a member as it is stored.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<u8>> {
        let path = path.as_ref();
        self.open_blob(path).and_then(|blob| Ok(blob.head(usize::MAX)?.into_owned())).within(path.display())
    }

    /// Opens a file, or a member that is named as if its container were a folder, and gives it as it is stored.
    pub(crate) fn open_blob(&self, path: &Path) -> Result<Blob> {
        self.open_with_codec(path).map(|(blob, _)| blob)
    }

    /// Like [`Workspace::open_blob`], and also gives the codec that a member's container states.
    pub(crate) fn open_with_codec(&self, path: &Path) -> Result<(Blob, Option<Codec>)> {
        if path == Path::new("-") {
            return Ok((Blob::drain(self.files.stream(path)?)?, None));
        }
        self.locate(path).map(|(blob, _, codec)| (blob, codec))
    }

    /// Opens a file or a member as it is stored, and also gives its location and any codec that its container states.
    pub(super) fn locate(&self, path: &Path) -> Result<(Blob, Location, Option<Codec>)> {
        let error = match self.files.open(path) {
            Err(error) if matches!(error.kind(), ErrorKind::Io(NotADirectory | NotFound)) => error,
            opened => return opened.map(|blob| (blob, Location::new(self, None, path), None)),
        };
        let Some(file) = path.ancestors().skip(1).find(|above| self.files.is_file(above)) else { return Err(error) };
        // The `from` setting would apply to the member and not to its container, so a hint to use it would not help.
        let outermost = self.open(file).map_err(|error| error.not_advising(Setting::From))?;
        let (mut container, mut wanted) = (outermost, path.strip_prefix(file).unwrap_or(path).to_owned());
        loop {
            let (member, rest) = container.find_member(&wanted)?;
            if rest.as_os_str().is_empty() {
                let location = Location::new(self, Some(Contents::of(&container)), &member.path);
                return Ok((member.blob?, location, member.codec));
            }
            (container, wanted) = (container.open_member(member).into_input()?, rest);
        }
    }

    /// If `path` names a folder inside a container: the container, that folder, and the members in it at any depth.
    pub(crate) fn members_under(&self, path: &Path) -> Option<(Input, PathBuf, Vec<Member>)> {
        if self.files.exists(path) || !path.ancestors().any(|above| self.files.is_file(above)) {
            return None;
        }
        // A member that is named by its id gives way to a folder with that number for a name.
        let is_surely_a_file = |location: Location| {
            Some(&*location.name) == path.file_name()
                || location.in_container().is_some_and(|(around, _)| around.format.is_ordinary_archive())
        };
        if self.locate(path).is_ok_and(|(_, location, _)| is_surely_a_file(location)) {
            return None;
        }
        // Opening a path asks this question about it again, so only the one that is a file is opened.
        let container = self.open(path.ancestors().skip(1).find(|above| self.locate(above).is_ok())?).ok()?;
        let prefix = lower_case(path.strip_prefix(&container.path).ok()?);
        let is_inside =
            |member: &Member| member.path.parent().is_some_and(|folder| lower_case(folder).starts_with(&prefix));
        let members = match container.index() {
            Some(index) => members_in(&*index.ok()?, &prefix),
            None => container.members().ok()?.into_iter().filter(is_inside).collect(),
        };
        (!members.is_empty()).then_some((container, prefix, members))
    }
}
