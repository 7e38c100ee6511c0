//! The graphics files of one folder, indexed by position and by name.
//!
//! Each search for a companion scores only a fixed number of files, so the work grows in proportion to the size of the
//! folder and not with its square.

use std::collections::HashMap;
use std::ffi::OsString;
use std::ops::Range;

use super::profile::Profile;
use super::role::Role;

/// How many files of a role are considered on each side of a file, in order of position and again in order of name.
const MAX_NEIGHBOURS: usize = 12;

/// What the catalogue remembers of one file.
pub(crate) struct CatalogueEntry {
    pub name: OsString,
    /// The file's name without the extensions and suffixes that tell its format.
    pub key: String,
    pub profile: Profile,
    /// The file's index among all files of the folder.
    position: usize,
    /// The number of the group that the file probably belongs to. Many archives store all files of one picture and then
    /// all of the next, so a new group starts wherever a role is repeated.
    set: usize,
    /// The indices of the consecutive entries around this one that have the same role. Some archives store all files of
    /// one role and then all of the next, so files at the same offset in two such runs belong together.
    run: Range<usize>,
}

impl CatalogueEntry {
    pub fn new(name: OsString, key: String, profile: Profile, position: usize) -> Self {
        Self { name, key, profile, position, set: 0, run: 0..0 }
    }
}

pub(crate) struct Catalogue {
    pub entries: Vec<CatalogueEntry>,
    pub by_name: HashMap<OsString, usize>,
    /// For each role, the indices of its files: here in order of position, and in `by_key` in order of key.
    by_position: [Vec<usize>; Role::COUNT],
    by_key: [Vec<usize>; Role::COUNT],
}

impl Catalogue {
    pub fn new(mut entries: Vec<CatalogueEntry>) -> Self {
        let (mut set, mut seen, mut by_position) = (0, 0, <[Vec<usize>; Role::COUNT]>::default());
        for (at, entry) in entries.iter_mut().enumerate() {
            let role = entry.profile.role as usize;
            if seen & 1 << role != 0 {
                (set, seen) = (set + 1, 0);
            }
            (entry.set, seen) = (set, seen | 1 << role);
            by_position[role].push(at);
        }
        let mut start = 0;
        for run in entries.chunk_by_mut(|a, b| a.profile.role == b.profile.role) {
            let range = start..start + run.len();
            run.iter_mut().for_each(|entry| entry.run = range.clone());
            start = range.end;
        }
        let mut by_key = by_position.clone();
        by_key.iter_mut().for_each(|list| list.sort_by_key(|&at| &entries[at].key));
        let by_name = entries.iter().enumerate().map(|(at, entry)| (entry.name.clone(), at)).collect();
        Self { entries, by_name, by_position, by_key }
    }

    /// The files of `role` whose keys sort nearest to `key`.
    pub fn named_like(&self, key: &str, role: Role) -> &[usize] {
        let list = &self.by_key[role as usize];
        around(list, list.partition_point(|&at| self.entries[at].key.as_str() < key))
    }

    /// The files of `role` that lie nearest to the file `own`, and those that have the same offset in a nearby run as
    /// `own` has in its run.
    pub fn placed_near(&self, own: usize, role: Role) -> impl Iterator<Item = usize> {
        let (list, offset) = (&self.by_position[role as usize], own - self.entries[own].run.start);
        let near = around(list, list.partition_point(|&at| at < own));
        let same_offset = near.iter().filter_map(move |&at| self.entries[at].run.clone().nth(offset));
        near.iter().copied().chain(same_offset)
    }

    /// A score for how strongly the positions of two files suggest that they belong together.
    pub fn nearness(&self, own: usize, other: usize) -> f32 {
        let (a, b) = (&self.entries[own], &self.entries[other]);
        if a.run.len() > 2 && a.run.len() == b.run.len() && own - a.run.start == other - b.run.start {
            return 8.0;
        }
        let distance = a.position.abs_diff(b.position).max(1) as f32;
        // A file that comes earlier gets a small bonus, because a shared palette usually precedes the files that use
        // it.
        -4.0 * distance.log2() + if a.set == b.set { 6.0 } else { 0.0 } + if other < own { 0.5 } else { 0.0 }
    }
}

fn around(list: &[usize], middle: usize) -> &[usize] {
    &list[middle.saturating_sub(MAX_NEIGHBOURS)..list.len().min(middle + MAX_NEIGHBOURS)]
}
