//! Makes a row of choices together. Files that follow one another tend to use the same companion or the next one, so a
//! clear choice settles its doubtful neighbours, even where the numbers of two archives drift apart.
//!
//! This is a linear-chain conditional random field, solved by the forward-backward algorithm.

use super::signals::{Signal, Signals};

/// One thing that a user could choose.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// The number of a file, or of a palette's row.
    pub choice: usize,
    /// Its place in the order of its kind. Candidates of a user are sorted by this.
    pub rank: usize,
    /// Equal for candidates that give the same picture.
    pub look: u64,
    pub score: f32,
    /// What the score was made of. It is kept only for fitting the weights.
    pub signals: Option<Box<Signals>>,
    /// The chance that it is right, once the chain is solved.
    pub chance: f32,
}

#[derive(Debug, Clone)]
pub struct User {
    pub file: usize,
    /// Never empty.
    pub candidates: Vec<Candidate>,
    /// The signal for choosing what the previous user chose; `None` if that says nothing about this one.
    pub sharing: Option<Signal>,
}

impl User {
    pub fn best(&self) -> &Candidate {
        self.candidates
            .iter()
            .reduce(|best, other| if other.chance > best.chance { other } else { best })
            .expect("not empty")
    }

    /// The chance that the best candidate gives the right picture.
    pub fn certainty(&self) -> f32 {
        let look = self.best().look;
        self.candidates.iter().filter(|other| other.look == look).map(|other| other.chance).sum()
    }

    /// The signal for each step in rank from the previous user's choice. Other steps have none.
    fn steps(&self) -> impl Iterator<Item = (usize, Signal)> + use<> {
        let onward = [(1, Signal::Next), (2, Signal::Skipping), (3, Signal::Skipping)];
        let is_of_files = self.sharing.is_some_and(|signal| signal != Signal::SharedRow);
        self.sharing.map(|signal| (0, signal)).into_iter().chain(onward.into_iter().filter(move |_| is_of_files))
    }

    fn likelihoods(&self) -> Vec<f64> {
        let top = self.candidates.iter().map(|candidate| candidate.score).fold(f32::MIN, f32::max);
        self.candidates.iter().map(|candidate| f64::from((candidate.score - top).exp())).collect()
    }
}

/// Calls `visit` with the index of a candidate of `previous`, that of one of `user`, and their signal, if they have one.
fn for_each_step(previous: &User, user: &User, mut visit: impl FnMut(usize, usize, Signal)) {
    for (step, signal) in user.steps() {
        let mut from = 0;
        for (to, candidate) in user.candidates.iter().enumerate() {
            from += previous.candidates[from..].iter().take_while(|own| own.rank + step < candidate.rank).count();
            if previous.candidates.get(from).is_some_and(|own| own.rank + step == candidate.rank) {
                visit(from, to, signal);
            }
        }
    }
}

fn normalised(mut values: Vec<f64>) -> Vec<f64> {
    let sum: f64 = values.iter().sum();
    values.iter_mut().for_each(|value| *value /= sum);
    values
}

/// Sets every candidate's chance. Gives how often each signal between two users is expected to hold.
pub fn solve(users: &mut [User], weights: &Signals) -> Signals {
    let odds = weights.0.map(|weight| f64::from(weight.exp()));
    let mut forward: Vec<Vec<f64>> = Vec::with_capacity(users.len());
    for (at, user) in users.iter().enumerate() {
        // Every step has odds of 1 to begin with, so only the few that have a signal need a look.
        let mut support = vec![1.0; user.candidates.len()];
        if let Some(before) = forward.last() {
            for_each_step(&users[at - 1], user, |from, to, signal| {
                support[to] += before[from] * (odds[signal as usize] - 1.0);
            });
        }
        forward.push(normalised(support.iter().zip(user.likelihoods()).map(|(a, b)| a * b).collect()));
    }
    let (mut expected, mut backward) = (Signals::NONE, Vec::new());
    for at in (0..users.len()).rev() {
        let mut support = vec![1.0; users[at].candidates.len()];
        let mut steps = Vec::new();
        if let Some(next) = users.get(at + 1) {
            for_each_step(&users[at], next, |from, to, signal| {
                support[from] += backward[to] * (odds[signal as usize] - 1.0);
                steps.push((signal, forward[at][from] * odds[signal as usize] * backward[to]));
            });
        }
        let total: f64 = forward[at].iter().zip(&support).map(|(a, b)| a * b).sum();
        steps.into_iter().for_each(|(signal, mass)| expected.add(signal, (mass / total) as f32));
        backward = normalised(support.iter().zip(users[at].likelihoods()).map(|(a, b)| a * b).collect());
        for ((candidate, before), after) in users[at].candidates.iter_mut().zip(&forward[at]).zip(support) {
            candidate.chance = (before * after / total) as f32;
        }
    }
    expected
}

#[test]
fn chances_are_those_of_trying_every_path() {
    let weights = super::WEIGHTS;
    let scores = [[0.5, 0.0, -1.0], [0.0, 0.2, 0.1], [-2.0, 0.0, 1.0]];
    let candidate = |(rank, score)| Candidate { choice: rank, rank, look: 0, score, signals: None, chance: 0.0 };
    let user = |own: [f32; 3]| User {
        file: 0,
        candidates: own.into_iter().enumerate().map(candidate).collect(),
        sharing: Some(Signal::Shared),
    };
    let mut users = scores.map(user);
    solve(&mut users, &weights);
    let step = |from: usize, to: usize| match to.checked_sub(from) {
        Some(step) => weights[[Signal::Shared, Signal::Next, Signal::Skipping][step]],
        None => 0.0,
    };
    let odds = |[a, b, c]: [usize; 3]| (scores[0][a] + scores[1][b] + scores[2][c] + step(a, b) + step(b, c)).exp();
    let paths = || (0..27).map(|path| [path % 3, path / 3 % 3, path / 9]);
    for (at, choice) in (0..9).map(|both| (both / 3, both % 3)) {
        let through: f32 = paths().filter(|path| path[at] == choice).map(odds).sum();
        assert!((users[at].candidates[choice].chance - through / paths().map(odds).sum::<f32>()).abs() < 1e-5);
    }
}
