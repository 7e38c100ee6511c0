//! Gathers a file's candidates for one role, and solves a chain of such choices with what the other users chose.

use std::collections::HashMap;

use super::chain::{self, Candidate, User};
use super::order::Order;
use super::signals::{Signal, Signals};
use super::{File, Role};

/// How many users on each side show what is usual in a part of an archive.
const CONTEXT: usize = 6;
/// How often a chain is solved again with what the others chose.
const ROUNDS: usize = 2;
/// With a namesake at hand, only candidates whose names and places score within this of the best are looked at.
const MAX_DEFICIT: f32 = 6.0;

/// The files that are paired, and how they are judged.
pub(super) struct Scene<'a> {
    pub files: &'a [File],
    pub order: Order<'a>,
    pub weights: &'a Signals,
    pub keeps_signals: bool,
}

impl Scene<'_> {
    /// The files of `role` that could belong with `anchors`, which are those of the picture that are known, each with
    /// what its name and place say.
    pub fn candidates(&self, anchors: &[usize], role: Role, is_sprite: bool) -> Vec<(usize, Signals)> {
        let mut found = Vec::new();
        anchors.iter().for_each(|&anchor| self.order.add_candidates(anchor, role, &mut found));
        found.sort_unstable_by_key(|&file| self.order.rank(file));
        found.dedup();
        let start = |file: usize| {
            anchors.iter().map(|&anchor| self.files[anchor].name.common_start(&self.files[file].name)).sum::<usize>()
        };
        let longest = found.iter().map(|&file| start(file)).max().unwrap_or(0);
        let judged = |file: usize| {
            let (name, mut signals) = (&self.files[file].name, Signals::NONE);
            anchors
                .iter()
                .for_each(|&anchor| signals.add_all(&self.order.signals(anchor, file), 1.0 / anchors.len() as f32));
            signals.add(Signal::ClosestName, longest > 0 && !name.is_number() && start(file) == longest);
            signals.add(Signal::NamedKind, name.kind_signal(is_sprite));
            (file, signals)
        };
        found.into_iter().map(judged).collect()
    }

    /// Spares the work of judging pictures where a namesake leaves the others no chance.
    pub fn drop_hopeless(&self, candidates: &mut Vec<(usize, Signals)>) {
        let named = candidates
            .iter()
            .filter(|(_, signals)| signals[Signal::SameName] > 0.0 && signals[Signal::OtherMapping] == 0.0);
        if let Some(best) =
            named.map(|(_, signals)| signals.score(self.weights)).reduce(f32::max).filter(|_| !self.keeps_signals)
        {
            candidates.retain(|(_, signals)| signals.score(self.weights) > best - MAX_DEFICIT);
        }
    }

    pub fn candidate(&self, choice: usize, rank: usize, look: u64, signals: Signals) -> Candidate {
        let score = signals.score(self.weights);
        Candidate { choice, rank, look, score, signals: self.keeps_signals.then(|| Box::new(signals)), chance: 0.0 }
    }

    /// Solves `chains`, whose users compete for the same files. Users with the same `owner` do not compete.
    pub fn solve(&self, chains: &mut [Vec<User>], owner: impl Fn(usize) -> usize) {
        for users in chains.iter_mut() {
            chain::solve(users, self.weights);
        }
        let mut added: Vec<Vec<Vec<[f32; 3]>>> = chains
            .iter()
            .map(|users| users.iter().map(|user| vec![[0.0; 3]; user.candidates.len()]).collect())
            .collect();
        for _ in 0..ROUNDS {
            let claims = Claims::of(chains, &owner);
            for (users, added) in chains.iter_mut().zip(&mut added) {
                let offsets: Vec<_> = users
                    .iter()
                    .map(|user| {
                        (self.offset(owner(user.file), user.best().choice), user.best().chance, owner(user.file))
                    })
                    .collect();
                for (at, (user, added)) in users.iter_mut().zip(added).enumerate() {
                    let own = owner(user.file);
                    let nearby = || {
                        offsets[at.saturating_sub(CONTEXT)..offsets.len().min(at + CONTEXT + 1)]
                            .iter()
                            .filter(|other| other.2 != own)
                    };
                    for (candidate, added) in user.candidates.iter_mut().zip(added) {
                        let offset = self.offset(own, candidate.choice);
                        let share = |key: fn(isize) -> isize| {
                            let alike =
                                nearby().filter(|other| offset.is_some() && other.0.map(key) == offset.map(key));
                            alike.map(|other| other.1).sum::<f32>() / (nearby().count() + 1) as f32
                        };
                        let values =
                            [share(|offset| offset), share(isize::signum), claims.unclaimed(candidate.choice, own)];
                        for ((signal, value), old) in [Signal::UsualOffset, Signal::UsualSide, Signal::Unclaimed]
                            .into_iter()
                            .zip(values)
                            .zip(added)
                        {
                            let change = value - std::mem::replace(old, value);
                            candidate.score += change * self.weights[signal];
                            candidate.signals.iter_mut().for_each(|signals| signals.add(signal, change));
                        }
                    }
                }
                chain::solve(users, self.weights);
            }
        }
    }

    /// How far `other` lies after `file`, if they are in one folder.
    fn offset(&self, file: usize, other: usize) -> Option<isize> {
        let [file, other] = [file, other].map(|number| &self.files[number]);
        (file.folder == other.folder).then(|| other.position as isize - file.position as isize)
    }
}

/// For each file, the two owners that claim it most strongly, with their chances.
struct Claims(HashMap<usize, [(usize, f32); 2]>);

impl Claims {
    fn of(chains: &[Vec<User>], owner: impl Fn(usize) -> usize) -> Self {
        let mut claims = HashMap::<usize, [(usize, f32); 2]>::new();
        for user in chains.iter().flatten() {
            for candidate in user.candidates.iter().filter(|candidate| candidate.chance > 0.02) {
                let (top, own) = (claims.entry(candidate.choice).or_insert([(usize::MAX, 0.0); 2]), owner(user.file));
                let slot = usize::from(top[0].0 != own);
                if candidate.chance > top[slot].1 {
                    top[slot] = (own, candidate.chance);
                    top.sort_by(|a, b| b.1.total_cmp(&a.1));
                }
            }
        }
        Self(claims)
    }

    fn unclaimed(&self, file: usize, owner: usize) -> f32 {
        self.0.get(&file).map_or(1.0, |top| 1.0 - top[usize::from(top[0].0 == owner)].1)
    }
}
