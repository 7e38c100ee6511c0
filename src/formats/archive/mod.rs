//! The archives of DS games, and their ROMs.

mod changes;
mod manifest;
mod narc;
mod pak;
mod paths;
mod rom;

use std::collections::HashSet;

use parapara_core::{Error, Faults, Result, Severity};
use parapara_nitro::archive::{Extent, Piece};
use rayon::prelude::*;
use serde::Serialize;

use crate::model::{Description, Input, Member, MemberFile, Packing, Unpacking};
use crate::storage::Blob;
use crate::text::slashed;
use manifest::MemberEntry;
pub(super) use narc::NARC;
pub(super) use pak::{PAK, PAK201};
pub(super) use rom::{ROM, is_lone_header};

#[derive(Serialize)]
struct Fields<T> {
    #[serde(flatten)]
    own: T,
    damaged: bool,
}

/// `own` are the fields that only this format has.
fn description(own: impl Serialize, faults: &Faults) -> Description {
    let mut description = Description::new(&Fields { own, damaged: faults.is_damaged() });
    if let Some(fault) = faults.iter().find(|fault| fault.severity != Severity::Warning) {
        description.line("Damaged", &fault.error);
    }
    description
}

/// Warns of the archive's `faults`, writes its `members`, which lie at `extents`, and gives their manifest entries.
fn unpack_members(
    archive: &Input,
    members: Vec<Member>,
    extents: &[Extent],
    faults: &Faults,
    folder: &Unpacking<'_>,
) -> Result<Vec<MemberEntry>> {
    // A member that cannot be read gets its own warning later, so its fault is not reported here too.
    let unreadable: HashSet<_> = extents.iter().filter_map(|at| at.as_ref().err()?.field()).collect();
    for fault in faults.iter().filter(|fault| fault.severity != Severity::Warning) {
        if fault.error.field().is_none_or(|field| !unreadable.contains(&field)) {
            folder.warn(&fault.error.clone().within(archive.path().display()));
        }
    }
    let paths: Vec<String> = members.iter().map(|member| slashed(&member.path)).collect();
    let listed = |((written, path), extent): ((Option<MemberFile>, String), &Extent)| {
        let (at, unreadable) = (Some(extent.as_ref().map_or([0, 0], |at| [at.start, at.end])), written.is_none());
        let MemberFile { file, compression } = written.unwrap_or(MemberFile { file: path, compression: None });
        MemberEntry { file, at, compression, unreadable, ..MemberEntry::default() }
    };
    Ok(folder.members(archive, members)?.into_iter().zip(paths).zip(extents).map(listed).collect())
}

/// The bytes to store for each member, on all cores.
fn load(members: &[(Option<usize>, MemberEntry)], folder: &Packing<'_>) -> Result<Vec<Blob>> {
    members.par_iter().map(|(_, member)| member.load(folder)).collect()
}

fn pieces<'a>(members: &[(Option<usize>, MemberEntry)], contents: &'a [Blob]) -> Vec<Piece<'a>> {
    members.iter().zip(contents).map(|((_, member), content)| Piece { content, was: member.was() }).collect()
}

/// What lies at `extents` of `archive`, but with `changes` for the members of those numbers.
fn contents_with(archive: &Blob, extents: &[Extent], changes: &[(Member, Blob)]) -> Result<Vec<Blob>> {
    let mut contents: Vec<_> = extents.iter().map(|extent| paths::slice(archive, extent)).collect::<Result<_>>()?;
    for (member, content) in changes {
        let place = member.number.and_then(|number| contents.get_mut(number));
        *place.ok_or_else(|| Error::request(format!("{} cannot be replaced", member.path.display())))? =
            content.clone();
    }
    Ok(contents)
}

fn pieces_at<'a>(contents: &'a [Blob], extents: &[Extent]) -> Vec<Piece<'a>> {
    contents.iter().zip(extents).map(|(content, extent)| Piece { content, was: extent.clone().ok() }).collect()
}
