//! What the order of the files in their folders says about which belong together.
//!
//! Each user gets a bounded number of candidates, so the work grows in proportion to the number of files.

use std::ops::Range;

use super::signals::{Signal, Signals};
use super::{File, Role};

/// How many files of a role are candidates on each side of a file, in order of position and again in order of name.
const NEIGHBOURS: usize = 10;
/// How many are candidates on each side of a place that matches the user's, in a long run or a parallel folder.
const MATCHED: usize = 3;
/// The most candidates between the places that match from the start and from the end.
const MAX_BAND: usize = 72;
/// The longest pattern of roles that is looked for, and how often it must come.
const MAX_PERIOD: usize = 24;
const MIN_REPEATS: usize = 3;
/// Ranks of different folders and kinds lie this far apart, so that none is next to another's.
const RANK_GAP: usize = 1 << 20;

/// The files of one role in one folder.
#[derive(Default)]
struct List {
    by_position: Vec<usize>,
    by_name: Vec<usize>,
}

#[derive(Clone, Default)]
struct Place {
    /// Its index in [`List::by_position`].
    index: usize,
    rank: usize,
    /// The consecutive files around it that have its role.
    run: Range<usize>,
    /// How many runs of its role come before that one in its folder.
    run_number: usize,
    /// Its repeat, if the roles around it follow a pattern. Where the pattern's last repeat is cut short, it is not clear
    /// at which role each begins, so they are counted both from the pattern's start and from its end.
    repeat: Option<[usize; 2]>,
}

pub(super) struct Order<'a> {
    files: &'a [File],
    lists: Vec<[List; Role::COUNT]>,
    places: Vec<Place>,
}

impl<'a> Order<'a> {
    /// `files` must be sorted by folder and position.
    pub fn new(files: &'a [File]) -> Self {
        let mut lists: Vec<[List; Role::COUNT]> = Vec::new();
        let mut places = vec![Place::default(); files.len()];
        let mut start = 0;
        for folder in files.chunk_by(|a, b| a.folder == b.folder) {
            lists.resize_with(folder[0].folder + 1, Default::default);
            let (own, mut runs, mut ranks) = (&mut lists[folder[0].folder], [0; Role::COUNT], [[0; 2]; Role::COUNT]);
            mark_repeats(folder, start, &mut places[start..][..folder.len()]);
            for run in folder.chunk_by(|a, b| a.role() == b.role()) {
                let (role, range) = (run[0].role() as usize, start..start + run.len());
                for number in range.clone() {
                    // Sprites and backgrounds each go through their own tiles in order.
                    let kind = usize::from(files[number].profile.is_for_sprites());
                    let rank = (2 * run[0].folder + kind) * RANK_GAP + ranks[role][kind];
                    let (index, repeat) = (own[role].by_position.len(), places[number].repeat);
                    places[number] = Place { index, rank, run: range.clone(), run_number: runs[role], repeat };
                    own[role].by_position.push(number);
                    ranks[role][kind] += 1;
                }
                (start, runs[role]) = (range.end, runs[role] + 1);
            }
        }
        for list in lists.iter_mut().flatten() {
            list.by_name = list.by_position.clone();
            list.by_name.sort_by_key(|&number| &files[number].name.key);
        }
        Self { files, lists, places }
    }

    pub fn rank(&self, file: usize) -> usize {
        self.places[file].rank
    }

    fn list(&self, folder: usize, role: Role) -> &[usize] {
        &self.lists[folder][role as usize].by_position
    }

    /// The files of the same role around `file`.
    pub fn neighbours(&self, file: usize) -> impl Iterator<Item = usize> {
        let list = self.list(self.files[file].folder, self.files[file].role());
        around(list, self.places[file].index, NEIGHBOURS).iter().copied().filter(move |&other| other != file)
    }

    /// Adds the files of `role` that could belong to `user`, some of them twice.
    pub fn add_candidates(&self, user: usize, role: Role, found: &mut Vec<usize>) {
        let own = &self.files[user];
        for (folder, lists) in self.lists.iter().enumerate() {
            let List { by_position, by_name } = &lists[role as usize];
            let namesake = by_name.partition_point(|&other| self.files[other].name.key < own.name.key);
            found.extend(around(by_name, namesake, if own.name.is_number() { 0 } else { NEIGHBOURS }));
            found.extend(by_name.get(namesake).filter(|&&other| self.files[other].name.key == own.name.key));
            let mut add_matched = |run: Range<usize>, indices: [isize; 2]| {
                let band = indices[0].min(indices[1])..=indices[0].max(indices[1]);
                let near = |index: isize| index - MATCHED as isize..=index + MATCHED as isize;
                let between = (indices[0].abs_diff(indices[1]) <= MAX_BAND).then_some(band).into_iter().flatten();
                let all =
                    indices.into_iter().flat_map(near).chain(between).filter_map(|index| usize::try_from(index).ok());
                found.extend(all.filter_map(|index| by_position[run.clone()].get(index)));
            };
            if folder == own.folder {
                let middle = by_position.partition_point(|&other| other < user);
                for &beside in around(by_position, middle, 1) {
                    let Place { index, ref run, .. } = self.places[beside];
                    let first = index - (beside - run.start);
                    add_matched(first..first + run.len(), self.matching_indices(user, beside));
                }
                found.extend(around(by_position, middle, NEIGHBOURS));
            } else if own.name.is_number() {
                let [start, end, even] = self.parallel_indices(user, by_position.len());
                add_matched(0..by_position.len(), [start, end]);
                found.extend(around(by_position, even as usize, NEIGHBOURS));
            }
        }
    }

    /// The indices in the run of `candidate` that match the place of `user`, counting from the start and from the end.
    /// The user's place is among the files of its role that lie between that run and the next one.
    fn matching_indices(&self, user: usize, candidate: usize) -> [isize; 2] {
        let (own, run) = (&self.files[user], &self.places[candidate].run);
        let (users, others) = (self.list(own.folder, own.role()), self.list(own.folder, self.files[candidate].role()));
        let next = others.partition_point(|&other| other < user);
        let first = next.checked_sub(1).map_or(0, |before| users.partition_point(|&other| other < others[before]));
        let end = others.get(next).map_or(users.len(), |&after| users.partition_point(|&other| other < after));
        let index = self.places[user].index;
        [(index - first) as isize, run.len() as isize - (end - index) as isize]
    }

    /// The indices among `count` files of another folder that match the place of `user`: from the start, from the end,
    /// and in proportion.
    fn parallel_indices(&self, user: usize, count: usize) -> [isize; 3] {
        let own = &self.files[user];
        let (index, users) = (self.places[user].index as i64, self.list(own.folder, own.role()).len() as i64);
        [index, count as i64 - (users - index), index * count as i64 / users].map(|index| index as isize)
    }

    pub fn signals(&self, user: usize, candidate: usize) -> Signals {
        let ([own, other], place) = ([user, candidate].map(|file| &self.files[file]), &self.places[candidate]);
        let (list, mut signals) = (self.list(other.folder, other.role()), own.name.signals(&other.name));
        let aligned = |indices: [isize; 2], index: usize, count: usize| {
            let mut signals = Signals::NONE;
            let matches = indices.iter().filter(|&&matching| matching == index as isize).count();
            // In a longer run it is less likely to be chance.
            let value = (count as f32).ln().min(3.0) / 2.0;
            signals.add(
                if matches == 2 { Signal::Parallel } else { Signal::Aligned },
                if matches > 0 { value } else { 0.0 },
            );
            signals
        };
        let is_same_number = own.name.is_number() && own.name.key == other.name.key;
        if own.folder != other.folder {
            signals.add(Signal::Elsewhere, true);
            if own.name.is_number() {
                let [start, end, even] = self.parallel_indices(user, list.len());
                let start = if is_same_number { place.index as isize } else { start };
                let end =
                    if is_same_number && self.list(own.folder, own.role()).len() == list.len() { start } else { end };
                signals.add_all(&aligned([start, end], place.index, list.len()), 1.0);
                signals.add(Signal::Drift, ([start, end, even].map(|index| index.abs_diff(place.index as isize)).into_iter().min().unwrap_or(0) as f32).ln_1p());
            }
            return signals;
        }
        let middle = list.partition_point(|&file| file < user);
        let nearest = if candidate < user { list[middle - 1] } else { list[middle] };
        let runs_between = self.places[nearest].run_number.abs_diff(place.run_number);
        signals.add(Signal::SameName, is_same_number);
        signals.add(Signal::SameStem, is_same_number);
        signals.add(Signal::Distance, (own.position.abs_diff(other.position).max(1) as f32).ln());
        signals.add(Signal::RunsBetween, (runs_between as f32).ln_1p());
        signals.add(Signal::Earlier, candidate < user);
        let repeats = place.repeat.into_iter().flatten().zip(self.places[user].repeat.into_iter().flatten());
        signals.add(Signal::SameRepeat, repeats.filter(|(a, b)| a == b).count() as f32 / 2.0);
        if runs_between == 0 {
            signals.add_all(
                &aligned(self.matching_indices(user, candidate), candidate - place.run.start, place.run.len()),
                1.0,
            );
        }
        signals
    }
}

fn around(list: &[usize], middle: usize, reach: usize) -> &[usize] {
    &list[middle.saturating_sub(reach).min(list.len())..list.len().min(middle + reach)]
}

/// Finds the stretches in which the roles repeat, such as palette, tiles, cells, palette, tiles, cells.
fn mark_repeats(folder: &[File], first: usize, places: &mut [Place]) {
    let roles: Vec<Role> = folder.iter().map(File::role).collect();
    let mut start = 0;
    while start < roles.len() {
        let rest = &roles[start..];
        let length = |period: usize| period + rest.iter().zip(&rest[period..]).take_while(|(a, b)| a == b).count();
        let is_mixed = |period: &usize| rest[..*period].iter().any(|&role| role != rest[0]);
        let periods = (2..=MAX_PERIOD.min(rest.len() / MIN_REPEATS)).filter(is_mixed);
        let found =
            periods.map(|period| (period, length(period))).find(|&(period, length)| length >= MIN_REPEATS * period);
        let Some((period, length)) = found else {
            start += 1;
            continue;
        };
        for at in 0..length {
            let from_end = length - (length - 1 - at) / period * period;
            places[start + at].repeat = Some([at / period * period, from_end].map(|offset| first + start + offset));
        }
        start += length;
    }
}
