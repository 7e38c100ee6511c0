//! The members of zip, tar and 7z archives.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Error, Result, Within, limits};

use super::members::Members;
use super::{Found, Input, Member};
use crate::bundle::{Index, Item};

/// The member with this number, unless it is a link or the like.
pub(super) fn member_of(index: &Index, number: u32) -> Option<Member> {
    if let Item::File(path, blob) = index.item(number) { Some(Member::named(path, blob)) } else { None }
}

/// The members at any depth in `folder`.
pub(super) fn members_in(index: &Index, folder: &Path) -> Vec<Member> {
    index.under(folder).into_iter().filter_map(|number| member_of(index, number)).collect()
}

impl Input {
    /// The list of its members, if it is a bundle.
    pub(crate) fn index(&self) -> Option<Result<Arc<Index>>> {
        let layout = self.format.layout()?;
        let shared = self.version().map_or_else(Arc::default, |version| self.workspace.indexes.entry(version));
        let list = || layout.index(&self.blob).map(Arc::new);
        Some(limits::NESTING.check(self.depth + 1).and_then(|()| shared.get_or_init(list).clone()))
    }

    /// For a bundle, the damage that hides some of its members.
    pub(crate) fn listing_fault(&self) -> Option<Error> {
        self.index()?.map_or_else(Some, |index| index.fault.clone())
    }

    /// Whether its members can only be read one after another, so that every walk decompresses all of it.
    pub(super) fn is_solid(&self) -> bool {
        self.format.layout().is_some_and(|layout| layout.compression(&self.blob).is_some())
            || self.index().is_some_and(|index| index.is_ok_and(|index| index.is_solid))
    }

    /// For a bundle, its one file of ours, as in a zipped game; for any other file, itself. This is what an operation on
    /// one file works on.
    pub(crate) fn sole_file(&self) -> Result<Self> {
        if !self.format.is_ordinary_archive() {
            return Ok(self.clone());
        }
        let (mut files, mut failure) = (Vec::new(), None);
        for found in Members::of(self, PathBuf::new()).within(self.path.display())? {
            match found {
                Found::Input(input) => files.push(input),
                Found::Failed(path, error) => failure = failure.or(Some(error.within(path.display()))),
                Found::PassedOver(..) => {}
            }
            if let [first, _] = &files[..] {
                let error = Error::request(format!("a {} of several files, where one is needed", self.format.title()));
                return Err(error.advising(format!("name one, such as {}", first.path.display())))
                    .within(self.path.display());
            }
        }
        match (files.pop(), failure) {
            (_, Some(failure)) => Err(failure),
            (Some(file), None) => file.into_named().sole_file(),
            (None, None) => Err(Error::request(format!("a {} with no file that parapara reads", self.format.title())))
                .within(self.path.display()),
        }
    }
}
